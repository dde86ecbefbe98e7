import type { TagName } from '../../mpd/index.ts';
import type { Numbers } from '../catalogue/packed.ts';
import type { SongTable } from '../catalogue/song-table.ts';
import type { WordIndex } from '../catalogue/word-index.ts';
import type { Stickers } from '../query/fields.ts';
import {
  type Clause,
  type Query,
  type RangeTerm,
  rangeTest,
  type Term,
  type TextTerm,
} from '../query/terms.ts';
import { MOST_WORDS, wantedText } from '../query.ts';
import { CREDIT_TAGS } from '../track.ts';
import { readingsOf } from '../words.ts';
import { scoreRows, type Weight } from './scoring.ts';
import { type Pattern, type Typos, Vocabulary } from './vocabulary.ts';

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

type Totals = Pick<Matches, 'songs' | 'artists' | 'albums'>;

function weightOf(tag: TagName): Weight {
  if (tag === 'Disc' || tag === 'Track') return NUMBER;
  return tag === 'Album' ? ALBUM : CREDIT_TAGS.includes(tag) ? CREDIT : TAG;
}

function higher<T extends Uint8Array | Uint16Array>(a: T, b: T): T {
  return a.map((score, at) => Math.max(score, b[at] as number)) as T;
}

function bestOf(a: Scores, b: Scores): Scores {
  return {
    forgiving: a.forgiving,
    songs: higher(a.songs, b.songs),
    artists: higher(a.artists, b.artists),
    albumNames: higher(a.albumNames, b.albumNames),
    albums: higher(a.albums, b.albums),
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

  constructor(table: SongTable, words: WordIndex) {
    this.table = table;
    this.words = words;
    this.#vocabulary = new Vocabulary(words.vocabulary);
  }

  /** A word that the library knows is taken as meant, unless nothing then matches. */
  match(query: Query, stickers: Stickers): Matches {
    if (query.isExact) return this.#match(query, stickers, 'never');
    const meant = this.#match(query, stickers, 'unknown');
    return meant.ranked.length > 0 ? meant : this.#match(query, stickers, 'always');
  }

  #match(query: Query, stickers: Stickers, typos: Typos): Matches {
    const forgiven = new Set<string>();
    const scoresOf = (term: Term): Scores => {
      if (term.kind === 'range') return this.#inRange(term, stickers);
      const scores = this.#scores(term, term.negated || term.quoted ? 'never' : typos);
      if (scores.forgiving) forgiven.add(term.words.join(' '));
      return scores;
    };
    const totals = query.branches
      .map((clauses) => this.#totals(clauses, scoresOf))
      .reduce((a, b) => ({
        songs: higher(a.songs, b.songs),
        artists: higher(a.artists, b.artists),
        albums: higher(a.albums, b.albums),
      }));
    const words = wantedText(query).flatMap((term) => term.words);
    return { ...totals, words, forgiven, ranked: rank(totals.songs, 1 + query.terms.length * 255) };
  }

  #totals(clauses: readonly Clause[], scoresOf: (term: Term) => Scores): Totals {
    const songs = new Uint16Array(this.table.size).fill(1);
    const artists = new Uint16Array(this.words.artists.songs.ends.length).fill(1);
    const albums = new Uint16Array(this.words.albums.songs.ends.length).fill(1);
    const named = new Uint8Array(albums.length);
    // A range or an exclusion may pick from an album, so there is none to offer whole.
    const whole =
      clauses.length > 0 && clauses.flat().every(({ kind, negated }) => kind === 'text' && !negated);
    for (const clause of clauses) {
      const scores = clause.map(scoresOf).reduce(bestOf);
      (clause[0]?.negated ? exclude : demand)(songs, scores.songs);
      if (!whole) continue;
      demand(artists, scores.artists);
      demand(albums, scores.albums);
      for (let album = 0; album < named.length; album++) named[album] ||= scores.albumNames[album] as number;
    }
    for (let album = 0; album < named.length; album++) if (!named[album]) albums[album] = 0;
    if (!whole) artists.fill(0);
    return { songs, artists, albums };
  }

  #inRange(term: RangeTerm, stickers: Stickers): Scores {
    const score = (): Scores => {
      const [holds, songs, none] = [
        rangeTest(term, stickers),
        new Uint8Array(this.table.size),
        new Uint8Array(),
      ];
      for (let song = 0; song < songs.length; song++) if (holds(this.table.listed(song))) songs[song] = 1;
      return { forgiving: false, songs, artists: none, albumNames: none, albums: none };
    };
    // Stickers change while the table stays.
    return term.measure.sticker
      ? score()
      : this.#remember([term.measure.name, term.low, term.high].join(), score);
  }

  #remember(key: string, score: () => Scores): Scores {
    const scores = this.#remembered.get(key) ?? score();
    this.#remembered.delete(key);
    this.#remembered.set(key, scores);
    const [oldest = ''] = this.#remembered.keys();
    if (this.#remembered.size > TERMS_REMEMBERED) this.#remembered.delete(oldest);
    return scores;
  }

  #scores({ field, text, words, quoted }: TextTerm, typos: Typos): Scores {
    const vocabulary = this.#vocabulary;
    const readings = quoted ? [words] : readingsOf(text).filter(({ length }) => length <= MOST_WORDS);
    const key = [field, typos, ...readings.map((reading) => reading.join(' '))].join('\n');
    const patternOf = (reading: readonly string[], index: number): Pattern =>
      reading.length > 1
        ? vocabulary.phrase(reading)
        : vocabulary.word(reading[0] ?? '', index > 0 ? 'never' : typos);
    return this.#remember(key, () =>
      readings.map((reading, index) => this.#score(field, patternOf(reading, index))).reduce(bestOf),
    );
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
