import type { TagName } from '../../mpd/index.ts';
import { type Query, type RangeTerm, type TextTerm, wantedText } from '../model/query.ts';
import type { Weight } from './column.ts';
import type { SongIndex } from './song-index.ts';
import type { Pattern } from './vocabulary.ts';

/** The poorest true match in a tag beats the best in a path, and that beats a typo. */
const TAG: Weight = { grades: [0, 2, 24, 40, 52], shared: 12 };
const ALBUM: Weight = { grades: [0, 2, 22, 38, 50], shared: 12 };
const PATH: Weight = { grades: [0, 1, 15, 17, 19], shared: 0 };
/** `track:1` does not mean 10 to 19. */
const NUMBER: Weight = { grades: [0, 0, 0, 0, 1], shared: 0 };

const TAGS_SEARCHED: Partial<Record<TextTerm['field'], readonly TagName[]>> = {
  any: ['Artist', 'AlbumArtist', 'Album', 'Name'],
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

function spread<T extends Uint8Array | Uint32Array>(byRun: T, runOf: Uint32Array, bySong: T): T {
  for (let song = 0; song < runOf.length; song++) bySong[song] = byRun[runOf[song] as number] as number;
  return bySong;
}

/** Answers queries from an index. */
export class Matcher {
  readonly index: SongIndex;
  readonly #remembered = new Map<string, Scores>();
  #rated: { from: ReadonlyMap<string, number>; ratings: Uint8Array } | undefined;

  constructor(index: SongIndex) {
    this.index = index;
  }

  /** A word that the library knows is taken as meant, unless nothing then matches. */
  match(query: Query, ratings: ReadonlyMap<string, number>): Matches {
    const meant = this.#match(query, ratings, 'unknown');
    return meant.ranked.length > 0 ? meant : this.#match(query, ratings, 'always');
  }

  #match({ terms }: Query, ratings: ReadonlyMap<string, number>, typos: 'unknown' | 'always'): Matches {
    const { index } = this;
    const songs = new Uint16Array(index.size).fill(1);
    const artists = new Uint16Array(index.artists.runs.length).fill(1);
    const albums = new Uint16Array(index.albums.runs.length).fill(1);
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
    const { index } = this;
    if (kind === 'year') {
      const runs = Uint8Array.from(index.years.values, (year) => Number(year >= low && year <= high));
      return spread(runs, index.runOf.values, new Uint8Array(index.size));
    }
    if (this.#rated?.from !== from) this.#rated = { from, ratings: index.lookUp(from) };
    return this.#rated.ratings.map((rating) => Number(rating >= 2 * low && rating <= 2 * high + 1));
  }

  #scores({ field, words }: TextTerm, typos: 'never' | 'unknown' | 'always'): Scores {
    const { vocabulary } = this.index;
    const key = [field, typos, ...words].join(' ');
    const scores =
      this.#remembered.get(key) ??
      this.#score(
        field,
        words.length > 1 ? vocabulary.phrase(words) : vocabulary.word(words[0] ?? '', typos),
      );
    this.#remembered.delete(key);
    this.#remembered.set(key, scores);
    const [oldest = ''] = this.#remembered.keys();
    if (this.#remembered.size > TERMS_REMEMBERED) this.#remembered.delete(oldest);
    return scores;
  }

  #score(field: TextTerm['field'], pattern: Pattern): Scores {
    const { index } = this;
    const covers = (...fields: string[]): boolean => field === 'any' || fields.includes(field);
    const runOf = index.runOf.values;
    const runs = new Uint8Array(index.years.length);
    for (const name of TAGS_SEARCHED[field] ?? [field as TagName])
      index.tags.get(name)?.score(pattern, name === 'Album' ? ALBUM : name === 'Disc' ? NUMBER : TAG, runs);
    // A phrase may begin in the folder and end in the file's name.
    const begun = pattern.length > 1 ? new Uint32Array(runs.length) : undefined;
    if (covers('file')) index.folders.score(pattern, PATH, runs, begun);
    const songs = spread(runs, runOf, new Uint8Array(index.size));
    if (covers('Title')) index.titles.score(pattern, TAG, songs);
    if (covers('file'))
      index.fileNames.score(pattern, PATH, songs, begun && spread(begun, runOf, new Uint32Array(index.size)));
    if (field === 'Track') index.numbers.score(pattern, NUMBER, songs);

    const artists = new Uint8Array(index.artists.runs.length);
    const albumNames = new Uint8Array(index.albums.runs.length);
    if (covers('Album')) index.albums.names.score(pattern, ALBUM, albumNames);
    const albums = albumNames.slice();
    if (covers('Artist', 'AlbumArtist')) {
      index.artists.names.score(pattern, TAG, artists);
      index.albumArtists.score(pattern, TAG, albums);
    }
    return { forgiving: pattern.forgiving, songs, artists, albumNames, albums };
  }
}
