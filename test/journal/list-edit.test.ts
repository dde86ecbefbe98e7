import { utimesSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyChanges, changesBetween } from '../../src/model/change.ts';
import { Entry } from '../../src/model/entry.ts';
import { changesNow } from '../../src/model/list-edit/changes-now.ts';
import { ListEdit, type Way } from '../../src/model/list-edit/list-edit.ts';
import { bareTrack } from '../../src/model/track.ts';
import { listSteps, pathOf, pruneSteps } from '../../src/store/journal/folder.ts';
import { listFrom, saveList } from '../../src/store/journal/saved-list.ts';
import { withoutBreaks } from '../../src/system/stepwise.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

const entry = (file: string, id?: number) => Object.assign(new Entry(bareTrack(file)), { id });
const names = (rows: readonly Entry[]) => rows.map(({ track }) => track.file);

/** A list with repeats, and any other that can be made of some of its rows and two new ones. */
const lists = fc.array(fc.constantFrom('a', 'b', 'c', 'caf\udce9'), { maxLength: 9 }).chain((files) => {
  const rows = files.map(entry);
  return fc.tuple(fc.constant(rows), fc.shuffledSubarray([...rows, entry('a', 20), entry('z', 21)]));
});

/** Applies the edit as another process would, to rows that it has read for itself. */
function fromDisk(
  before: Entry[],
  after: Entry[],
  way: Way,
  now: Entry[],
  isSameRun: boolean,
  isCutOff = false,
) {
  const planned = ListEdit.plan(before, changesBetween(before, after));
  planned.noteIds({ startedAt: 0, queueVersion: 0, newestId: 21 }, false);
  const edit = withoutBreaks(
    listFrom(JSON.parse(JSON.stringify(withoutBreaks(saveList(planned)))), () => undefined),
  );
  const rows = now.map(({ track, id }, index) => entry(track.file, isSameRun ? id : 100 + index));
  const ids = { isSameRun, isRestored: () => false };
  const { changes, left } = changesNow(edit, way, {
    rows,
    isCutOff,
    isRetry: false,
    wants: () => true,
    ids,
    attributesOf: (row) => row,
  });
  return { rows: names(applyChanges(rows, changes)), left };
}

test('any edit of a list with repeats is undone and redone from its record, with the old ids or without', () => {
  fc.assert(
    fc.property(lists, fc.boolean(), ([before, after], isSameRun) => {
      expect(fromDisk(before, after, 'undo', after, isSameRun)).toEqual({ rows: names(before), left: 0 });
      expect(fromDisk(before, after, 'redo', before, isSameRun)).toEqual({ rows: names(after), left: 0 });
    }),
    { seed: 14, numRuns: 1000 },
  );
});

test('a step that was cut off before its first change or after its last goes either way', () => {
  fc.assert(
    fc.property(lists, fc.boolean(), ([before, after], isSameRun) => {
      expect(fromDisk(before, after, 'undo', before, isSameRun, true).rows).toEqual(names(before));
      expect(fromDisk(before, after, 'redo', after, isSameRun, true).rows).toEqual(names(after));
    }),
    { seed: 15, numRuns: 1000 },
  );
});

test('while the ids hold, undo removes no row that another client has added, even of the same song', () => {
  const additions = fc.array(fc.tuple(fc.constantFrom('a', 'z', 'theirs'), fc.nat(12)), { maxLength: 3 });
  fc.assert(
    fc.property(lists, additions, ([before, after], added) => {
      const now = [...after];
      for (const [at, [file, position]] of added.entries()) now.splice(position, 0, entry(file, 30 + at));
      const { rows } = fromDisk(before, after, 'undo', now, true);
      for (const file of ['a', 'z', 'theirs']) {
        const copies = (list: string[]) => list.filter((each) => each === file).length;
        const kept =
          copies(names(before.filter((row) => after.includes(row)))) + copies(added.map(([each]) => each));
        expect(copies(rows)).toBe(Math.max(kept, copies(names(before))));
      }
    }),
    { seed: 16, numRuns: 1000 },
  );
});

test('the oldest steps go when there are too many or they are too large, whatever their dates', async () => {
  const folder = temporaryFolder();
  for (const [order, bytes] of [1, 1, 5, 1, 1].entries()) {
    const path = pathOf({
      folder,
      order,
      id: `${9 - order}-x`,
      status: 'applied',
      scope: 'any',
      removes: false,
      revision: 1,
    });
    writeFileSync(path, 'x'.repeat(bytes));
    utimesSync(path, 9 - order, 9 - order);
  }
  const left = async (maxBytes: number) => {
    await pruneSteps(listSteps(folder).at(-1), { maxFiles: 4, maxBytes });
    return listSteps(folder).map(({ order }) => order);
  };
  expect(await left(99)).toEqual([1, 2, 3, 4]);
  expect(await left(6)).toEqual([3, 4]);
  expect(await left(0)).toEqual([4]);
});
