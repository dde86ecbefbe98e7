import { fixedSource, type LineItem } from '../../store/items.ts';
import { showOverlay } from '../../store/panes.ts';
import { restoreAttributes, runAtEnd } from '../../store/queue/change.ts';
import type { History, Snapshot } from '../../store/queue/history.ts';
import type { Session } from '../../store/session.ts';
import { count } from '../../text/count.ts';
import { type Command, keys } from '../command.ts';
import { FORCE, type ShellContext } from '../shell/shell.ts';
import { after } from '../targets.ts';
import { wholeNumber } from '../values.ts';

function localTime(date: Date): string {
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000)
    .toISOString()
    .slice(0, 16)
    .replace('T', ' ');
}

async function restore({ queue, history, playlists }: Session, snapshot: Snapshot): Promise<unknown> {
  const [entries, { playlist }] = await Promise.all([history.read(snapshot), history.peek(snapshot)]);
  const label = `restored ${count(entries.length, 'song')} from ${localTime(snapshot.savedAt)}`;
  if (playlist !== undefined) return playlists.replace(`${label} in "${playlist}"`, playlist, entries);
  void queue.edit({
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
  const { first, playlist } = await history.peek(snapshot);
  const what = `${count(snapshot.songs, 'song')}, starting with ${first}`;
  return { first, playlist, text: playlist === undefined ? what : `playlist "${playlist}": ${what}` };
}

async function printHistory({ session: { history }, printList }: ShellContext): Promise<void> {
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

function stepCommand(name: 'undo' | 'redo', description: string, sequences: string[]): Command {
  return {
    name,
    description,
    topic: 'Editing',
    keys: keys(...sequences),
    needs: ['queue'],
    run: ({ session }) =>
      after(session.queue.readyToUndo(), () => {
        if (!session.writes.step(name)) throw new Error(`Nothing to ${name}`);
      }),
  };
}

export const undoingCommands: Command[] = [
  stepCommand('undo', 'Undo the last change', ['u']),
  stepCommand('redo', 'Redo what was undone', ['U', 'ctrl-r']),
  {
    name: 'again',
    description: 'Repeat the last edit',
    topic: 'Editing',
    keys: keys('.'),
    run: ({ lastEdit, execute }) => (lastEdit ? execute(lastEdit) : undefined),
    unavailable: ({ lastEdit }) => (lastEdit ? undefined : 'There is no edit to repeat'),
  },
  {
    name: 'history',
    description: 'List earlier queues and playlists, or restore one',
    topic: 'Queue',
    args: [{ name: 'N', optional: true }],
    needs: ['queue'],
    shell: {
      fields: ['number', 'savedAt', 'songs', 'first', 'path', 'playlist'],
      options: [FORCE],
      run: (context, args) => (args.length > 0 ? context.perform(args) : printHistory(context)),
    },
    async run({ session, execute }, [number]): Promise<unknown> {
      const snapshots = await session.history.list();
      if (snapshots.length === 0)
        throw new Error('No earlier queues yet: one is kept whenever many songs are removed');
      if (number !== undefined)
        return restore(
          session,
          snapshots[wholeNumber(number, 'an earlier queue', 1, snapshots.length) - 1] as Snapshot,
        );
      const lines = snapshots.map(
        async (snapshot, index): Promise<LineItem> => ({
          kind: 'line',
          key: snapshot.path,
          label: localTime(snapshot.savedAt),
          detail: (await describe(session.history, snapshot)).text,
          note: `:history ${index + 1}`,
          async choose(): Promise<void> {
            const { playlist } = await session.history.peek(snapshot);
            session.store.setState({
              overlay: undefined,
              screen: playlist === undefined ? 'queue' : 'playlists',
            });
            const now = await session.history.list();
            execute(`history ${now.findIndex(({ path }) => path === snapshot.path) + 1}`);
          },
        }),
      );
      showOverlay(
        session.store,
        fixedSource('history', 'Earlier queues and playlists', await Promise.all(lines)),
      );
    },
  },
];
