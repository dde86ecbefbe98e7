import { fixedSource, type LineItem } from '../../store/items.ts';
import { showOverlay } from '../../store/panes.ts';
import { restoreAttributes, runAtEnd } from '../../store/queue/change.ts';
import type { Snapshot } from '../../store/queue/history.ts';
import type { Session } from '../../store/session.ts';
import { count } from '../../text/count.ts';
import { type Command, keys } from '../command.ts';
import type { ShellContext } from '../shell/shell.ts';
import { after } from '../targets.ts';
import { wholeNumber } from '../values.ts';

function localTime(date: Date): string {
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000)
    .toISOString()
    .slice(0, 16)
    .replace('T', ' ');
}

async function restore({ queue, history }: Session, snapshot: Snapshot): Promise<void> {
  const entries = await history.read(snapshot);
  void queue.edit({
    label: `restored ${count(entries.length, 'song')} from ${localTime(snapshot.savedAt)}`,
    changes: [
      { type: 'remove', entries: queue.rows },
      { type: 'insert', runs: [runAtEnd(entries)] },
      restoreAttributes(entries, (entry) => entry),
    ],
  });
}

async function printHistory({ session: { history }, printList }: ShellContext): Promise<void> {
  const rows = (await history.list()).map(async (snapshot, index) => {
    const { savedAt, songs, path } = snapshot;
    const first = await history.firstTitle(snapshot);
    return {
      json: { number: index + 1, savedAt: savedAt.toISOString(), songs, first, path },
      text: `${index + 1}  ${localTime(savedAt)}  ${count(songs, 'song')}, starting with ${first}`,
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
      after(session.queue.carriedOver(), () => {
        if (!session.undo[name]()) throw new Error(`Nothing to ${name}`);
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
    description: 'List earlier queues, or restore one',
    topic: 'Queue',
    args: [{ name: 'N', optional: true }],
    needs: ['queue'],
    shell: {
      fields: ['number', 'savedAt', 'songs', 'first', 'path'],
      run: (context, args) => (args.length > 0 ? context.perform(args) : printHistory(context)),
    },
    async run({ session, execute }, [number]): Promise<void> {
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
          detail: `${count(snapshot.songs, 'song')}, starting with ${await session.history.firstTitle(snapshot)}`,
          note: `:history ${index + 1}`,
          async choose(): Promise<void> {
            session.store.setState({ overlay: undefined, screen: 'queue' });
            const now = await session.history.list();
            execute(`history ${now.findIndex(({ path }) => path === snapshot.path) + 1}`);
          },
        }),
      );
      showOverlay(session.store, fixedSource('history', 'Earlier queues', await Promise.all(lines)));
    },
  },
];
