import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

const SOURCE = join(import.meta.dirname, '../../src');
const FILES = readdirSync(SOURCE, { recursive: true, encoding: 'utf8' }).filter((path) =>
  /\.tsx?$/.test(path),
);

const holding = (pattern: RegExp, outside: RegExp) =>
  FILES.filter((path) => !outside.test(path) && pattern.test(readFileSync(join(SOURCE, path), 'utf8')));

test('no folder has more than 20 loose files', () => {
  const folders = FILES.map(dirname);
  expect(folders).toContain('model');
  expect(
    [...new Set(folders)].filter((folder) => folders.filter((each) => each === folder).length > 20),
  ).toEqual([]);
});

test('only the backend and the library know of Mopidy or of versions', () => {
  expect(holding(/mopidy|\.atLeast\(/i, /^(mpd|backend)\//)).toEqual([]);
});

test('only the store sets its state', () => {
  expect(holding(/\.setState\(/, /^store\//)).toEqual([]);
});
