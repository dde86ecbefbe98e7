import type { TagName } from '../../mpd/index.ts';
import { lastResult } from '../../system/memoize.ts';
import { eachStep, type Steps } from '../../system/stepwise.ts';
import { findAlbums } from '../albums/find-albums.ts';
import { nameKey, withoutGuests } from '../albums/names.ts';
import { detach, readablePath } from '../track.ts';
import { joinedWords, WORD_BREAK, WORDS_PER_PAGE, wordsOf } from '../words.ts';
import { type Lists, NumberPacker, type Numbers, TextPacker, type TextReader, type Texts } from './packed.ts';
import type { SongTable } from './song-table.ts';

/** Artists or albums. */
export interface Collections {
  readonly labels: Texts;
  readonly words: Lists;
  readonly songs: Lists;
}

/** The text of a table as word numbers. A value that many songs share is there, and searched, once. */
export interface WordIndex {
  /** Every distinct word, in pages of lines. */
  readonly vocabulary: Texts;
  /** By song. */
  readonly titles: Lists;
  readonly fileNames: Lists;
  /** By the number of the value. */
  readonly folders: Lists;
  readonly tags: Partial<Record<TagName, Lists>>;
  readonly artists: Collections;
  /** Their songs are in the order of playing. An artist's songs that are on none are one without a name. */
  readonly albums: Collections;
  /** By song. */
  readonly albumOf: Numbers;
  /** By album. */
  readonly albumCredits: Texts;
  readonly albumArtists: Lists;
  readonly albumYears: Numbers;
}

class WordNumbers {
  readonly #numbers = new Map<string, number>();
  readonly #pages = new TextPacker();
  #open = [''];

  of(word: string): number {
    const known = this.#numbers.get(word);
    if (known !== undefined) return known;
    const number = this.#numbers.size + 1;
    this.#numbers.set(detach(word), number);
    if (this.#open.push(word) === WORDS_PER_PAGE) this.#pages.push(this.#open.splice(0).join('\n'));
    return number;
  }

  pack(): Texts {
    if (this.#open.length > 0) this.#pages.push(this.#open.join('\n'));
    return this.#pages.pack();
  }
}

/** `isName`: words are also listed without their punctuation. In paths that would double the vocabulary. */
function* wordLists(
  numbers: WordNumbers,
  length: number,
  textOf: (row: number) => string,
  isName = true,
): Steps<Lists> {
  const [items, ends] = [new NumberPacker(), new NumberPacker()];
  yield* eachStep(length, (row) => {
    const text = textOf(row);
    for (const [index, value] of [...text.split('\n'), ...(isName ? joinedWords(text) : [])].entries()) {
      if (index > 0) items.push(WORD_BREAK);
      for (const word of wordsOf(value)) items.push(numbers.of(word));
    }
    ends.push(items.length);
  });
  return { items: items.pack(), ends: ends.pack() };
}

function packedTexts(texts: Iterable<string>): Texts {
  const packer = new TextPacker();
  for (const text of texts) packer.push(text);
  return packer.pack();
}

function* collections(
  numbers: WordNumbers,
  groups: readonly { readonly name: string; readonly members: readonly number[] }[],
): Steps<Collections> {
  const [items, ends] = [new NumberPacker(), new NumberPacker()];
  yield* eachStep(groups.length, (index) => {
    for (const song of groups[index]?.members ?? []) items.push(song);
    ends.push(items.length);
  });
  const words = yield* wordLists(numbers, groups.length, (index) => groups[index]?.name ?? '');
  const labels = packedTexts(groups.map(({ name }) => name));
  return { labels, words, songs: { items: items.pack(), ends: ends.pack() } };
}

/** Each artist with the songs that name them and those of their albums. */
function* artistsIn(
  table: SongTable,
  creditOf: (song: number) => readonly string[],
): Steps<{ name: string; members: number[] }[]> {
  const artists = new Map<string, { name: string; members: number[] }>();
  const ownOf = table.valuesOf(['Artist']);
  const listsOf = lastResult((own: readonly string[], credit: readonly string[]) => {
    const lists = [...own.map(withoutGuests), ...credit].map((name) => {
      const artist = artists.get(nameKey(name)) ?? { name: name.normalize(), members: [] };
      artists.set(nameKey(name), artist);
      return artist.members;
    });
    return new Set(lists);
  });
  yield* eachStep(table.size, (song) => {
    for (const list of listsOf(ownOf(song), creditOf(song))) list.push(song);
  });
  return [...artists.values()];
}

type AlbumIndex = Pick<
  WordIndex,
  'artists' | 'albums' | 'albumOf' | 'albumCredits' | 'albumArtists' | 'albumYears'
>;

function* indexAlbums(table: SongTable, numbers: WordNumbers): Steps<AlbumIndex> {
  const found = yield* findAlbums(table.size, (row) => ({ track: table.listed(row) }));
  const albumOf = new Uint32Array(table.size);
  yield* eachStep(found.length, (album) => {
    for (const song of found[album]?.members ?? []) albumOf[song] = album;
  });
  const credits = found.map(({ artists }) => artists.join('\n'));
  const artists = yield* artistsIn(table, (song) => found[albumOf[song] as number]?.artists ?? []);
  return {
    artists: yield* collections(numbers, artists),
    albums: yield* collections(numbers, found),
    albumOf,
    albumCredits: packedTexts(credits),
    albumArtists: yield* wordLists(numbers, credits.length, (album) => credits[album] as string),
    albumYears: Uint16Array.from(found, ({ date }) => Number(date.slice(0, 4))),
  };
}

export function* indexWords(table: SongTable): Steps<WordIndex> {
  const numbers = new WordNumbers();
  const plain = (texts: TextReader): Steps<Lists> =>
    wordLists(numbers, texts.length, (row) => texts.get(row));
  const tags: WordIndex['tags'] = {};
  for (const [tag, { texts }] of table.tags) tags[tag] = yield* plain(texts);
  const folders = table.folders.texts;
  const pathWords = (length: number, pathOf: (index: number) => string): Steps<Lists> =>
    wordLists(numbers, length, pathOf, false);
  return {
    titles: yield* plain(table.titles),
    fileNames: yield* pathWords(table.size, (row) => readablePath(table.names.get(row), table.file(row))),
    folders: yield* pathWords(folders.length, (number) => readablePath(folders.get(number))),
    tags,
    ...(yield* indexAlbums(table, numbers)),
    vocabulary: numbers.pack(),
  };
}
