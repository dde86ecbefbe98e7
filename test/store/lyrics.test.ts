import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MOST_LINES, parseLyrics } from '../../src/store/lyrics/lyrics.ts';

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
