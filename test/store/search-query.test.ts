import fc from 'fast-check';
import { expect, test } from 'vitest';
import { indexWords } from '../../src/model/catalogue/word-index.ts';
import { parseQuery } from '../../src/model/query.ts';
import { highlighter } from '../../src/model/search/highlight.ts';
import { Matcher } from '../../src/model/search/matcher.ts';
import { Results } from '../../src/model/search/results.ts';
import { tableOf } from '../../src/store/catalogue/reading.ts';
import { withoutBreaks } from '../../src/system/stepwise.ts';
import { UsageError } from '../../src/system/usage-error.ts';
import { fold } from '../../src/text/fold.ts';
import { awkwardSongs, manySongs, type TestSong } from '../support/songs.ts';

const SEEDED = { seed: 20, numRuns: 500 };

async function searcher(songs: TestSong[]) {
  const page = songs.map(({ tags, ...song }) => ({
    ...song,
    tags: Object.fromEntries(Object.entries(tags).map(([name, value]) => [name, [value].flat()])),
  }));
  const table = await tableOf([page]);
  const matcher = new Matcher(table, withoutBreaks(indexWords(table)));
  return (line: string) => new Results(matcher, matcher.match(parseQuery(line), {}));
}

const secondsAt = (year: number, month: number) => new Date(year, month).getTime() / 1000;
const files = (results: Results) => results.songs().map(({ track }) => track.file);

test.each([
  ['year:1990-1999', { measure: { name: 'year' }, low: 1990, high: 1999 }],
  ['year:1990s', { low: 1990, high: 1999 }],
  ['year:19', { low: 1900, high: 1999 }],
  ['year:1990-1', { low: 1990, high: 1999 }],
  ['year:2010+', { low: 2010, high: 9999 }],
  ['-year:-1970', { negated: true, low: 1, high: 1970 }],
  ['rating:4+', { measure: { name: 'rating' }, low: 8, high: 11 }],
  ['rating:0', { low: 0, high: 1 }],
  ['ALBUMartist:"Marsh Ch', { field: 'AlbumArtist', words: ['marsh', 'ch'] }],
  ['-"a \\"b\\""', { negated: true, field: 'any', text: 'a "b"' }],
  ['time:3:00-5:00', { low: 180, high: 300 }],
  ['time:10m+', { low: 600, high: Number.POSITIVE_INFINITY }],
  ['time:-1h30m', { low: 0, high: 5400 }],
  ['time:3', { low: 180, high: 239 }],
  ['added:2024', { low: secondsAt(2024, 0), high: secondsAt(2025, 0) - 1 }],
  ['added:2023-12-2024-02', { low: secondsAt(2023, 11), high: secondsAt(2024, 2) - 1 }],
  ['added:-2024-02-29', { low: 0, high: secondsAt(2024, 2) - 1 }],
  ['re:mix', { field: 'any', text: 're:mix' }],
  ['Live:', { field: 'any', words: ['live'] }],
])('%s is understood', (line, term) => {
  expect(parseQuery(line).terms).toMatchObject([term]);
});

test.each([
  ['-artsit:x', 'did you mean "artist"'],
  ['year:soon', '"soon" is not a year'],
  ['year:1999-1990', 'backwards'],
  ['rating:9', 'not 0 to 5 stars'],
  ['time:long', '"long" is not a length'],
  ['time:5m-2m', 'backwards'],
  ['added:2023-02-29', 'not an age or a date'],
  ['sort:artist,yaer', 'Cannot sort by "yaer"; did you mean "year"'],
  ['limit:0', 'not a number of songs'],
  ['-limit:3', 'takes no -'],
  ['a || b', 'The | in column 4 needs a word before it'],
  ['a b |', 'The | in column 5 needs a word after it'],
  ['a | artsit:x', 'did you mean "artist"'],
  ['genre: rock', 'needs a value'],
  ['(artist == "a)"', 'lacks a closing'],
  ['a '.repeat(31), 'at most 30 words'],
])('%s is refused with its reason', (line, reason) => {
  expect(() => parseQuery(line)).toThrow(reason);
});

