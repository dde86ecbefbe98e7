import { describeSongs } from '../../store/editor.ts';
import { say, UsageError } from '../../store/messages.ts';
import { without } from '../../store/queue/change.ts';
import { type Entry, entriesIn, sameEntries } from '../../store/queue/entry.ts';
import { byAlbum, duplicates, type SortKey, shuffledAfter, sorted } from '../../store/queue/orders.ts';
import type { Session } from '../../store/session.ts';
import { findTag, KEPT_TAGS } from '../../store/track.ts';
import { count } from '../../text/count.ts';
import { didYouMean } from '../../text/similar.ts';
import { type Command, type Done, keys } from '../command.ts';
import type { ShellContext } from '../shell/shell.ts';
import {
  listOnScreen,
  requireEditor,
  type Scope,
  takeScope,
  takeSelection,
  withTaggedScope,
} from '../targets.ts';
import { oneOf } from '../values.ts';

const SORT_WORDS = [
  ...new Set([
    'artist',
    'album',
    'title',
    'track',
    'disc',
    'date',
    'file',
    'duration',
    ...KEPT_TAGS.map((tag) => tag.toLowerCase()),
  ]),
];

function sortKey(word: string): SortKey {
  const name = word.replace(/^-/, '');
  const field = name === 'file' || name === 'duration' ? name : findTag(name);
  if (!field) throw new UsageError(`Cannot sort by "${name}"${didYouMean(name, SORT_WORDS)}`);
  return { field, descending: word !== name };
}

function reorder(
  { store }: Session,
  { editor, entries }: Scope,
  order: readonly Entry[],
  label: string,
): void {
  if (sameEntries(entries, order)) say(store, 'Already in that order');
  else void editor.edit({ label, changes: [{ type: 'order', entries: order }] });
}

/** What plays now and next comes first, so that the shuffled rest is all still to be heard. */
function shuffle(session: Session, scope: Scope, albums: boolean): void {
  const { current } = session.queue;
  const groups = albums ? byAlbum(scope.entries) : scope.entries.map((entry) => [entry]);
  const leaders = [...(current ? [current] : []), ...(albums ? [] : session.store.getState().upNext)];
  const order = shuffledAfter(groups, leaders);
  reorder(session, scope, order.flat(), `shuffled ${count(groups.length, albums ? 'album' : 'song')}`);
}

/** An empty queue is no error in a script: `tacet clear && tacet add …` must go on. */
async function unlessEmpty({ session, perform }: ShellContext, args: readonly string[]): Promise<void> {
  if ((await session.mpd.status()).queueLength > 0) await perform(args);
}

export const arrangingCommands: Command[] = [
  {
    name: 'sort',
    description: 'Sort by tags; a leading - descends',
    topic: 'Editing',
    args: [
      {
        name: 'TAG',
        takes: 'many',
        check: sortKey,
        complete: (_, typed) => SORT_WORDS.map((word) => (typed.startsWith('-') ? `-${word}` : word)),
      },
    ],
    needs: ['queue'],
    shell: {
      run(context, words): Promise<void> {
        // A misspelt tag is refused before the whole queue is read.
        for (const word of words) sortKey(word);
        return unlessEmpty(context, words);
      },
    },
    repeatable: true,
    run({ session }, words): Done {
      const sortKeys = words.map(sortKey);
      return withTaggedScope(session, (scope) =>
        reorder(
          session,
          scope,
          sorted(scope.entries, sortKeys),
          `sorted ${count(scope.entries.length, 'song')} by ${words.join(', ')}`,
        ),
      );
    },
  },
  {
    name: 'reverse',
    description: 'Reverse the order',
    topic: 'Editing',
    needs: ['queue'],
    shell: { run: unlessEmpty },
    repeatable: true,
    run({ session }): Done {
      const scope = takeScope(session);
      reorder(session, scope, scope.entries.toReversed(), `reversed ${count(scope.entries.length, 'song')}`);
    },
  },
  {
    name: 'shuffle',
    description: 'Shuffle the songs, or whole albums',
    topic: 'Editing',
    args: [{ name: 'albums', optional: true, complete: () => ['albums'] }],
    keys: keys('Z'),
    keysOn: 'queue',
    needs: ['queue'],
    shell: { run: unlessEmpty },
    repeatable: true,
    run({ session }, [unit = 'songs']): Done {
      if (oneOf(unit, ['songs', 'albums']) === 'albums')
        return withTaggedScope(session, (scope) => shuffle(session, scope, true));
      shuffle(session, takeScope(session), false);
    },
  },
  {
    name: 'dedupe',
    description: 'Remove repeats of a song',
    topic: 'Editing',
    needs: ['queue'],
    shell: { run: unlessEmpty },
    repeatable: true,
    run: ({ session }) =>
      withTaggedScope(session, ({ editor, entries }) => {
        const repeats = duplicates(entries, session.queue.current);
        if (repeats.length === 0) say(session.store, 'No duplicates');
        else
          void editor.edit({
            label: `removed ${count(repeats.length, 'duplicate')}`,
            changes: [{ type: 'remove', entries: repeats }],
          });
      }),
  },
  {
    name: 'clear',
    description: 'Remove every song that the filter shows',
    topic: 'Editing',
    keys: keys('D'),
    keysOn: 'queue',
    needs: ['queue'],
    shell: { run: unlessEmpty, description: 'Empty the queue; history can bring it back' },
    run({ session }): Done {
      const { editor, entries } = takeScope(session);
      void editor.edit({
        label: `cleared ${count(entries.length, 'song')}`,
        changes: [{ type: 'remove', entries }],
      });
    },
  },
  {
    name: 'crop',
    description: 'Remove all but the selected songs',
    topic: 'Editing',
    needs: ['list', 'queue'],
    run({ session }): Done {
      const editor = requireEditor(session);
      const { shown } = listOnScreen(session);
      const kept = entriesIn(takeSelection(session));
      const entries = without(entriesIn(shown), kept);
      if (entries.length === 0) say(session.store, 'Nothing else to remove');
      else
        void editor.edit({
          label: `cropped to ${describeSongs(kept)}`,
          changes: [{ type: 'remove', entries }],
        });
    },
  },
  {
    name: 'edit',
    description: 'Edit the songs in $EDITOR, a line each',
    topic: 'Editing',
    needs: ['queue'],
    run: (context) =>
      withTaggedScope(context.session, async (scope) =>
        (await import('../edit-file.ts')).editAsText(context, scope),
      ),
  },
];
