import { parse } from 'smol-toml';
import { isTable } from './values.ts';

export type Path = readonly string[];

const STRING = String.raw`"(?:[^"\\\n]|\\.)*"|'[^'\n]*'`;
const PART = String.raw`(?:[\w-]+|${STRING})`;
const KEY = String.raw`${PART}(?:[ \t]*\.[ \t]*${PART})*`;
const LONG_STRING = String.raw`"""(?:[^\\]|\\[^])*?"{3,5}|'''[^]*?'{3,5}`;
/** Strings and comments are matched only to be stepped over. */
const TOKEN = String.raw`${LONG_STRING}|^[ \t]*\[\[?[ \t]*(?<table>${KEY})[ \t]*\]|^[ \t]*(?<key>${KEY})[ \t]*=|${STRING}|#.*|\n`;

function pathOf(key: string): Path {
  const path: string[] = [];
  for (let node: unknown = parse(`${key} = 0`); isTable(node); node = Object.values(node)[0])
    path.push(...Object.keys(node));
  return path;
}

export function keyText(path: Path): string {
  return path.map((part) => (/^[\w-]+$/.test(part) ? part : JSON.stringify(part))).join('.');
}

/** The TOML parser keeps no positions, so this scans valid TOML for a key's line, or else its table's. */
export function lineFinder(text: string): (path: Path) => number {
  const lines = new Map<string, number>();
  let table: Path = [];
  let line = 1;
  for (const { 0: token, groups = {} } of text.matchAll(new RegExp(TOKEN, 'gm'))) {
    if (groups.table) table = pathOf(groups.table);
    const path = groups.key ? [...table, ...pathOf(groups.key)] : groups.table ? table : [];
    for (let length = path.length; length > 0 && !lines.has(keyText(path.slice(0, length))); length--)
      lines.set(keyText(path.slice(0, length)), line);
    line += token.split('\n').length - 1;
  }
  const find = (path: Path): number =>
    path.length === 0 ? 1 : (lines.get(keyText(path)) ?? find(path.slice(0, -1)));
  return find;
}