test('no start of a good line is an error while it is being typed', () => {
  for (const line of [
    'artist:"Marsh Choir" -live year:1990-1999 year:1990s year:-2000 rating:4+ rating:1-3 -genre:pop "a \\" b"',
    'genre:jazz|"free jazz"|artist:x a | -b|c time:3:00-15:00 time:1h30m+ time:-2m time:10m-700s sort:artist,-year',
    'added:7d added:2024-05-17 added:2023-2024 added:2023-11-2024-02 added:-2020 sort:random limit:20',
    '((artist == "a)\\"") AND (album != \'b\'))',
  ])
    for (let end = 0; end <= line.length; end++)
      expect(() => parseQuery(line.slice(0, end), true)).not.toThrow();
});

test('any line gives results or a usage error, and highlights that lie in order within the text', async () => {
  const search = await searcher(awkwardSongs);
  const pieces = [
    ...'|,"\\-:()+ \n\0.[*é夜',
    'artist:',
    'year:',
    'rating:',
    'file:',
    'time:',
    'added:',
    'sort:',
    'limit:',
    '19',
    '4',
    'marsh',
    'bjrok',
    'e',
  ];
  const lines = fc.array(
    fc.oneof(
      { weight: 6, arbitrary: fc.constantFrom(...pieces) },
      fc.string({ unit: 'binary', maxLength: 3 }),
    ),
  );
  let answered = 0;
  fc.assert(
    fc.property(lines, (parts) => {
      const line = parts.join('');
      let results: Results;
      try {
        results = search(line);
      } catch (error) {
        expect(error).toBeInstanceOf(UsageError);
        return;
      }
      const query = parseQuery(line);
      expect(query.raw ?? '').not.toMatch(/[\n\0]/);
      answered += Math.sign(results.rows().length);
      const text = `Bjo\u0308rk ß ${line}`;
      const offsets = [0, ...highlighter(query, results.forgiven)(text).flat(), text.length];
      expect(offsets).toEqual(offsets.toSorted((a, b) => a - b));
    }),
    { ...SEEDED, numRuns: 600 },
  );
  expect(answered).toBeGreaterThan(60);
});

test('quoted text finds exactly the songs that a plain scan finds', async () => {
  const songs = manySongs(5000);
  const search = await searcher(songs);
  const texts = songs.map(({ file, tags }) =>
    fold([tags.Artist, tags.Album, tags.Title, tags.Composer, file].join('\n')).replace(/[./]/g, ' '),
  );
  fc.assert(
    fc.property(fc.nat(4999), fc.nat(100), fc.integer({ min: 1, max: 25 }), (song, start, length) => {
      const sought = texts[song]
        .slice(start, start + length)
        .split('\n')[0]
        .trim();
      const expected = songs.filter((_, index) => texts[index].includes(sought)).map(({ file }) => file);
      expect(
        files(search(`"${sought}"`))
          .sort()
          .join(),
      ).toBe(expected.sort().join());
    }),
    { ...SEEDED, numRuns: 60 },
  );
});

test('any one slip in a word is forgiven', async () => {
  const search = await searcher(awkwardSongs);
  const word = 'lamplighters';
  for (let at = 0; at < word.length; at++) {
    const [before, letter, after] = [word.slice(0, at), word[at], word.slice(at + 1)];
    for (const slip of [
      after,
      `x${after}`,
      `x${letter}${after}`,
      after.slice(0, 1) + letter + after.slice(1),
    ])
      expect(files(search(`ferry ${before}${slip}`)), before + slip).toEqual([
        'hits/The Lamplighters/01.flac',
      ]);
  }
  expect(search('lampxxghters').total).toBe(0);
});

test('whole words come before starts, insides and file names, and a known word draws no typos', async () => {
  const titled = (Title: string, file = Title) => ({ file, tags: { Title } });
  const search = await searcher([
    titled('Tile'),
    titled('Other', 'tide'),
    ...['Riptide', 'Tides', 'The Tide Is Out', 'Tide'].map((title) => titled(title)),
  ]);
  expect(files(search('tide'))).toEqual(['Tide', 'The Tide Is Out', 'Tides', 'Riptide', 'tide']);
});

test('a highlight covers a letter together with its accent', () => {
  expect(highlighter(parseQuery('bjo strasse'), new Set())('Straße Bjo\u0308rk')).toEqual([
    [0, 6],
    [7, 11],
  ]);
});
