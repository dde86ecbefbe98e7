/**
 * Finds songs that have moved, by the rules of `song-identity.ts`.
 *
 * Comparing every pair would take quadratic time, so matching goes in rounds, one for each of the `CLUES`, strongest
 * first. A round looks the songs that are still wanted up in a hash table of the unused candidates, and scores only
 * the pairs that share a key. Going down from the best score, a pair is a match if neither song has another partner
 * with that score. Otherwise it is a tie, which no weaker clue may settle.
 *
 * Say "Landfall" is on an album and on a compilation, and both have moved. All four files share a recording id, but
 * each old one agrees with only one new one about the album, so both are matched. Had the album been copied to two
 * new places, its "Landfall" would be reported as a tie between the copies.
 */
import { appendTo } from '../../system/collections.ts';
import { eachStep, type Steps } from '../../system/stepwise.ts';
import {
  compareSongs,
  EQUAL_LENGTH_SECONDS,
  type Evidence,
  likeness,
  normalized,
  ownId,
  type SongIdentity,
  tagKey,
} from '../song-identity.ts';
import { baseName, directoryOf, hasTrackUri, ordinal, readablePath } from '../track.ts';

/** Both maps are keyed by the wanted songs themselves. A song that is in neither was not found. */
export interface Matching {
  readonly matches: ReadonlyMap<SongIdentity, SongIdentity>;
  /** The candidates that a song could be. There may be just one, if another wanted song fits it as well. */
  readonly ties: ReadonlyMap<SongIdentity, readonly SongIdentity[]>;
}

/** Something that a song and its moved self have in common, and that unrelated songs seldom do. */
interface Clue {
  /** Undefined if the song lacks what the clue needs. */
  key(song: SongIdentity): string | undefined;
  /** The songs must have equal lengths too. */
  readonly withLength?: boolean;
  /** What else must hold before a shared key counts. */
  holds?(evidence: Evidence): boolean;
  /** The clue holds whatever album the tags name. */
  readonly outweighsAlbum?: boolean;
}

interface Pair {
  readonly song: SongIdentity;
  readonly candidate: SongIdentity;
}

/** A key that more candidates share than this tells too little. Passing over it keeps the time linear. */
const MAX_CANDIDATES_PER_KEY = 32;
/** Wider than the slack on both sides of a length, so that a candidate is filed under two steps at most. */
const LENGTH_STEP_SECONDS = 4 * EQUAL_LENGTH_SECONDS;

/** Of a cue track, the sheet's extension: `a/rip.cue/track0002` gives `a/rip/track0002`. */
function withoutExtension(file: string): string {
  return file.replace(/\.\w+(?=(?:\/track\d{4})?$)/, '');
}

/** The last parts of a path, without the extension. A cue track and its sheet count as one part. */
function pathEnd({ file }: SongIdentity, parts: number): string {
  const names = withoutExtension(readablePath(file)).split('/');
  return names.slice(-parts - Number(hasTrackUri(file))).join('/');
}

/** The file's name, unless it is one that every album has, such as `01` or `Track 1`. */
function distinctiveName(song: SongIdentity): string | undefined {
  const name = normalized(pathEnd(song, 1));
  return /\p{L}/u.test(name.replace(/audio|track|cdimage|cd|dis[ck]/g, '')) ? name : undefined;
}

function joined(first: string | undefined, second: string | number | undefined): string | undefined {
  return first === undefined || second === undefined ? undefined : `${first}\n${second}`;
}

