import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Screen } from '../../src/terminal/screen.ts';
import { paint } from '../../src/terminal/style.ts';
import type { Style } from '../../src/text/style.ts';
import { cellWidth } from '../../src/text/width.ts';
import { createEmulator } from '../support/emulator.ts';
import { listLines } from './list.tsx';

const NO_WRAP = '\x1b[?7l';

/** Checks after each frame that the screen looks as if that frame alone had been printed. Returns the outputs. */
async function play(columns: number, rows: number, frames: string[][]) {
  const screen = new Screen({ columns, rows });
  const actual = createEmulator(columns, rows);
  const expected = createEmulator(columns, rows);
  const outputs = [];
  for (const lines of frames) {
    const output = screen.update(lines.join('\n'));
    outputs.push(output);
    await Promise.all([actual.write(NO_WRAP + output), expected.write(`\x1b[2J\x1b[H${lines.join('\r\n')}`)]);
    expect(actual.appearance()).toEqual(expected.appearance());
  }
  return outputs;
}

describe('at 120×40', () => {
  test.each([
    ['an equal frame', {}, {}, 0],
    ['moving the cursor', { cursor: 5 }, { cursor: 6 }, 260],
    ['scrolling down', { top: 10, cursor: 43 }, { top: 11, cursor: 44 }, 260],
    ['scrolling up', { top: 11, cursor: 11 }, { top: 10, cursor: 10 }, 260],
    ['scrolling under a centred cursor', { top: 10, cursor: 27 }, { top: 11, cursor: 28 }, 400],
    ['a cut that renumbers the rows below', { cursor: 5 }, { cursor: 5, cutSong: 5 }, 500],
    ['a tick of the clock', { elapsed: 102 }, { elapsed: 103 }, 10],
  ])('%s stays within its budget of bytes', async (_name, from, to, budget) => {
    const [, output = ''] = await play(120, 40, [listLines(from), listLines(to)]);
    expect(Buffer.byteLength(output)).toBeLessThanOrEqual(budget);
  });
});

test('any run of frames ends up on screen exactly', async () => {
  const style = fc.constantFrom<Style>(
    {},
    {},
    { bold: true },
    { dim: true, color: 'cyan' },
    { bold: true, dim: true, italic: true },
    { inverse: true },
    { underline: true, color: '#102030' },
    { background: '200', color: 'brightRed' },
  );
  const unit = fc.constantFrom('a', 'bcdefg', ' ', ' '.repeat(11), '━', '夜', 'ツ', 'e\u0301', '🎵');
  const line = fc.array(fc.tuple(style, fc.string({ unit, maxLength: 4 })), { maxLength: 8 }).map((spans) => {
    let used = 0;
    const fitting = spans.filter(([, text]) => {
      used += cellWidth(text);
      return used <= 30;
    });
    return fitting.map(([look, text]) => paint(look, text)).join('');
  });
  const edit = fc.tuple(fc.nat(7), fc.nat(3), fc.array(line, { maxLength: 3 }));
  await fc.assert(
    fc.asyncProperty(
      fc.array(line, { minLength: 12 }),
      fc.array(edit, { minLength: 3 }),
      async (first, edits) => {
        const frames = [first];
        for (const [at, removed, added] of edits) frames.push(frames.at(-1).toSpliced(at, removed, ...added));
        await play(
          30,
          8,
          frames.map((lines) => lines.slice(0, 8)),
        );
      },
    ),
    { seed: 3, numRuns: 80 },
  );
}, 60_000);

test('what lies outside the screen is dropped, also half a wide character', async () => {
  const emulator = createEmulator(4, 2);
  await emulator.write(NO_WRAP + new Screen({ columns: 4, rows: 2 }).update('abcdef\nabc夜\nthird'));
  expect(emulator.lines()).toEqual(['abcd', 'abc']);
});

test('only styles pass from a frame to the terminal', () => {
  const output = new Screen({ columns: 20, rows: 1 }).update('a\x1b[5Ab\x1b]52;c;eA==\x07c\x07\x9bd');
  expect(output).toBe('\x1b[m\x1b[H\x1b[2Jabcd');
});

test.each(['clusters', '11', '6'] as const)(
  'columns stay aligned where emoji are measured by %s',
  async (widths) => {
    const screen = new Screen({ columns: 20, rows: 1 });
    const emulator = createEmulator(20, 1, widths);
    for (const start of ['xxxx', '👩‍🎤 a', '❤️ b', '👩‍👩‍👧‍👦  ', '🎵 c', 'yyyy']) {
      await emulator.write(NO_WRAP + screen.update(`${start}   |end`));
      expect(emulator.cell(7, 0).text).toBe('|');
      expect(emulator.text().includes('x')).toBe(start === 'xxxx');
    }
    expect(emulator.text()).toBe('yyyy   |end');
  },
);

test('styles give the colours that they name, and an unknown colour is an error', async () => {
  const emulator = createEmulator(4, 1);
  await emulator.write(
    `${paint({ color: 'brightBlack', background: '#0a0b0c' }, 'a')}${paint({ color: '99' }, 'b')}c`,
  );
  expect([0, 1, 2].map((x) => emulator.cell(x, 0))).toMatchObject([
    { color: 8, background: '#0a0b0c' },
    { color: 99, background: undefined },
    { color: undefined },
  ]);
  expect(() => paint({ color: '256' }, 'a')).toThrow('"256" is not a colour');
});
