import { fold } from '../../text/fold.ts';
import type { Item } from '../model/items.ts';
import { FILTERED_TAGS, isListed, type Tags, titleOf, UNLOADED } from '../model/track.ts';
import { filterable } from '../model/words.ts';

const foldedTags = new WeakMap<Tags, string>();

function commonText(tags: Tags): string {
  let text = foldedTags.get(tags);
  if (text === undefined) {
    text = filterable(FILTERED_TAGS.flatMap((name) => tags[name] ?? []).join('\n'));
    foldedTags.set(tags, text);
  }
  return text;
}

function filterWords(filter: string): string[] {
  return fold(filter).split(/\s+/).filter(Boolean);
}

function hasWord(item: Item, word: string): boolean {
  if (item.kind === 'song') {
    const { track } = item;
    if (isListed(track)) return track.holds(word);
    return commonText(track.common).includes(word) || filterable(titleOf(track)).includes(word);
  }
  const note = item.kind === 'line' ? item.note : undefined;
  return filterable([item.label, item.detail, note].join('\n')).includes(word);
}

/** The rows that hold every word, in any order, whatever the case and accents. */
export function filterItems(items: readonly Item[], filter: string): readonly Item[] {
  const words = filterWords(filter);
  return words.length === 0 ? items : items.filter((item) => words.every((word) => hasWord(item, word)));
}

const wholeLists = new WeakSet<readonly Item[]>();

/** Whether some rows have no tags yet, so that a filter may find more than it has. */
export function isStillRead(items: readonly Item[]): boolean {
  if (wholeLists.has(items)) return false;
  if (items.findLast((item) => item.kind === 'song' && item.track === UNLOADED)) return true;
  wholeLists.add(items);
  return false;
}
