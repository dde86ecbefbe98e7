import { type Change, replacing } from '../../../model/change.ts';
import { Entry } from '../../../model/entry.ts';
import { stationName, withName } from '../../../model/stations.ts';
import { isStream } from '../../../model/track.ts';
import type { Done } from '../../../model/write-result.ts';
import { withCursorOn } from '../../../store/ui/list.ts';
import { type Command, keys } from '../../command.ts';
import { pointedItem, requireEditor } from '../../targets.ts';

export const stationCommands: Command[] = [
  {
    name: 'name-station',
    description: 'Give the station a name that lasts',
    topic: 'Editing',
    args: [{ name: 'NAME', optional: true, takes: 'rest' }],
    keys: keys('c'),
    keysOn: 'queue',
    needs: ['selection', 'queue-in-view'],
    run(context, [name]): Done {
      const { actions, queue, store, execute } = context;
      const editor = requireEditor(context);
      const station = pointedItem(context);
      if (!(station instanceof Entry) || !isStream(station.track.file))
        throw new Error('Put the cursor on a station first');
      actions.updateActive((list) => withCursorOn(list, station));
      if (name === undefined)
        return actions.ask(
          {
            label: 'Name of the station: ',
            onSubmit: (typed) => (typed.trim() ? execute(`name-station ${typed}`) : undefined),
          },
          stationName(station),
        );
      const named = new Entry(withName(station, name).track);
      const state = store.getState().status?.state ?? 'stop';
      const resume: Change[] =
        station === queue.current ? [{ type: 'resume', entry: named, elapsed: 0, state }] : [];
      const write = editor.edit({
        label: `named the station "${name}"`,
        changes: [...replacing(editor.rows, station, [named]), ...resume],
      });
      actions.updateActive((list) => withCursorOn(list, named));
      return write;
    },
  },
];
