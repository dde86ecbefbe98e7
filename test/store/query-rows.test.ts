import fc from 'fast-check';
import { expect, test } from 'vitest';
import { indexWords } from '../../src/model/catalogue/word-index.ts';
import { fixedSource, type Item, type SongItem, songItem, toSongItem } from '../../src/model/items.ts';
import { leading, sorted } from '../../src/model/orders.ts';
import { selectSongs } from '../../src/model/search/select.ts';
import { UNLOADED } from '../../src/model/track.ts';
import type { Song } from '../../src/mpd/index.ts';
import { tableOf } from '../../src/store/catalogue/reading.ts';
import { searchOnce } from '../../src/store/search/asking.ts';
import { completeQuery } from '../../src/store/search/completion.ts';
import { type List, newList, withFilter, withItems } from '../../src/store/ui/list.ts';
import { withoutBreaks } from '../../src/system/stepwise.ts';

function song(Title: string, Artist: string, Genre: string, year: string, duration: number, more = {}): Song {
  const tags = { Title: [Title], Artist: [Artist], Genre: [Genre], Date: [year] };
  return { file: `shelf/${Genre}/${Title}.flac`, duration, tags, lastModified: new Date(2020, 5), ...more };
}

const songs = [
  song('Tide', 'Marsh Choir', 'Jazz', '1994', 200.7, { added: new Date(2024, 4, 9) }),
  song('Ferry (Live)', 'R.E.M.', 'Folk', '1989', 90, { added: new Date() }),
  song('Re:Mix', 'Björk', 'Free Jazz', '2010', 700),
  song('Night Ferry', 'Marsh Choir', 'Rock', '1999', 300.4),
];
const table = await tableOf([songs]);
const contents = { table, words: withoutBreaks(indexWords(table)) };
const library = { catalogue: { soon: async () => contents, atHand: async () => contents } } as never;
const scores = async () =>
  new Map([
    [songs[3].file, 9],
    [songs[1].file, 4],
  ]);
const session = { stickers: { readTyped: scores } };
const copies = songs.map(toSongItem);
const listed = songs.map((_, row) => songItem(table.listed(row)));
const initials = (rows: readonly Item[]) => rows.map((row) => (row as SongItem).track.title?.[0]).join('');
const listOf = (rows: readonly Item[]) => newList(fixedSource('rows', 'Rows', rows), rows);
const shown = (list: List) => initials(list.shown);

test.each([
  ['genre:jazz', 'TR'],
  ['genre:"free jazz"|folk', 'FR'],
  ['-genre:jazz|folk', 'N'],
  ['genre:rock|artist:bjork', 'RN'],
  ['marsh tide | live', 'TF'],
  ['ferry -live', 'N'],
  ['"night ferry"', 'N'],
  ['"ferry night"', ''],
  ['artist:rem', 'F'],
  ['title:marsh', ''],
  ['file:folk/fer', 'F'],
  ['re:mix', 'R'],
  ['year:1990s', 'TN'],
  ['time:3:20-5:00', 'TN'],
  ['time:10m+|-2m', 'FR'],
  ['added:7d', 'F'],
  ['added:2024-05', 'T'],
  ['added:2020', 'RN'],
  ['rating:4+', 'N'],
  ['rating:0', 'TR'],
  ['sort:-time limit:3', 'RNT'],
  ['sort:artist,-year', 'RNTF'],
  ['sort:-rating sort:title', 'NFRT'],
  ['sort:-added limit:2', 'FT'],
])('%s means the same in a list, in a long queue and in Search', async (line, expected) => {
  expect(initials(await selectSongs(session, line, copies))).toBe(expected);
  expect(initials(await selectSongs(session, line, listed))).toBe(expected);
  const found = initials(await searchOnce(library, line, scores));
  const inOrder = (text: string) => (line.includes('sort:') ? text : [...text].sort().join(''));
  expect(inOrder(found)).toBe(inOrder(expected));
});

