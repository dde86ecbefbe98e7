import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseLine } from '../../src/commands/command-line.ts';
import { LineEditor } from '../../src/commands/input/line-editing.ts';
import { COMMANDS } from '../../src/commands/table.ts';
import { seconds, timeSpan } from '../../src/commands/values.ts';
import { UsageError } from '../../src/system/usage-error.ts';

const SEEDED = { seed: 7, numRuns: 1000 };
const piece = fc.oneof(
  fc.constantFrom(' ', ' ', '\t', '\u00a0', '\u2028', '"', '\\', '12', ':', '.', 'h', 'm', 's', '__proto__'),
  fc.string({ unit: 'binary', maxLength: 3 }),
);
const text = fc.array(piece, { maxLength: 8 }).map((pieces) => pieces.join(''));

function unlessRefused<T>(read: () => T) {
  try {
    return read();
  } catch (error) {
    expect(error).toBeInstanceOf(UsageError);
    return undefined;
  }
}

test('any line is refused as a usage error, or read without losing a character and repeated the same', () => {
  const holds = (name: string, rest: string) => {
    const read = unlessRefused(() => parseLine(COMMANDS, `${name} ${rest}`));
    if (!read) return;
    expect(read.command.name).toBe(name);
    expect(read.args.join('').replace(/\s/g, '')).toBe(rest.replace(/\s/g, ''));
    expect(parseLine(COMMANDS, [name, ...read.args].join(' ')).args).toEqual(read.args);
  };
  fc.assert(fc.property(fc.constantFrom(...COMMANDS.map(({ name }) => name)), text, holds), SEEDED);
});

test.each([seconds, timeSpan])('%o gives a usage error or a time that is not negative', (read) => {
  const holds = (typed: string) =>
    void expect(unlessRefused(() => read(typed)) ?? 0).toBeGreaterThanOrEqual(0);
  fc.assert(fc.property(text, holds), SEEDED);
});

test('no typing or editing puts a control character in a prompt, or the caret outside it', () => {
  const key = fc.constantFrom(
    ...'left right home end backspace delete alt-b alt-f alt-d ctrl-u ctrl-k ctrl-w ctrl-y'.split(' '),
  );
  const holds = (steps: [string, string][]) => {
    const editor = new LineEditor();
    let line = { text: '', caret: 0 };
    for (const [typed, pressed] of steps) {
      line = editor.press(editor.insert(line, typed), pressed) ?? line;
      expect(line.text).not.toMatch(/[\p{Cc}\p{Cs}]/u);
      expect(line.caret >= 0 && line.caret <= line.text.length).toBe(true);
    }
  };
  fc.assert(fc.property(fc.array(fc.tuple(text, key)), holds), { ...SEEDED, numRuns: 200 });
});

test('a time too large to be a number is refused', () => {
  expect(() => seconds('9'.repeat(400))).toThrow(UsageError);
});
