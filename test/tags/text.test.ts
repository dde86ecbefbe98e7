import { expect, test } from 'vitest';
import { keepingTotal, type TaggedFile, type Wanted } from '../../src/model/tags/edit.ts';
import { pathReader } from '../../src/model/tags/from-names.ts';
import { toEditableTag, typedValues } from '../../src/model/tags/names.ts';
import { Sheet } from '../../src/model/tags/sheet.ts';

const tagged = (file: string, tags: Wanted): TaggedFile => ({
  file,
  kind: 'FLAC',
  tags: Object.fromEntries(Object.entries(tags).map(([tag, values]) => [tag, { values }])),
});
const shared = { Album: ['Tide'], Genre: ['Folk', 'Rock'] };
const sheet = new Sheet([
  tagged('a/1  x.flac', { ...shared, Title: ['"Ebb" #1 '], Artist: ['Marsh'], Date: ['c. 1970'] }),
  tagged('a/2\n[1].flac', { ...shared, Title: ['Flood\x1b[2J'], Artist: ['Oda'], Comment: ['one\r\ntwo'] }),
]);
const changes = (edit: (text: string) => string) =>
  sheet
    .edits(edit(sheet.text))
    .flatMap(({ file, changes }) => changes.map(({ tag, to }) => `${file[2]} ${tag}=${to.values.join('|')}`));

test('the sheet has what the songs share once, and is no change as any editor saves it', () => {
  expect(sheet.text).toContain(
    '[All 2 songs]\nAlbum: Tide\nGenre: Folk\nGenre: Rock\n\n[1] a/1  x.flac\nTitle:',
  );
  expect(sheet.text).not.toMatch(/[\x1b\r]/);
  expect(changes((text) => text)).toEqual([]);
  expect(changes((text) => text.replace(/ *\n/g, '\r\n'))).toEqual([]);
  expect(changes(() => '')).toEqual([]);
  expect(changes((text) => text.replace(/\[1\] a.*?\n\n/s, '').replace(/\[All.*?\n\n/s, ''))).toEqual([]);
});

test('lines can be changed, added and deleted, for all songs or for one', () => {
  const replacing = (old: string, fresh: string) => changes((text) => text.replace(old, fresh));
  expect(replacing('Tide', 'Tides: II')).toEqual(['1 Album=Tides: II', '2 Album=Tides: II']);
  expect(replacing('Genre: Folk\n', '')).toEqual(['1 Genre=Rock', '2 Genre=Rock']);
  expect(replacing('Artist: Oda', 'artist:Oda\n album artist : Various\nArtist: Pell')).toEqual([
    '2 Artist=Oda|Pell',
    '2 AlbumArtist=Various',
  ]);
  expect(replacing('Artist: Oda', 'Album:\nYear: 1999-05-06')).toEqual([
    '2 Artist=',
    '2 Album=',
    '2 Date=1999-05-06',
  ]);
  expect(replacing('Album: Tide', 'Album: Tide\nArtist: Marsh')).toEqual(['2 Artist=Marsh']);
  expect(replacing('two', 'three')).toEqual(['2 Comment=one\nthree']);
  expect(
    changes((text) =>
      text.replace('Tide', 'All\nArtist: All').replace('Artist: Oda', 'Artist: Own\nAlbum: Tide'),
    ),
  ).toEqual(['1 Artist=All', '1 Album=All', '2 Artist=Own']);
});

test.each([
  ['Album: Tide', 'Album Tide', 'Line 6: "Album Tide" is not "Tag: value"'],
  ['Album: Tide', 'Albun: Tide', 'did you mean "album"?'],
  ['a/1  x', 'a/renamed', 'Line 10: the heading was changed'],
  ['[2] a/2 [1].flac\n', '', 'A song has one Title'],
  ['[2] a/2 [1].flac', '[1] a/1 x.flac', 'twice'],
  ['[All 2 songs]\n', '', 'before the first heading'],
  ['c. 1970', '1970-13-01', 'is not a date'],
  ['Track: ', 'Track: three', 'is not a track number'],
  ['Marsh', 'Mar\0sh', 'control character'],
])('with %j made %j the sheet is refused', (old, fresh, problem) => {
  expect(() => changes((text) => text.replace(old, fresh))).toThrow(problem);
});

test('typed values part at semicolons only where they are names, and numbers keep their totals', () => {
  expect(typedValues('Artist', 'AC/DC; A\\; B ;')).toEqual(['AC/DC', 'A; B']);
  expect(typedValues('Title', 'One; Two')).toEqual(['One; Two']);
  expect(() => typedValues('Album', ' ')).toThrow('"untag album" removes it');
  expect(toEditableTag('album-artist')).toBe('AlbumArtist');
  const numbered = (old: string, fresh: string) =>
    keepingTotal(tagged('a', { Track: [old] }), { Track: [fresh] }).Track?.[0];
  expect([
    numbered('03/12', '3'),
    numbered('3/12', '4'),
    numbered('3/12', '13'),
    numbered('A1', '1'),
  ]).toEqual(['03/12', '4/12', '13', '1']);
});

test('a pattern reads tags from the end of a path', () => {
  const read = pathReader('%artist%/%date% - %album%/%track%. %title%');
  expect(read('Rock/R.E.M.I./1999 - A - B/07. Mr. X (live).flac')).toEqual({
    Artist: ['R.E.M.I.'],
    Date: ['1999'],
    Album: ['A - B'],
    Track: ['7'],
    Title: ['Mr. X (live)'],
  });
  expect(read('A/1999 - B/07 C.flac')).toBeUndefined();
  expect(read('A/1999 - B/07. caf\udce9.flac')).toBeUndefined();
  expect(pathReader('%title% [*].mp3')('a/Song [x1].opus')).toEqual({ Title: ['Song'] });
  expect(() => pathReader('%a - %t')).toThrow('names no tag');
  expect(() => pathReader('%titel%')).toThrow('did you mean "title"?');
});
