import { posix } from 'node:path';

interface Entry<T> {
  readonly path: string;
  readonly value: T;
}

function withSlashes(path: string): string {
  return path.replaceAll('\\', '/');
}

/** Upper case, since the lower case of a Greek sigma depends on its place. */
function loosely(path: string): string {
  return withSlashes(path).normalize().toUpperCase();
}

/** From the strictest way to compare two paths to the most forgiving but one. */
const SPELLINGS: readonly ((path: string) => string)[] = [
  (path) => path,
  withSlashes,
  (path) => withSlashes(path).normalize(),
];

/** Finds library paths at the end of paths from other machines. */
export class PathIndex<T> {
  readonly #entries = new Map<string, Entry<T>[]>();
  #deepest = 0;

  add(path: string, value: T): void {
    const key = loosely(path);
    this.#entries.get(key)?.push({ path, value }) ?? this.#entries.set(key, [{ path, value }]);
    this.#deepest = Math.max(this.#deepest, key.split('/').length);
  }

  /**
   * What has the longest path that one of these ends in; in a tie, the first of them counts. Gives several
   * if only case or Unicode form parts them.
   */
  endingOf(paths: readonly string[]): T[] {
    const readings = paths.map((path) => ({ path, steps: posix.normalize(loosely(path)).split('/') }));
    for (let depth = this.#deepest; depth > 0; depth--) {
      for (const { path, steps } of readings) {
        const entries = depth <= steps.length && this.#entries.get(steps.slice(-depth).join('/'));
        if (entries) return closest(entries, path).map(({ value }) => value);
      }
    }
    return [];
  }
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
