import { readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { type FolderLimits, pruneAround } from '../../src/system/prune.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

/** Files of ten bytes, each with its age in seconds. `new` is the one that has just been written. */
async function left(ages: Record<string, number>, limits: FolderLimits) {
  const folder = temporaryFolder();
  for (const [name, age] of Object.entries({ ...ages, new: 0 })) {
    const time = Date.now() / 1000 - age;
    writeFileSync(join(folder, name), '0123456789');
    utimesSync(join(folder, name), time, time);
  }
  await pruneAround(join(folder, 'new'), limits);
  return readdirSync(folder).sort().join(' ');
}

test('the oldest files go, by number or by size', async () => {
  const ages = { a: 30, b: 10, c: 20 };
  expect(await left(ages, { maxFiles: 3 })).toBe('b c new');
  expect(await left(ages, { maxFiles: 9, maxBytes: 25 })).toBe('b new');
  expect(await left(ages, { maxFiles: 4, spareFiles: 1 })).toBe('a b c new');
  expect(await left(ages, { maxFiles: 3, spareFiles: 1 })).toBe('b new');
});

test("the new file stays whatever the others' dates, and so does a draft that is still growing", async () => {
  expect(await left({ future: -500, 'busy.tmp': 1, 'left.tmp': 500 }, { maxFiles: 1 })).toBe('busy.tmp new');
});
