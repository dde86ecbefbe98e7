import { fold } from '../../text/fold.ts';
import type { Item } from '../model/items.ts';
import { type Tags, titleOf } from '../model/track.ts';

const foldedTags = new WeakMap<Tags, string>();

function commonText(tags: Tags): string {
  let text = foldedTags.get(tags);
  if (text === undefined) {
    const { Artist, AlbumArtist, Album, Name, Date: date, Genre, Composer } = tags;
    text = fold([Artist, AlbumArtist, Album, Name, date, Genre, Composer].flat().join('\n'));
    foldedTags.set(tags, text);
  }
  return text;
}

export function filterWords(filter: string): string[] {
  return fold(filter).split(/\s+/).filter(Boolean);
}

function hasWord(item: Item, word: string): boolean {
  if (item.kind === 'song') {
    return commonText(item.track.common).includes(word) || fold(titleOf(item.track)).includes(word);
  }
  const note = item.kind === 'line' ? item.note : undefined;
  return fold([item.label, item.detail, note].join('\n')).includes(word);
}

/** The rows that hold every word, in any order, whatever the case and accents. */
export function filterItems(items: readonly Item[], filter: string): readonly Item[] {
  const words = filterWords(filter);
  return words.length === 0 ? items : items.filter((item) => words.every((word) => hasWord(item, word)));
}
