import fc from 'fast-check';
import { expect, test } from 'vitest';
import { continuesAlbum, runAround } from '../../src/model/albums/runs.ts';
import { Entry, UNKNOWN } from '../../src/model/entry.ts';
import { fixedSource, type Item } from '../../src/model/items.ts';
import { bareTrack, type Track } from '../../src/model/track.ts';
import { newList, scrolled, withCursor, withHeaders, withItems } from '../../src/store/ui/list.ts';
import { linesFromTop } from '../../src/store/ui/list-lines.ts';
import { letterSongs, openPlayer } from '../support/player.ts';

function track(file: string, number: number, tags: Record<string, string>): Track {
  const common = Object.fromEntries(Object.entries(tags).map(([tag, value]) => [tag, [value]]));
  return { ...bareTrack(file), number: `${number}`, duration: 60, common };
}

const albumRows = (sizes: number[]) =>
  sizes.flatMap((size, album) =>
    size === 0
      ? UNKNOWN
      : Array.from(
          { length: size },
          (_, at) => new Entry(track(`${album}/${at}`, at + 1, { Album: `${album}` })),
        ),
  );

const queueOf = (rows: Item[]) => withHeaders(newList(fixedSource('queue', 'Queue', []), rows), true);

test('discs, guests and compilations go on; namesakes and other editions do not', () => {
  const goesOn = (a: string, tagsOfA: object, b: string, tagsOfB: object, number = 1) =>
    continuesAlbum(
      track(a, 9, { Album: 'Tide', Artist: 'Marsh', ...tagsOfA }),
      track(b, number, { Album: 'Tide', Artist: 'Marsh', ...tagsOfB }),
    );
  expect(goesOn('t/CD1/a', {}, 't/CD2/b', {})).toBe(true);
  expect(goesOn('1/a', { Album: 'Tide (Disc 1)' }, '2/b', { Album: 'Tide (Disc 2)' })).toBe(true);
  expect(goesOn('t/a', {}, 't/b', { Artist: 'Marsh feat. Oda' }, 10)).toBe(true);
  expect(goesOn('t/a', { Date: '1990' }, 't/b', { Artist: 'Oda', Date: '1971' }, 4)).toBe(true);
  expect(goesOn('t/a', {}, 't/b', { Artist: 'Oda' })).toBe(false);
  expect(goesOn('marsh/a', {}, 'oda/b', { Artist: 'Oda' }, 4)).toBe(false);
  expect(goesOn('flac/a', {}, 'mp3/b', {})).toBe(false);
  expect(goesOn('t/a', {}, 't/b', { Album: 'Ebb' }, 10)).toBe(false);
});

test('through any moves, cuts and resizes the cursor is in view, under its header, and scrolls no more than needed', () => {
  const step = fc.record({
    move: fc.oneof(fc.integer({ min: -2, max: 2 }), fc.integer({ min: -60, max: 60 })),
    cuts: fc.boolean(),
    height: fc.integer({ min: 1, max: 12 }),
  });
  const sizes = fc.array(fc.constantFrom(0, 1, 1, 2, 3, 15), { minLength: 1, maxLength: 20 });
  fc.assert(
    fc.property(sizes, fc.array(step, { maxLength: 20 }), (albums, steps) => {
      let list = queueOf(albumRows(albums));
      for (const { move, cuts, height } of steps) {
        if (cuts && list.items.length > 1) list = withItems(list, list.items.toSpliced(list.cursor, 1));
        const moved = withCursor(list, list.cursor + move);
        list = scrolled(moved, height);
        const { shown, cursor, top } = list;
        const albumAt = (index: number) => (shown[index] as Entry | undefined)?.track.common.Album?.[0];
        const joins = (index: number) =>
          albumAt(index) !== undefined && albumAt(index) === albumAt(index - 1);
        const drawn = (from: number) =>
          shown.slice(from).flatMap((_, offset) => {
            const index = from + offset;
            const isHeaded = joins(index) ? offset === 0 : joins(index + 1);
            return [
              ...(isHeaded && height > 1 ? [{ index, isHeader: true }] : []),
              { index, isHeader: false },
            ];
          });
        const shows = (from: number) =>
          drawn(from)
            .slice(0, height)
            .some(({ index, isHeader }) => index === cursor && !isHeader);
        const lines = linesFromTop(list, height).filter(({ index }) => index < shown.length);
        expect(lines).toEqual(drawn(top).slice(0, height));
        expect(shows(top)).toBe(true);
        if (top > 0) expect(drawn(top - 1).length).toBeGreaterThan(height);
        if (shows(moved.top) && drawn(moved.top).length >= height) expect(top).toBe(moved.top);
        expect(scrolled(list, height)).toBe(list);
      }
    }),
    { seed: 15, numRuns: 100 },
  );
});

