import type { TagName } from '../../mpd/index.ts';
import type { Numbers } from '../catalogue/packed.ts';
import type { SongTable } from '../catalogue/song-table.ts';
import type { WordIndex } from '../catalogue/word-index.ts';
import { MOST_WORDS, type Query, type RangeTerm, type TextTerm, wantedText } from '../model/query.ts';
import { CREDIT_TAGS } from '../model/track.ts';
import { readingsOf } from '../model/words.ts';
import { scoreRows, type Weight } from './scoring.ts';
import { type Pattern, Vocabulary } from './vocabulary.ts';

/** The poorest true match in a tag beats the best in a path, and that beats a typo. */
const TAG: Weight = { grades: [0, 2, 24, 40, 52], shared: 12 };
const ALBUM: Weight = { grades: [0, 2, 22, 38, 50], shared: 12 };
const CREDIT: Weight = { grades: [0, 2, 20, 32, 44], shared: 12 };
const PATH: Weight = { grades: [0, 1, 15, 17, 19], shared: 0 };
/** `track:1` does not mean 10 to 19. */
const NUMBER: Weight = { grades: [0, 0, 0, 0, 1], shared: 0 };

const TAGS_SEARCHED: Partial<Record<TextTerm['field'], readonly TagName[]>> = {
  any: ['Artist', 'AlbumArtist', 'Album', 'Name', ...CREDIT_TAGS],
  Artist: ['Artist', 'AlbumArtist'],
  file: [],
};
/** Enough for the words of a line, of which a keystroke changes one. */
const TERMS_REMEMBERED = 12;

/** What one term gives each song, artist and album; 0 where it does not match. */
interface Scores {
  readonly forgiving: boolean;
  readonly songs: Uint8Array;
  readonly artists: Uint8Array;
  readonly albumNames: Uint8Array;
  /** By its name or its artist's. */
  readonly albums: Uint8Array;
}

export interface Matches {
  readonly words: readonly string[];
  /** The words in which a typo was allowed. */
  readonly forgiven: ReadonlySet<string>;
  /** Song numbers, best first, and in library order among equals. */
  readonly ranked: Uint32Array;
  /** The points of each song, artist and album; 0 where it does not match. */
  readonly songs: Uint16Array;
  readonly artists: Uint16Array;
  readonly albums: Uint16Array;
}

function weightOf(tag: TagName): Weight {
  if (tag === 'Disc' || tag === 'Track') return NUMBER;
  return tag === 'Album' ? ALBUM : CREDIT_TAGS.includes(tag) ? CREDIT : TAG;
}

function bestOf(a: Scores, b: Scores): Scores {
  const higher = (part: Exclude<keyof Scores, 'forgiving'>): Uint8Array =>
    a[part].map((score, at) => Math.max(score, b[part][at] as number));
  return {
    forgiving: a.forgiving,
    songs: higher('songs'),
    artists: higher('artists'),
    albumNames: higher('albumNames'),
    albums: higher('albums'),
  };
}

function demand(totals: Uint16Array, scores: Uint8Array): void {
  for (let at = 0; at < totals.length; at++) {
    const score = scores[at] as number;
    const total = totals[at] as number;
    // The mask is all ones if neither is 0.
    totals[at] = (total + score) & ((-total & -score) >> 31);
  }
}

function exclude(totals: Uint16Array, scores: Uint8Array): void {
  for (let at = 0; at < totals.length; at++) if (scores[at] !== 0) totals[at] = 0;
}

/** A counting sort: points are few, songs are many. */
function rank(totals: Uint16Array, most: number): Uint32Array {
  const places = new Uint32Array(most + 1);
  for (let song = 0; song < totals.length; song++) {
    const points = totals[song] as number;
    if (points > 0) places[points] = (places[points] as number) + 1;
  }
  let found = 0;
  for (let points = most; points > 0; points--) {
    const equals = places[points] as number;
    places[points] = found;
    found += equals;
  }
  const ranked = new Uint32Array(found);
  for (let song = 0; song < totals.length; song++) {
    const points = totals[song] as number;
    if (points === 0) continue;
    ranked[places[points] as number] = song;
    places[points] = (places[points] as number) + 1;
  }
  return ranked;
}

/** Raises each song's score to that of its value. */
function raise(songs: Uint8Array, values: Uint8Array, of: Numbers): void {
  if (values.every((score) => score === 0)) return;
  for (let song = 0; song < songs.length; song++) {
    const score = values[of[song] as number] as number;
    if (score > (songs[song] as number)) songs[song] = score;
  }
}

/** Answers queries from the words of a table. */
export class Matcher {
  readonly table: SongTable;
  readonly words: WordIndex;
  readonly #vocabulary: Vocabulary;
  readonly #remembered = new Map<string, Scores>();
  #rated: { from: ReadonlyMap<string, number>; ratings: Uint8Array } | undefined;

  constructor(table: SongTable, words: WordIndex) {
    this.table = table;
    this.words = words;
    this.#vocabulary = new Vocabulary(words.vocabulary);
  }

  /** A word that the library knows is taken as meant, unless nothing then matches. */
  match(query: Query, ratings: ReadonlyMap<string, number>): Matches {
    const meant = this.#match(query, ratings, 'unknown');
    return meant.ranked.length > 0 ? meant : this.#match(query, ratings, 'always');
  }

