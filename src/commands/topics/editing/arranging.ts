import { findingAlbums } from '../../../model/albums/albums.ts';
import { without } from '../../../model/change.ts';
import { describeSongs } from '../../../model/edit.ts';
import { type Entry, entriesIn, sameEntries } from '../../../model/entry.ts';
import { duplicates, type SortKey, shuffledAfter, sorting } from '../../../model/orders.ts';
import { MEASURES, type Measure, readerOf, type Stickers } from '../../../model/query/fields.ts';
import { withNamedStickers } from '../../../model/search/select.ts';
import { findTag, KEPT_TAGS } from '../../../model/track.ts';
import type { Done, Reply } from '../../../model/write-result.ts';
import { withBreaks } from '../../../system/stepwise.ts';
import { UsageError } from '../../../system/usage-error.ts';
import { didYouMean } from '../../../text/similar.ts';
import { count } from '../../../text/wording.ts';
import type { Context } from '../../command.ts';
import { type Command, keys } from '../../command.ts';
import { onRows } from '../../shell/on-rows.ts';
import {
  listOnScreen,
  once,
  requireEditor,
  type Scope,
  takeScope,
  takeSelection,
  withTaggedScope,
} from '../../targets.ts';
import { oneOf } from '../../values.ts';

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
    ...MEASURES.map(({ name }) => name),
    ...KEPT_TAGS.map((tag) => tag.toLowerCase()),
  ]),
];

function measureFor(word: string): Measure | undefined {
  return MEASURES.find(({ name }) => name === word.replace(/^-/, ''));
}

function sortKey(word: string, stickers: Stickers = {}): SortKey {
  const name = word.replace(/^-/, '');
  const measure = measureFor(word);
  const field = measure
    ? readerOf(measure, stickers)
    : name === 'file' || name === 'duration'
      ? name
      : findTag(name);
  if (!field) throw new UsageError(`Cannot sort by "${name}"${didYouMean(name, SORT_WORDS)}`);
  return { field, descending: word !== name };
}

function sortKeysFor({ stickers }: Context, words: readonly string[]): SortKey[] | Promise<SortKey[]> {
  const names = words.flatMap((word) => measureFor(word)?.sticker ?? []);
  return withNamedStickers(stickers, names, (read) => words.map((word) => sortKey(word, read)));
}

function reorder({ editor, entries }: Scope, order: readonly Entry[], label: string): Reply {
  if (sameEntries(entries, order)) return 'Already in that order';
  return editor.edit({ label, changes: [{ type: 'order', entries: order }] });
}

/** What plays now and next comes first, so that the shuffled rest is all still to be heard. */
function shuffle(context: Context, scope: Scope, albums?: readonly (readonly Entry[])[]): Reply {
  const { current } = context.queue;
  const groups = albums ?? scope.entries.map((entry) => [entry]);
  const leaders = [...(current ? [current] : []), ...(albums ? [] : context.store.getState().upNext)];
  const order = shuffledAfter(groups, leaders);
  return reorder(scope, order.flat(), `shuffled ${count(groups.length, albums ? 'album' : 'song')}`);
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
        check: (word) => sortKey(word),
        complete: (_, typed) => SORT_WORDS.map((word) => (typed.startsWith('-') ? `-${word}` : word)),
      },
    ],
    needs: ['queue'],
    takesRows: true,
    shell: onRows('sort', { otherwise: 'all' }),
    repeatable: true,
    run(context, words): Done {
      for (const word of words) sortKey(word);
      return withTaggedScope(context, (scope) => {
        const label = `sorted ${count(scope.entries.length, 'song')} by ${words.join(', ')}`;
        return once(sortKeysFor(context, words), (sortKeys) =>
          once(withBreaks(sorting(scope.entries, sortKeys)), (order) => reorder(scope, order, label)),
        );
      });
    },
  },
  {
    name: 'reverse',
    description: 'Reverse the order',
    topic: 'Editing',
    needs: ['queue'],
    takesRows: true,
    shell: onRows('reverse', { otherwise: 'all' }),
    repeatable: true,
    run(context): Done {
      const scope = takeScope(context);
      return reorder(scope, scope.entries.toReversed(), `reversed ${count(scope.entries.length, 'song')}`);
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
    takesRows: true,
    shell: onRows('shuffle', { otherwise: 'all' }),
    repeatable: true,
    run(context, [unit = 'songs']): Done {
      if (oneOf(unit, ['songs', 'albums']) === 'albums')
        return withTaggedScope(context, (scope) =>
          once(withBreaks(findingAlbums(scope.entries)), (albums) =>
            shuffle(
              context,
              scope,
              albums.map(({ songs }) => songs),
            ),
          ),
        );
      return shuffle(context, takeScope(context));
    },
  },
  {
    name: 'dedupe',
    description: 'Remove repeats of a song',
    topic: 'Editing',
    needs: ['queue'],
    takesRows: true,
    shell: onRows('dedupe', { otherwise: 'all' }),
    repeatable: true,
    run: (context) =>
      withTaggedScope(context, ({ editor, entries }) => {
        const repeats = duplicates(entries, context.queue.current);
        if (repeats.length === 0) return 'No duplicates';
        return editor.edit({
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
    takesRows: true,
    shell: onRows('clear', {
      otherwise: 'all',
      description: 'Empty the queue or a playlist; undo brings it back',
    }),
    run(context): Done {
      const { editor, entries } = takeScope(context);
      return editor.edit({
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
    takesRows: true,
    shell: onRows('crop', { description: 'Remove all but some songs' }),
    run(context): Done {
      const editor = requireEditor(context);
      const { shown } = listOnScreen(context);
      const kept = entriesIn(takeSelection(context));
      const entries = without(entriesIn(shown), kept);
      if (entries.length === 0) return 'Nothing else to remove';
      return editor.edit({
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
    takesRows: true,
    args: [
      { name: 'again', optional: true, check: (word) => oneOf(word, ['again']), complete: () => ['again'] },
    ],
    run(context, [again]): Done {
      const load = (): Promise<typeof import('../../edit-file.ts')> => import('../../edit-file.ts');
      if (again === undefined)
        return withTaggedScope(context, async (scope) => (await load()).editAsText(context, scope));
      oneOf(again, ['again']);
      return load().then(({ editAgain }) => editAgain(context));
    },
  },
];