test.each([
  ['erry', 'FN'],
  ['jörk', 'R'],
  ['frery', ''],
  ['shelf', ''],
  ['(live', 'F'],
  ['.', 'F'],
  ['re:', 'R'],
])('in a list the plain word %s is a substring, without typos or paths', (line, expected) => {
  for (const rows of [copies, listed]) expect(shown(withFilter(listOf(rows), line))).toBe(expected);
});

test.each([
  [' ', 'nothing to search for'],
  ['artsit:marsh', 'did you mean "artist"'],
  ['comment:x', 'only in Search'],
  ['(artist == "x")', 'only in Search'],
])('"%s" selects nothing and says why', (line, reason) => {
  expect(() => selectSongs(session, line, copies)).toThrow(reason);
});

test('no start of a good filter empties the list', () => {
  const line = 'genre:jazz|folk time:1:00-15:00 added:2020+ | year:1999 sort:-time limit:20';
  for (let end = 0; end <= line.length; end++)
    expect(shown(withFilter(listOf(copies), line.slice(0, end), {}, true)), line.slice(0, end)).not.toBe('');
});

test('a limit keeps the rows in their order, and an edit brings no others in', () => {
  const list = withFilter(listOf(copies), 'sort:-time limit:2');
  expect(shown(list)).toBe('RN');
  const cut = withItems(list, copies.toSpliced(2, 1));
  expect(shown(cut)).toBe('N');
  expect(shown(withItems(cut, copies))).toBe('RN');
});

test('a song whose tags have not arrived matches no exclusion', () => {
  expect(withFilter(listOf([songItem(UNLOADED), copies[0]]), '-live').shown).toEqual([copies[0]]);
});

test('rows that are not songs go by what they show', () => {
  const rows: Item[] = ['Thaw 1994', 'Estuary 2008'].map((label) => ({ kind: 'line', key: label, label }));
  for (const line of ['album:thaw', 'year:1990s', '-estuary', 'thaw|ice'])
    expect(withFilter(listOf(rows), line).shown, line).toEqual([rows[0]]);
  expect(() => withFilter(listOf(rows), 'time:3m')).toThrow('time: is for songs');
});

test('the leading songs are those that sorting puts first', () => {
  fc.assert(
    fc.property(fc.array(fc.nat(5), { maxLength: 40 }), fc.integer({ min: 1, max: 45 }), (lengths, most) => {
      const rows = lengths.map((duration, index) => toSongItem({ file: `${index}`, duration, tags: {} }));
      const first = sorted(rows, [{ field: 'duration' }]).slice(0, most);
      expect(withoutBreaks(leading(rows, [{ field: 'duration' }], most))).toEqual(
        rows.filter((row) => first.includes(row)),
      );
    }),
    { seed: 14, numRuns: 200 },
  );
});

test.each([false, true])('so are those of a long list, descending: %s', (descending) => {
  const rows = Array.from({ length: 5000 }, (_, index) =>
    toSongItem({ file: `${(index * 7) % 5000}`, tags: index % 9 ? { Genre: [`${index % 700}`] } : {} }),
  );
  const keys = [{ field: 'Genre', descending }, { field: 'file' }] as const;
  const first = new Set(sorted(rows, keys).slice(0, 20));
  expect(withoutBreaks(leading(rows, keys, 20))).toEqual(rows.filter((row) => first.has(row)));
});

test.each([
  ['tide -gen', ['tide -genre:']],
  ['genre:j', ['genre:Jazz', 'genre:"Free Jazz"']],
  ['genre:jazz|ro', ['genre:jazz|Rock']],
  ['a | artist:"marsh c', ['a | artist:"Marsh Choir"']],
  ['genre:jazz artist:bjo', ['genre:jazz artist:Björk']],
  ['sort:artist,-ra', ['sort:artist,-rating', 'sort:artist,-random']],
  ['added:', ['added:7d', 'added:2024', 'added:2024-05']],
  ['genre:jazz ', []],
  ['ferry', []],
])('"%s" is completed', async (line, lines) => {
  expect((await completeQuery(library, line)).map((found) => found.line)).toEqual(lines);
});
