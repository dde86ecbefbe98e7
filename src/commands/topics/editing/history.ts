import { basename } from 'node:path';
import { restoreAttributes, runAtEnd } from '../../../model/change.ts';
import { fixedSource, type LineItem } from '../../../model/items.ts';
import type { Reply } from '../../../model/write-result.ts';
import type { History, Snapshot } from '../../../store/history/history.ts';
import { localTime } from '../../../text/time.ts';
import { count } from '../../../text/wording.ts';
import { type Command, type Context, FORCE, type ShellContext } from '../../command.ts';
import { wholeNumber } from '../../values.ts';

async function restore({ queue, history, playlists }: Context, snapshot: Snapshot): Promise<Reply> {
  const [entries, { playlist }] = await Promise.all([history.read(snapshot), history.peek(snapshot)]);
  const label = `restored ${count(entries.length, 'song')} from ${localTime(snapshot.savedAt)}`;
  if (playlist !== undefined) return playlists.replace(`${label} in "${playlist}"`, playlist, entries);
  return queue.edit({
    label,
    changes: [
      { type: 'remove', entries: queue.rows },
      { type: 'insert', runs: [runAtEnd(entries)] },
      restoreAttributes(entries, (entry) => entry),
    ],
  });
}

async function describe(
  history: History,
  snapshot: Snapshot,
): Promise<{ first: string; playlist?: string | undefined; text: string }> {
  const { first, playlist, damage } = await history.peek(snapshot);
  if (damage) return { first, playlist, text: `damaged, ${damage}: ${basename(snapshot.path)}` };
  const what = `${count(snapshot.songs, 'song')}, starting with ${first}`;
  return { first, playlist, text: playlist === undefined ? what : `playlist "${playlist}": ${what}` };
}

async function printHistory({ history, printList }: ShellContext): Promise<void> {
  const rows = (await history.list()).map(async (snapshot, index) => {
    const { savedAt, songs, path } = snapshot;
    const { first, playlist = null, text } = await describe(history, snapshot);
    return {
      json: { number: index + 1, savedAt: savedAt.toISOString(), songs, first, path, playlist },
      text: `${index + 1}  ${localTime(savedAt)}  ${text}`,
    };
  });
  await printList(await Promise.all(rows), (row) => row);
}

export const historyCommands: Command[] = [
  {
    name: 'history',
    description: 'List or restore earlier queues and playlists',
    topic: 'Queue',
    args: [{ name: 'N', optional: true }],
    needs: ['queue'],
    shell: {
      fields: ['number', 'savedAt', 'songs', 'first', 'path', 'playlist'],
      options: [FORCE],
      run: (context, args) => (args.length > 0 ? context.perform(args) : printHistory(context)),
    },
    async run(context, [number]): Promise<Reply> {
      const { execute } = context;
      const snapshots = await context.history.list();
      if (snapshots.length === 0)
        throw new Error('No earlier queues yet: one is kept whenever many songs are removed');
      if (number !== undefined)
        return restore(
          context,
          snapshots[wholeNumber(number, 'an earlier queue', 1, snapshots.length) - 1] as Snapshot,
        );
      const lines = snapshots.map(
        async (snapshot, index): Promise<LineItem> => ({
          kind: 'line',
          key: snapshot.path,
          label: localTime(snapshot.savedAt),
          detail: (await describe(context.history, snapshot)).text,
          note: `:history ${index + 1}`,
          async choose(): Promise<void> {
            const { playlist } = await context.history.peek(snapshot);
            context.actions.showScreen(playlist === undefined ? 'queue' : 'playlists');
            const now = await context.history.list();
            execute(`history ${now.findIndex(({ path }) => path === snapshot.path) + 1}`);
          },
        }),
      );
      context.actions.showOverlay(
        fixedSource('history', 'Earlier queues and playlists', await Promise.all(lines)),
      );
    },
  },
];
