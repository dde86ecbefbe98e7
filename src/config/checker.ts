import { didYouMean } from '../text/similar.ts';
import type { Path } from './locate.ts';
import { SECTIONS } from './options.ts';
import type { Options, ValueOf } from './records.ts';
import { isTable, readOption, type Vocabulary } from './values.ts';

type Values<T extends Options> = { -readonly [Key in keyof T]?: ValueOf<T[Key]> };

/** TOML puts a key in whichever table was opened last, which is easy to miss. */
function misplaced(key: string): string | undefined {
  const home = SECTIONS.find(({ options = {} }) => Object.hasOwn(options, key));
  return (
    home && (home.name ? `belongs under [${home.name}]` : 'belongs at the top, before the first [table]')
  );
}

/** Walks parsed TOML, and collects every mistake in place of stopping at the first. */
export class Checker {
  readonly mistakes: { path: Path; message: string }[] = [];
  readonly vocabulary: Vocabulary;

  constructor(vocabulary: Vocabulary) {
    this.vocabulary = vocabulary;
  }

  attempt<T>(path: Path, read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      const key = path.at(-1) ?? '';
      const stray = path[0] === 'keys' && misplaced(key);
      this.mistakes.push({ path, message: stray || (error as Error).message });
      return undefined;
    }
  }

  entries(path: Path, table: unknown): [string, unknown][] {
    if (isTable(table)) return Object.entries(table);
    if (table !== undefined) {
      const advice = path[0] === 'theme' ? ' and under it name = "…"' : '';
      this.mistakes.push({ path, message: `must be a table: write [${path.join('.')}]${advice}` });
    }
    return [];
  }

  /** Reads the options of one table. `inner` names its sub-tables, which are skipped for the caller to read. */
  options<T extends Options>(
    path: Path,
    table: unknown,
    options: T,
    inner: readonly string[] = [],
  ): Values<T> {
    const values: Record<string, unknown> = {};
    for (const [key, value] of this.entries(path, table)) {
      if (inner.includes(key)) continue;
      const read = this.attempt([...path, key], () => {
        const option = Object.hasOwn(options, key) && options[key];
        if (option) return readOption(option, value, this.vocabulary);
        throw new Error(
          misplaced(key) ?? `unknown setting${didYouMean(key, [...Object.keys(options), ...inner])}`,
        );
      });
      if (read !== undefined) values[key] = read;
    }
    return values as Values<T>;
  }
}