const CLUES: readonly Clue[] = [
  { key: (song) => ownId(song, 'releaseTrackId'), outweighsAlbum: true },
  { key: (song) => ownId(song, 'recordingId') },
  // Moved, or converted to another format.
  {
    key: ({ album, title }) => joined(tagKey(album), tagKey(title)),
    holds: ({ length }) => length !== 'far',
  },
  // Moved and retagged: the length stays, and so does some of the rest.
  {
    key: ({ title }) => tagKey(title),
    withLength: true,
    holds: ({ artist, isExactLength }) => isExactLength || artist !== 'different',
  },
  {
    key: ({ album, number }) => joined(tagKey(album), ordinal(number)),
    withLength: true,
    holds: ({ artist, isExactLength }) => isExactLength || artist !== 'different',
  },
  // These need no tags.
  {
    key: ({ modified }) => modified?.toString(),
    withLength: true,
    holds: ({ title, position, isExactLength }) =>
      isExactLength || (title !== 'different' && position !== 'different'),
  },
  { key: distinctiveName, withLength: true },
  {
    key: (song) => pathEnd(song, 2),
    holds: ({ length, isExactLength, modified }) =>
      isExactLength || (length === 'equal' && modified === 'same'),
  },
  {
    key: (song) => joined(distinctiveName(song), pathEnd(song, 2)),
    holds: ({ length }) => length === 'close',
  },
  // A single, or a song of which little was kept.
  {
    key: ({ artist, title }) => joined(tagKey(artist), tagKey(title)),
    holds: ({ length }) => length !== 'far',
  },
  // The song has not moved. This comes last, so that files that swapped places are found by their contents.
  { key: ({ file }) => withoutExtension(file), outweighsAlbum: true },
];

/**
 * One recording can be on several albums, and each is a song of its own. So a change of album is taken for a retag
 * only if the audio is unchanged, the track has not changed places, and the ids do not name another release.
 */
function isOtherRelease(evidence: Evidence, { song, candidate }: Pair): boolean {
  const { title, album, albumId, recordingId, releaseTrackId, year, position, length, modified } = evidence;
  if (albumId === 'same') return false;
  const hasOtherIds = albumId === 'different' || releaseTrackId === 'different';
  if (album !== 'different') return (hasOtherIds || year === 'different') && length !== 'equal';
  if (hasOtherIds || length !== 'equal' || position === 'different') return true;
  // With a new title too, only the file's name can tell it from that track of another album.
  if (title === 'different' && recordingId !== 'same') {
    const name = distinctiveName(song);
    return name === undefined || name !== distinctiveName(candidate);
  }
  return position !== 'same' && modified !== 'same' && pathEnd(song, 1) !== pathEnd(candidate, 1);
}

/** From 0 to 4. It settles only between candidates of equal likeness. */
function pathLikeness({ song: { file: then }, candidate: { file: now } }: Pair): number {
  if (then === now) return 4;
  const [name, otherName] = [baseName(then), baseName(now)];
  if (withoutExtension(name) !== withoutExtension(otherName)) return 0;
  return 1 + Number(name === otherName) + Number(baseName(directoryOf(then)) === baseName(directoryOf(now)));
}

function scoreOf(pair: Pair, clue: Clue): number | undefined {
  const evidence = compareSongs(pair.song, pair.candidate);
  if ((clue.withLength && evidence.length !== 'equal') || clue.holds?.(evidence) === false) return undefined;
  if (!clue.outweighsAlbum && isOtherRelease(evidence, pair)) return undefined;
  const score = likeness(evidence);
  return score === undefined ? undefined : 5 * score + pathLikeness(pair);
}

/** A song's keys for a clue. With `slack`, they cover every length that is at most so far from its own. */
function keysOf(song: SongIdentity, clue: Clue, slack: number): string[] {
  const key = clue.key(song);
  if (key === undefined) return [];
  if (!clue.withLength) return [key];
  if (!song.duration) return [];
  const low = Math.round((song.duration - slack) / LENGTH_STEP_SECONDS);
  const high = Math.round((song.duration + slack) / LENGTH_STEP_SECONDS);
  return low === high ? [`${key}\n${low}`] : [`${key}\n${low}`, `${key}\n${high}`];
}

function forEach<T>(items: readonly T[], visit: (item: T) => void): Steps {
  return eachStep(items.length, (index) => visit(items[index] as T));
}

function* filtered<T>(items: readonly T[], keeps: (item: T) => boolean): Steps<T[]> {
  const kept: T[] = [];
  yield* forEach(items, (item) => keeps(item) && kept.push(item));
  return kept;
}

class SongMatcher {
  readonly matches = new Map<SongIdentity, SongIdentity>();
  readonly ties = new Map<SongIdentity, readonly SongIdentity[]>();
  readonly #used = new Set<SongIdentity>();
  /** Candidates in a tie. A weaker claim to one is a tie as well. */
  readonly #contested = new Set<SongIdentity>();
  /** For each song, the candidates under its first key that had too many to compare. */
  readonly #crowds = new Map<SongIdentity, readonly SongIdentity[]>();

