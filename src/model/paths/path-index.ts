import { posix } from 'node:path';
import { groupBy } from '../../system/collections.ts';

interface Entry<T> {
  readonly path: string;
  /** In their loose spelling, from the file's name upwards. */
  readonly steps: readonly string[];
  readonly value: T;
}

/** The paths that share an ending. They are parted by their next step when a search first gets here. */
interface Ending<T> {
  readonly entries: Entry<T>[];
  longer?: Map<string, Ending<T>>;
}

export interface PathMatch<T> {
  /** Several if nothing tells them apart. */
  readonly entries: readonly Entry<T>[];
  /** How many steps they share with the path that was sought. */
  readonly depth: number;
}

export const NO_MATCH: PathMatch<never> = { entries: [], depth: 0 };
/** No step of a path is empty, so this one can stand for its start. */
const START = '';
const AUDIO = /\.(MP[234C]|FLAC|OG[GA]|OPUS|M4[AB]|AAC|ALAC|WMA|WAV|AIFF?|APE|WV|TTA|DSF|DFF|MKA)$/;
/** Keeps the time linear where thousands of albums have a song of the same name. */
const MOST_NAMESAKES = 50;

function withSlashes(path: string): string {
  return path.replaceAll('\\', '/');
}

/** Upper case, since the lower case of a Greek sigma depends on its place. */
function stepsOf(path: string): string[] {
  return posix.normalize(withSlashes(path).normalize().toUpperCase()).split('/').filter(Boolean).reverse();
}

/** From the strictest way to compare two paths to the most forgiving but one. */
const SPELLINGS: readonly ((path: string) => string)[] = [
  (path) => path,
  withSlashes,
  (path) => withSlashes(path).normalize(),
];

function grouped<T>(
  entries: readonly Entry<T>[],
  keyOf: (steps: readonly string[]) => string,
): Map<string, Ending<T>> {
  const groups = groupBy(entries, ({ steps }) => keyOf(steps));
  return new Map(Array.from(groups, ([key, group]) => [key, { entries: group }]));
}

function closest<T>(entries: readonly Entry<T>[], path: string): readonly Entry<T>[] {
  if (entries.length === 1) return entries;
  for (const spell of SPELLINGS) {
    const whole = `/${posix.normalize(spell(path))}`;
    const same = entries.filter((entry) => whole.endsWith(`/${spell(entry.path)}`));
    if (same.length > 0) return same;
  }
  return entries;
}

/** Those of `entries` that may be the song, although their paths go on differently after `depth` steps. */
function credible<T>(
  entries: readonly Entry<T>[],
  steps: readonly string[],
  depth: number,
  isBare: boolean,
): readonly Entry<T>[] {
  const [name = ''] = steps;
  if (steps.slice(1, depth).some(isTellingFolder)) return entries;
  if (hasTitle(name) && (isBare || depth > 1 || !isAlbumTrack(name))) return entries;
  const folder = steps[depth];
  if (!folder || !isTellingFolder(folder) || entries.length > MOST_NAMESAKES) return [];
  return entries.filter((entry) => isSameAlbum(folder, entry.steps[depth] ?? START));
}

function longestMatch<T>(
  namesakes: Ending<T> | undefined,
  path: string,
  steps: readonly string[],
  isBare: boolean,
): PathMatch<T> {
  let match: PathMatch<T> = NO_MATCH;
  let ending = namesakes;
  for (let depth = 1; ending; depth++) {
    ending.longer ??= grouped(ending.entries, (each) => each[depth] ?? START);
    const whole = ending.longer.get(START)?.entries;
    const step = steps[depth];
    const next = step === undefined ? undefined : ending.longer.get(step);
    const entries = whole ? closest(whole, path) : next ? [] : credible(ending.entries, steps, depth, isBare);
    if (entries.length > 0) match = { entries, depth };
    ending = next;
  }
  return match;
}

/** Finds library paths by the endings that they share with paths from other machines. */
export class PathIndex<T> {
  readonly #entries: readonly Entry<T>[];
  readonly #byName: Map<string, Ending<T>>;
  #byStem: Map<string, Ending<T>> | undefined;

  constructor(paths: Iterable<readonly [string, T]>) {
    this.#entries = Array.from(paths, ([path, value]) => ({ path, steps: stepsOf(path), value }));
    this.#byName = grouped(this.#entries, ([name = '']) => name);
  }

  /** `isBare`: the playlist gave only the file's name, so the folders of `path` may say nothing of the album. */
  find(path: string, isBare: boolean): PathMatch<T> {
    const steps = stepsOf(path);
    const [name = ''] = steps;
    const same = longestMatch(this.#byName.get(name), path, steps, isBare);
    if (same.depth > 1 || !AUDIO.test(name)) return same;
    // The song may have been converted or ripped again since.
    this.#byStem ??= grouped(this.#entries, ([each = '']) => stemOf(each));
    const converted = longestMatch(this.#byStem.get(stemOf(name)), path, steps, isBare);
    const agrees = converted.depth > 1 || converted.entries[0]?.steps.length === 1;
    return agrees && converted.depth > same.depth ? converted : same;
  }
}

// Which names of files and folders say enough about a song to match it by. All take upper case.

const ANY_ALBUMS_FOLDER =
  /^((CD|DIS[CK]|SIDE|VOL(UME)?|PART)[ ._-]*(\d+|[A-D]\b).*|\d{1,2}|(THE )?(GREATEST HITS|(VERY )?BEST OF)|LIVE|SINGLES|BONUS|UNKNOWN( ALBUM| ARTIST)?|MUSIC|FLAC|MP3)$/;
const ANY_ALBUMS_SONG =
  /^((AUDIO ?)?TRACK|TITEL|PISTE|PISTA|ДОРОЖКА|CHAPTER|PART|CD|DIS[CK]|SIDE|INTRO|OUTRO|INTERLUDE|UNTITLED|CDIMAGE|IMAGE)?$/;
const TRACK_NUMBER = /^[([]?[A-D]?\d{1,3}([.-]\d{1,3})?[\s._)\]-]+/;

export function stemOf(name: string): string {
  return name.replace(/\.[^.]*$/, '');
}

/** Not `CD1` or `Greatest Hits`. */
export function isTellingFolder(name: string): boolean {
  return !ANY_ALBUMS_FOLDER.test(name);
}

/** Not `01.flac` or `Track 01.mp3`. */
export function hasTitle(name: string): boolean {
  const words =
    stemOf(name)
      .replace(TRACK_NUMBER, '')
      .match(/\p{L}+/gu) ?? [];
  return !ANY_ALBUMS_SONG.test(words.join(' '));
}

/** `03 Low Water.flac` is a place on an album, and a live album may have the same. */
export function isAlbumTrack(name: string): boolean {
  return TRACK_NUMBER.test(name) && !name.replace(TRACK_NUMBER, '').includes(' - ');
}

/** `Tide` and `Marsh - Tide (2004)`. */
export function isSameAlbum(folder: string, other: string): boolean {
  const parts = (name: string): string[] => name.split(/ - |[()[\]]/).map((part) => part.trim());
  const holds = (whole: string, part: string): boolean => part !== '' && parts(whole).includes(part);
  return holds(folder, other) || holds(other, folder);
}