  #match({ terms }: Query, ratings: ReadonlyMap<string, number>, typos: 'unknown' | 'always'): Matches {
    const songs = new Uint16Array(this.table.size).fill(1);
    const artists = new Uint16Array(this.words.artists.songs.ends.length).fill(1);
    const albums = new Uint16Array(this.words.albums.songs.ends.length).fill(1);
    const forgiven = new Set<string>();
    const named = new Uint8Array(albums.length);
    // A range or an exclusion may pick from an album, so there is none to offer whole.
    const whole = terms.length > 0 && terms.every(({ kind, negated }) => kind === 'text' && !negated);
    for (const term of terms) {
      const apply = term.negated ? exclude : demand;
      if (term.kind !== 'text') {
        apply(songs, this.#inRange(term, ratings));
        continue;
      }
      const scores = this.#scores(term, term.negated || term.quoted ? 'never' : typos);
      if (scores.forgiving) forgiven.add(term.words.join(' '));
      apply(songs, scores.songs);
      demand(artists, scores.artists);
      demand(albums, scores.albums);
      for (let album = 0; album < named.length; album++) named[album] ||= scores.albumNames[album] as number;
    }
    for (let album = 0; album < named.length; album++) if (!whole || !named[album]) albums[album] = 0;
    if (!whole) artists.fill(0);
    const words = wantedText({ terms }).flatMap((term) => term.words);
    return { words, forgiven, ranked: rank(songs, 1 + terms.length * 255), songs, artists, albums };
  }

  #inRange({ kind, low, high }: RangeTerm, from: ReadonlyMap<string, number>): Uint8Array {
    if (kind === 'year') {
      const { years, firstYears } = this.words;
      const holds = (year = 0): boolean => year >= low && year <= high;
      return new Uint8Array(years.length).map((_, song) =>
        Number(holds(years[song]) || holds(firstYears[song])),
      );
    }
    if (this.#rated?.from !== from) {
      this.#rated = { from, ratings: new Uint8Array(this.table.size) };
      for (const [file, rating] of from) this.#rated.ratings[this.table.rowOf(file) ?? -1] = rating;
    }
    return this.#rated.ratings.map((rating) => Number(rating >= 2 * low && rating <= 2 * high + 1));
  }

  #scores({ field, text, words, quoted }: TextTerm, typos: 'never' | 'unknown' | 'always'): Scores {
    const vocabulary = this.#vocabulary;
    const readings = quoted ? [words] : readingsOf(text).filter(({ length }) => length <= MOST_WORDS);
    const key = [field, typos, ...readings.map((reading) => reading.join(' '))].join('\n');
    const patternOf = (reading: readonly string[], index: number): Pattern =>
      reading.length > 1
        ? vocabulary.phrase(reading)
        : vocabulary.word(reading[0] ?? '', index > 0 ? 'never' : typos);
    const scores =
      this.#remembered.get(key) ??
      readings.map((reading, index) => this.#score(field, patternOf(reading, index))).reduce(bestOf);
    this.#remembered.delete(key);
    this.#remembered.set(key, scores);
    const [oldest = ''] = this.#remembered.keys();
    if (this.#remembered.size > TERMS_REMEMBERED) this.#remembered.delete(oldest);
    return scores;
  }

  #score(field: TextTerm['field'], pattern: Pattern): Scores {
    const { table, words } = this;
    const covers = (...fields: string[]): boolean => field === 'any' || fields.includes(field);
    const songs = new Uint8Array(table.size);
    const scoreTag = (name: TagName): void => {
      const [column, lists] = [table.tags.get(name), words.tags[name]];
      if (column && lists) raise(songs, scoreRows(lists, pattern, weightOf(name)), column.of);
    };
    for (const name of TAGS_SEARCHED[field] ?? [field as TagName]) scoreTag(name);
    if (covers('Artist', 'AlbumArtist'))
      raise(songs, scoreRows(words.albumArtists, pattern, TAG), words.albumOf);
    if (covers('Title')) scoreRows(words.titles, pattern, TAG, songs);
    if (covers('file')) {
      const { of } = table.folders;
      // A phrase may begin in the folder and end in the file's name.
      const begun = pattern.length > 1 ? new Uint32Array(words.folders.ends.length) : undefined;
      raise(songs, scoreRows(words.folders, pattern, PATH, undefined, begun), of);
      const begunBySong =
        begun && new Uint32Array(table.size).map((_, song) => begun[of[song] as number] as number);
      scoreRows(words.fileNames, pattern, PATH, songs, begunBySong);
    }

    const artists = new Uint8Array(words.artists.songs.ends.length);
    const albumNames = new Uint8Array(words.albums.songs.ends.length);
    if (covers('Album')) scoreRows(words.albums.words, pattern, ALBUM, albumNames);
    const albums = albumNames.slice();
    if (covers('Artist', 'AlbumArtist')) {
      scoreRows(words.artists.words, pattern, TAG, artists);
      scoreRows(words.albumArtists, pattern, TAG, albums);
    }
    return { forgiving: pattern.forgiving, songs, artists, albumNames, albums };
  }
}
