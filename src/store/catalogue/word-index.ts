import type { TagName } from '../../mpd/index.ts';
import { eachStep, type Steps } from '../../threads/stepwise.ts';
import { albumKey, detach, readablePath, withFallbacks, yearOf } from '../model/track.ts';
import { WORD_BREAK, WORDS_PER_PAGE, wordsOf } from '../model/words.ts';
import { NumberPacker, type Numbers, TextPacker, type TextReader, type Texts } from './packed.ts';
import type { SongTable } from './song-table.ts';

/** A list of numbers for each row, end to end. */
export interface Lists {
  readonly items: Numbers;
  readonly ends: Numbers;
}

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
  readonly years: Numbers;
  /** By the number of the value. */
  readonly folders: Lists;
  readonly tags: Partial<Record<TagName, Lists>>;
  readonly artists: Collections;
  readonly albums: Collections;
  /** By album. */
  readonly albumArtists: Lists;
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

function* wordLists(numbers: WordNumbers, length: number, textOf: (row: number) => string): Steps<Lists> {
  const [items, ends] = [new NumberPacker(), new NumberPacker()];
  yield* eachStep(length, (row) => {
    for (const [index, value] of textOf(row).split('\n').entries()) {
      if (index > 0) items.push(WORD_BREAK);
      for (const word of wordsOf(value)) items.push(numbers.of(word));
    }
    ends.push(items.length);
  });
  return { items: items.pack(), ends: ends.pack() };
}

/** Sorts songs into artists or albums, which are numbered in the order of their first songs. */
class Collector {
  readonly labels: string[] = [];
  readonly firstSongs: number[] = [];
  readonly #numbers = new Map<string, number>();
  readonly #sizes: number[] = [];
  readonly #lastSongs: number[] = [];
  readonly #owners = new NumberPacker();
  readonly #songs = new NumberPacker();

  numberOf(key: string, label: string, song: number): number {
    const known = this.#numbers.get(key);
    if (known !== undefined) return known;
    this.#numbers.set(key, this.labels.length);
    this.firstSongs.push(song);
    this.#sizes.push(0);
    this.#lastSongs.push(-1);
    return this.labels.push(label) - 1;
  }

  add(number: number, song: number): void {
    if (this.#lastSongs[number] === song) return;
    this.#lastSongs[number] = song;
    this.#sizes[number] = (this.#sizes[number] as number) + 1;
    this.#owners.push(number);
    this.#songs.push(song);
  }

  *pack(numbers: WordNumbers): Steps<Collections> {
    const [owners, songs] = [this.#owners.pack(), this.#songs.pack()];
    const ends = new Uint32Array(this.#sizes.length);
    for (let at = 1; at < ends.length; at++)
      ends[at] = (ends[at - 1] as number) + (this.#sizes[at - 1] as number);
    // Each end begins as the list's start, and moves on with every song.
    const items = new Uint32Array(songs.length);
    owners.forEach((owner, at) => {
      items[ends[owner] as number] = songs[at] as number;
      ends[owner] = (ends[owner] as number) + 1;
    });
    const labels = new TextPacker();
    for (const label of this.labels) labels.push(label);
    const words = yield* wordLists(numbers, labels.length, (number) => this.labels[number] as string);
    return { labels: labels.pack(), words, songs: { items, ends } };
  }
}

function* collect(table: SongTable): Steps<{ artists: Collector; albums: Collector; years: Numbers }> {
  const [artists, albums, years] = [new Collector(), new Collector(), new NumberPacker()];
  const deciding = (['Artist', 'AlbumArtist', 'Album', 'Date', 'MUSICBRAINZ_ALBUMID'] as const)
    .flatMap((tag) => table.tags.get(tag) ?? [])
    .concat(table.folders);
  let [performers, album, year] = [[] as number[], -1, 0];
  yield* eachStep(table.size, (song) => {
    if (song === 0 || deciding.some(({ of }) => of[song] !== of[song - 1])) {
      const track = table.track(song);
      const { Artist = [], AlbumArtist = [], Album } = track.common;
      performers = [...Artist, ...AlbumArtist].map((name) => artists.numberOf(name.normalize(), name, song));
      album = Album ? albums.numberOf(albumKey(track), Album.join(', '), song) : -1;
      year = Number(yearOf(track));
    }
    for (const artist of performers) artists.add(artist, song);
    if (album >= 0) albums.add(album, song);
    years.push(year);
  });
  return { artists, albums, years: years.pack() };
}

export function* indexWords(table: SongTable): Steps<WordIndex> {
  const numbers = new WordNumbers();
  const plain = (texts: TextReader): Steps<Lists> =>
    wordLists(numbers, texts.length, (row) => texts.get(row));
  const tags: WordIndex['tags'] = {};
  for (const [tag, { texts }] of table.tags) tags[tag] = yield* plain(texts);
  const { artists, albums, years } = yield* collect(table);
  const albumArtistsOf = table.valuesOf(withFallbacks('AlbumArtist'));
  const folders = table.folders.texts;
  return {
    titles: yield* plain(table.titles),
    fileNames: yield* wordLists(numbers, table.size, (row) =>
      readablePath(table.names.get(row), table.file(row)),
    ),
    years,
    folders: yield* wordLists(numbers, folders.length, (number) => readablePath(folders.get(number))),
    tags,
    artists: yield* artists.pack(numbers),
    albums: yield* albums.pack(numbers),
    albumArtists: yield* wordLists(numbers, albums.labels.length, (album) =>
      albumArtistsOf(albums.firstSongs[album] as number).join('\n'),
    ),
    vocabulary: numbers.pack(),
  };
}

export function listAt({ items, ends }: Lists, row: number): Numbers {
  return items.subarray(row === 0 ? 0 : ends[row - 1], ends[row]);
}
