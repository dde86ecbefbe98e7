import { writeName } from '../../model/catalogue/packed.ts';
import type { SongTable } from '../../model/catalogue/song-table.ts';
import { randomBelow } from '../../model/orders.ts';
import { Filter, type TagName } from '../../mpd/index.ts';

/** A condition that both MPD and we can test on every song. If the tallies differ, so do the songs. */
export interface Probe {
  readonly filters: readonly Filter[];
  /** Gives the test for the rows of a table. */
  over(table: SongTable, mounts: readonly string[]): (row: number) => boolean;
}

/** The file's name, or a tag followed by those that the server falls back on. */
export type Field = 'file' | readonly [TagName, ...TagName[]];

export const EVERY_SONG: Probe = { filters: [], over: () => () => true };

export function modifiedSince(seconds: number): Probe {
  return {
    filters: [Filter.modifiedSince(new Date(seconds * 1000))],
    over: (table) => (row) => (table.columns.modified[row] as number) >= seconds,
  };
}

/** A random half of the bytes that text can hold, as a table and as a class of a regular expression. */
function randomBytes(): { has: Uint8Array; pattern: string } {
  const has = Uint8Array.from({ length: 256 }, (_, byte) => (byte < 32 ? 0 : randomBelow(2)));
  const spelt = (byte: number): string =>
    /\w/.test(String.fromCharCode(byte)) ? String.fromCharCode(byte) : `\\x${byte.toString(16)}`;
  let pattern = '';
  for (let first = 0; first < has.length; first++) {
    if (!has[first]) continue;
    let last = first;
    while (has[last + 1]) last++;
    pattern += spelt(first) + (last > first + 1 ? '-' : '') + (last > first ? spelt(last) : '');
    first = last;
  }
  return { has, pattern: `[${pattern}]` };
}

/** MPD's filters see a mounted song's path without the mount point. */
function pathInMount(file: string, mounts: readonly string[]): string {
  const mount = mounts.find((path) => file.startsWith(`${path}/`));
  return mount === undefined ? file : file.slice(mount.length + 1);
}

function testOf(
  field: Exclude<Field, 'file'>,
  table: SongTable,
  matches: (text: string) => boolean,
): (row: number) => boolean {
  const valuesOf = table.valuesOf(field);
  let [latest, answer] = [[] as readonly string[], false];
  return (row) => {
    const values = valuesOf(row);
    if (values !== latest) answer = values.some(matches);
    latest = values;
    return answer;
  };
}

/**
 * One random bit of a hash, which MPD computes as a regular expression over bytes: whether the number of places
 * where a byte of one set stands before a byte of another, or before the end, leaves a remainder of 1.
 * A change to the text flips it about four times in ten.
 */
export function hashBit(field: Field): Probe {
  const [first, second, divisor] = [randomBytes(), randomBytes(), 2 + randomBelow(2)];
  const place = `(?<p>(?>.*?${first.pattern}(?=${second.pattern}|$)))`;
  let bytes = Buffer.alloc(0);
  const matches = (text: string): boolean => {
    if (bytes.length < 3 * text.length) bytes = Buffer.alloc(6 * text.length);
    const length = writeName(text, bytes);
    let places = 0;
    for (let at = 0; at < length; at++) {
      const follows = at + 1 === length ? 1 : (second.has[bytes[at + 1] as number] as number);
      places += (first.has[bytes[at] as number] as number) & follows;
    }
    return places % divisor === 1;
  };
  return {
    filters: [Filter.regex(field === 'file' ? field : field[0], `^${place}(?:(?&p){${divisor}})*+(?!(?&p))`)],
    over: (table, mounts) =>
      field === 'file'
        ? (row) => matches(pathInMount(table.file(row), mounts))
        : testOf(field, table, matches),
  };
}

export function hasTag(field: Exclude<Field, 'file'>): Probe {
  return { filters: [Filter.regex(field[0], '.')], over: (table) => testOf(field, table, () => true) };
}