  *run(wanted: readonly SongIdentity[], candidates: readonly SongIdentity[]): Steps {
    let [open, unused] = [wanted, candidates];
    for (const clue of CLUES) {
      if (open.length === 0 || unused.length === 0) break;
      const byScore = yield* this.#pairs(open, unused, clue);
      for (const [, pairs] of [...byScore].sort(([a], [b]) => b - a)) yield* this.#settle(pairs);
      open = yield* filtered(open, (song) => this.#isOpen(song));
      unused = yield* filtered(unused, (candidate) => !this.#used.has(candidate));
    }
    yield* this.#tieCrowds(open);
  }

  #isOpen(song: SongIdentity): boolean {
    return !this.matches.has(song) && !this.ties.has(song);
  }

  /** The pairs that a clue supports, by their score. */
  *#pairs(
    open: readonly SongIdentity[],
    unused: readonly SongIdentity[],
    clue: Clue,
  ): Steps<Map<number, Pair[]>> {
    const byKey = new Map<string, SongIdentity[]>();
    yield* forEach(unused, (candidate) => {
      for (const key of keysOf(candidate, clue, EQUAL_LENGTH_SECONDS)) appendTo(byKey, key, candidate);
    });
    const byScore = new Map<number, Pair[]>();
    if (byKey.size === 0) return byScore;
    yield* forEach(open, (song) => {
      const [key] = keysOf(song, clue, 0);
      const found = (key !== undefined && byKey.get(key)) || [];
      if (found.length > MAX_CANDIDATES_PER_KEY) {
        if (!this.#crowds.has(song)) this.#crowds.set(song, found);
        return;
      }
      for (const candidate of found) {
        const pair = { song, candidate };
        const score = scoreOf(pair, clue);
        if (score !== undefined) appendTo(byScore, score, pair);
      }
    });
    return byScore;
  }

  /** Makes matches and ties of pairs that all have one score. */
  *#settle(pairs: readonly Pair[]): Steps {
    const choices = new Map<SongIdentity, SongIdentity[]>();
    const claimed = new Set<SongIdentity>();
    const live = yield* filtered(
      pairs,
      ({ song, candidate }) => this.#isOpen(song) && !this.#used.has(candidate),
    );
    yield* forEach(live, ({ song, candidate }) => {
      appendTo(choices, song, candidate);
      (claimed.has(candidate) ? this.#contested : claimed).add(candidate);
    });
    yield* forEach(live, ({ song, candidate }) => {
      const rivals = choices.get(song) as SongIdentity[];
      if (rivals.length === 1 && !this.#contested.has(candidate)) {
        this.matches.set(song, candidate);
        this.#used.add(candidate);
      } else {
        this.ties.set(song, rivals);
        this.#contested.add(candidate);
      }
    });
  }

  /** A song that no clue could tell from a crowd is tied with those of the crowd that are left. */
  *#tieCrowds(open: readonly SongIdentity[]): Steps {
    const songsByCrowd = new Map<readonly SongIdentity[], SongIdentity[]>();
    yield* forEach(open, (song) => {
      const crowd = this.#crowds.get(song);
      if (crowd) appendTo(songsByCrowd, crowd, song);
    });
    for (const [crowd, songs] of songsByCrowd) {
      const left = yield* filtered(crowd, (candidate) => !this.#used.has(candidate));
      if (left.length > 0) yield* forEach(songs, (song) => this.ties.set(song, left));
      yield;
    }
  }
}

/**
 * Finds each wanted song among the candidates, using each candidate once. The order of the lists does not matter.
 * List each song once. A copy of a song is as good as the song, so to tell a move from a copy, either leave out the
 * wanted songs that are still in place or list those places among the candidates.
 */
export function* matchSongs(
  wanted: readonly SongIdentity[],
  candidates: readonly SongIdentity[],
): Steps<Matching> {
  const matcher = new SongMatcher();
  yield* matcher.run(wanted, candidates);
  return { matches: matcher.matches, ties: matcher.ties };
}