test('a jump in one endless album looks at a bounded number of rows, and claims no length', () => {
  const [entry] = albumRows([1]);
  const seen = new Set<string | symbol>();
  const rows = new Proxy(Array<Item>(100_000).fill(entry as Entry), {
    get: (target, key) => seen.add(key) && Reflect.get(target, key),
  });
  const list = scrolled(withCursor(queueOf(rows), 50_000), 20);
  expect(runAround(list.shown, list.top)).toMatchObject({ name: '0', duration: undefined });
  expect(seen.size).toBeLessThan(600);
});

test('headers name albums in the queue and in playlists, and rows work as before', async () => {
  const songs = letterSongs(24).map((song) => ({ ...song, tags: { ...song.tags, Date: '2008' } }));
  Object.assign(songs[1]?.tags ?? {}, { Artist: 'Artist 1 feat. Oda' });
  const t = await openPlayer({
    songs,
    settings: { albumHeaders: true },
    playlists: { Late: ['A.flac', 'C.flac', 'X.flac'] },
  });
  const body = (count: number) =>
    t.emulator
      .lines()
      .slice(3, 3 + count)
      .map((line) => line.trim().replace(/ +/g, ' '));
  expect(body(5)).toEqual([
    'Artist 1 — Album 1 (2008) 10:03',
    '1 A 3:20',
    '2 B Artist 1 feat. Oda 3:21',
    '3 C 3:22',
    'Artist 1 — Album 2 (2008) 10:12',
  ]);
  await t.press('\x1b[<0;8;10M');
  expect(t.cursorLine()).toMatch(/ 5 +E /);
  await t.press('dd');
  expect(body(6).slice(4)).toEqual(['4 Artist 1 D Album 2 3:23', 'Artist 2 — Album 3 (2008) 10:21']);
  await t.resize(36, 24);
  expect(t.screen()).toMatch(/Artist 1 +D /);
  await t.resize(80, 24);
  await t.press('uugg');

  const lastInView = Number.parseInt(body(17).findLast((line) => /^\d/.test(line)) ?? '', 10);
  await t.press('<PgDn>');
  expect(t.cursorLine()).toMatch(new RegExp(` ${lastInView + 1} `));
  await t.press('G');
  expect(body(1)[0]).toMatch(/^Artist \d — Album/);
  await t.send(':3,3');
  expect(body(3)).toEqual(['Artist 1 — Album 1 (2008) 10:03', '2 B Artist 1 feat. Oda 3:21', '▌ 3 C 3:22']);
  await t.press('<Esc>/album:"Album 8"<Enter>');
  expect(body(2)).toEqual(['Artist 4 — Album 8 (2008) 11:06', '22 V 3:41']);

  await t.press('<Esc>4');
  expect(t.screen()).toMatch(/Artist 1 — Album 1 \(2008\) +6:42/);
  await t.press('H');
  expect(t.screen()).not.toContain(' — ');
  await t.press('1gg');
  expect(t.letters()).toMatch(/^A/);
});
