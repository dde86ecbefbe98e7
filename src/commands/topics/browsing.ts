import { fixedSource, type LineItem, songsIn } from '../../store/items.ts';
import { newList, withCursorOn } from '../../store/list.ts';
import { say } from '../../store/messages.ts';
import { isMopidy } from '../../store/mopidy.ts';
import { updateActive } from '../../store/panes.ts';
import type { Session } from '../../store/session.ts';
import { describeLevels, type Hierarchy } from '../../store/sources/hierarchy.ts';
import { directoryOf } from '../../store/track.ts';
import { type Command, type Context, type Done, keys } from '../command.ts';
import { cursorSubject } from '../cursor-subject.ts';
import { oneOf } from '../values.ts';

function browseBy({ browsers, store }: Session, hierarchy: Hierarchy): void {
  browsers.use(hierarchy);
  store.setState({ screen: 'library', overlay: undefined });
}

function pickHierarchy(session: Session): void {
  const { browsers, store } = session;
  const items = browsers.hierarchies.map(
    (hierarchy): LineItem => ({
      kind: 'line',
      key: hierarchy.name,
      label: hierarchy.name,
      detail: describeLevels(hierarchy),
      choose: () => browseBy(session, hierarchy),
    }),
  );
  store.setState({ overlay: newList(fixedSource('browse', 'Browse the Library by', items), items) });
  updateActive(store, (list) => withCursorOn(list, browsers.current.name));
}

function hierarchyNames({ session }: Context): string[] {
  return session.browsers.hierarchies.map(({ name }) => name);
}

async function completeFolder({ session }: Context, typed: string): Promise<string[]> {
  const { directories } = await session.mpd.with({ tags: [] }).lsInfo(directoryOf(typed));
  return directories.map(({ path }) => `${path}/`);
}

function scanFinished({ client, mpd }: Session): Promise<void> {
  return new Promise((resolve, reject) => {
    const check = (): void =>
      void mpd.status().then(({ updateJob }) => updateJob === undefined && resolve(), reject);
    client.on('update', check);
    client.on('connection', () => reject(new Error('The connection was lost before the scan had finished')));
    check();
  });
}

function scanCommand(name: 'update' | 'rescan', description: string, key: string, doing: string): Command {
  return {
    name,
    description,
    topic: 'Library',
    args: [{ name: 'PATH', optional: true, takes: 'rest', complete: completeFolder }],
    keys: keys(key),
    needs: ['server'],
    shell: {
      description: description.replace(/;.*/, ''),
      options: [{ name: 'wait', description: 'Return when the scan has finished' }],
      async run({ session, options, perform }, args): Promise<void> {
        await perform(args);
        if (options.wait) await scanFinished(session);
      },
    },
    unavailable: ({ session }) =>
      isMopidy(session.client)
        ? 'Mopidy cannot be asked to scan: run "mopidy local scan" on its host'
        : undefined,
    async run({ session }, [typed]): Promise<void> {
      const path = typed?.replace(/\/+$/, '') ?? session.browsers.folderAtCursor();
      await session.mpd[name](path);
      say(session.store, `${doing} ${path ? `"${path}"` : 'the whole library'}`);
    },
  };
}

export const browsingCommands: Command[] = [
  {
    name: 'browse',
    description: 'Browse by artist, genre, composer, year or recent',
    topic: 'Library',
    args: [{ name: 'BY', optional: true, complete: hierarchyNames }],
    keys: keys('B'),
    keysOn: 'library',
    run(context, [typed]): Done {
      const { session } = context;
      const name = typed && oneOf(typed, hierarchyNames(context));
      const hierarchy = session.browsers.hierarchies.find((candidate) => candidate.name === name);
      if (hierarchy) browseBy(session, hierarchy);
      else pickHierarchy(session);
    },
  },
  {
    name: 'locate',
    description: 'Show the song in the Library',
    topic: 'Library',
    keys: keys('g l'),
    needs: ['server', 'selection'],
    run({ session }): Done {
      const subject = cursorSubject(session);
      if (subject.kind === 'song') return session.browsers.locate(subject.track);
      if (subject.type !== 'album') throw new Error('Put the cursor on a song or an album to locate it');
      return songsIn([subject]).then(([first]) => first && session.browsers.locate(first.track));
    },
  },
  scanCommand('update', 'Scan for changed files; on Files, in the folder', 'g u', 'Updating'),
  scanCommand('rescan', 'Like update, but read unchanged files too', 'g U', 'Rescanning'),
];
