import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MOST_LINES, parseLyrics } from '../../src/formats/lyrics/lyrics.ts';
import { lyricsTagsInFile } from '../../src/media/lyrics/find-lyrics.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

const timed = (text: string) => parseLyrics(text).map(({ at, text }) => `${at} ${text}`);

test.each([
  [
    'several stamps on a line',
    '[00:09][00:01.5]chorus\r\n[00:05.25] verse',
    ['1.5 chorus', '5.25 verse', '9 chorus'],
  ],
  ['headers and an offset', '[ar:Oda]\n[offset:+500]\n[00:02]a\n[00:00.1]b', ['0 b', '1.5 a']],
  ['a negative offset', '[offset: -1000]\n[00:02]a', ['3 a']],
  ['other spellings of time', '[1:02,5]a\n[01:03:50]b\n[1:00:00.000]c', ['62.5 a', '63.5 b', '3600 c']],
  ['word timing', '[00:01]<00:01.00> one <00:01.50> two', ['1 one two']],
  ['a whole song on one line', '[00:01]a [00:02]b', ['1 a', '2 b']],
  ['a rest and a translation', '[00:01]ja\nyes\n[00:02]', ['1 ja', '1 yes', '2 ']],
  [
    'headers of any name',
    '[lang:eng]\n[hash:9f]\n[ti:A [Live]]\n[by:x][00:01]a\n[Chorus]\n[00:02]b',
    ['1 a', '2 b'],
  ],
  [
    'singers',
    '[00:01]v1:<00:01.00>a\n[00:02] v2: b\n[00:03]F: c\n[00:04]Note: d',
    ['1 a', '2 b', '3 c', '4 Note: d'],
  ],
  [
    'backing vocals',
    '[00:01]a\n[bg: <00:01.50>o<00:01.70>oh]\n[00:02]b [bg:ah]\n[00:03][bg:mm]',
    ['1 a', '1 ooh', '2 b', '2 ah', '3 mm'],
  ],
  [
    'words timed in square brackets',
    '[00:01.00]low [00:01.40]wa[00:01.80]ter[00:02.50]\n[00:03][00:09]salt [00:05]air',
    ['1 low water', '3 salt air', '9 salt air'],
  ],
  [
    'times in milliseconds',
    '{"t":0,"c":[]}\n[1500,900](1500,400,0)low (1900,500,0)tide\n[3000,500]<0,500,0>salt',
    ['1.5 low tide', '3 salt'],
  ],
  ['whole seconds after hours', '[00:00:58]a\n[00:01:04]b\n[00:01:09]c', ['58 a', '64 b', '69 c']],
  ['hundredths after a colon', '[00:10:50]a\n[00:14:00]b\n[01:09:25]c', ['10.5 a', '14 b', '69.25 c']],
  ['attachments', '[00:01]ja\n[00:01][tt]<0,0><90,2>\n[00:01][tr:en]yes', ['1 ja', '1 yes']],
  ['escapes and odd stamps', '[-00:01.00]it&apos;s\n[00:02.00-1]R&B&#33;', ["0 it's", '2 R&B!']],
])('lyrics with %s are read', (_, source, lines) => {
  expect(timed(source)).toEqual(lines);
});

test('plain lyrics keep their verses and their section names', () => {
  const lines = ['[Chorus: both]', 'one', '', 'at [1:00] two'];
  expect(parseLyrics(`\n${lines.join('\n')}\n\n`)).toEqual(lines.map((text) => ({ text })));
});

test('a file of nothing but stamps or of countless lines stays within bounds', () => {
  expect(parseLyrics('[00:01]'.repeat(150_000))).toEqual([]);
  expect(parseLyrics(`${'[00:01]'.repeat(150_000)}la`)).toHaveLength(MOST_LINES);
});

test('any text gives lines that are all timed and in order, or all untimed', () => {
  const piece = fc.oneof(
    fc.constantFrom(
      '[',
      ']',
      ':',
      '.',
      '\n',
      '\r',
      '[00:01]',
      '[99:59.999]',
      '[offset:',
      '-',
      '<0:1>',
      '[ti:x]',
    ),
    fc.nat().map(String),
    fc.string({ unit: 'binary', maxLength: 4 }),
  );
  const holds = (pieces: string[]) => {
    const lines = parseLyrics(pieces.join(''));
    const times = lines.flatMap(({ at }) => at ?? []);
    expect([0, lines.length]).toContain(times.length);
    expect(times).toEqual(times.filter((at) => at >= 0 && at < Infinity).sort((a, b) => a - b));
    expect(lines.filter(({ text }) => /[\r\n]/.test(text))).toEqual([]);
  };
  fc.assert(fc.property(fc.array(piece, { maxLength: 40 }), holds), { seed: 6, numRuns: 2000 });
});

/** Silent MPEG-1 frames of 24 ms each, after an ID3v2.3 tag with a SYLT frame in UTF-16. */
function mp3WithSylt(pieces: Record<number, string>, unit: number, contentType: number) {
  const number = (value: number) => Buffer.from(value.toString(16).padStart(8, '0'), 'hex');
  const string = (text: string) => Buffer.from(`\ufeff${text}\0`, 'utf16le');
  const body = Buffer.concat([
    Buffer.from([1, ...Buffer.from('eng'), unit, contentType]),
    string(''),
    ...Object.entries(pieces).flatMap(([stamp, text]) => [string(text), number(Number(stamp))]),
  ]);
  const tag = Buffer.concat([Buffer.from('SYLT'), number(body.length), Buffer.alloc(2), body]);
  const header = Buffer.from([...Buffer.from('ID3'), 3, 0, 0, 0, 0, tag.length >> 7, tag.length & 127]);
  const silence = Buffer.concat([Buffer.from('fffb9400', 'hex')], 384);
  const path = join(temporaryFolder(), 'song.mp3');
  writeFileSync(path, Buffer.concat([header, tag, ...Array(8).fill(silence)]));
  return path;
}

const TWO_LINES = ['3 low water', '6 ещё'];

test.each([
  ['a line a stamp', { 3000: 'low water', 6000: 'ещё' }, 2, 1, TWO_LINES],
  [
    'breaks before syllables',
    { 3000: 'low', 3400: ' wa', 5900: 'ter', 6000: '\nе', 6200: 'щё' },
    2,
    1,
    TWO_LINES,
  ],
  ['breaks after syllables', { 3000: 'low ', 3400: 'water\r\n', 6000: 'ещё\r\n' }, 2, 1, TWO_LINES],
  ['only pauses', { 3000: 'low ', 3400: 'wa', 3700: 'ter', 6000: 'е', 6200: 'щё' }, 2, 1, TWO_LINES],
  ['times in MPEG frames', { 125: 'low water', 250: 'ещё' }, 1, 1, TWO_LINES],
  ['chords', { 3000: 'Am' }, 2, 5, []],
])('SYLT with %s gives its sung lines', async (_, pieces, unit, contentType, expected) => {
  const [lines] = await lyricsTagsInFile(mp3WithSylt(pieces, unit, contentType));
  expect(lines.map(({ at, text }) => `${at} ${text}`)).toEqual(expected);
});
