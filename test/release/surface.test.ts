import { expect, test } from 'vitest';
import { read } from './built.ts';
import { commandLineNames } from './surface/command-line.ts';
import { configNames, playerCommandNames } from './surface/config.ts';
import { hookNames } from './surface/hooks.ts';
import { exportNames, memberNames } from './surface/library.ts';
import { formatNames, jsonNames } from './surface/output.ts';

const LIST = 'fixtures/release/surface.json';
const PARTS: Record<string, () => Promise<string[]>> = {
  exports: exportNames,
  members: memberNames,
  'command line': commandLineNames,
  'player commands': playerCommandNames,
  config: configNames,
  hooks: hookNames,
  format: formatNames,
  json: jsonNames,
};
const listed: Record<string, string[]> = JSON.parse(read(LIST));

const lacking = (names: string[], others: string[]) =>
  [...new Set(names)].filter((name) => !others.includes(name)).sort();

test.each(Object.keys({ ...listed, ...PARTS }))(
  '%s: the built program has just what is listed',
  async (part) => {
    const [promised, found] = [listed[part] ?? [], await PARTS[part]()];
    expect
      .soft(
        lacking(promised, found),
        `These are gone, and users rely on them. Bring them back: ${LIST} may only grow`,
      )
      .toEqual([]);
    expect
      .soft(
        lacking(found, promised),
        `These are new. If they are meant to be public for good, add them to "${part}" in ${LIST}`,
      )
      .toEqual([]);
  },
);
