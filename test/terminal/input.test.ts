import fc from 'fast-check';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { InputDecoder, type InputEvent, MAX_TEXT } from '../../src/terminal/input.ts';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

/** A number is a pause of that many milliseconds. */
function decode(...steps: (string | Buffer | number)[]) {
  const events: InputEvent[] = [];
  const decoder = new InputDecoder((batch) => events.push(...batch));
  for (const step of steps) {
    if (typeof step === 'number') vi.advanceTimersByTime(step);
    else decoder.push(Buffer.from(step));
  }
  return events;
}

const names = (...steps: (string | number)[]) =>
  decode(...steps).map((event) => (event.type === 'key' ? event.key : event.type));

const KEYS = Object.entries({
  G: 'G',
  ж: 'ж',
  '🎵': '🎵',
  ' ': 'space',
  '\r': 'enter',
  '\t': 'tab',
  '\x7f': 'backspace',
  '\x15': 'ctrl-u',
  '\0': 'ctrl-space',
  '\x1bb': 'alt-b',
  '\x1b\x7f': 'alt-backspace',
  '\x1b\x01': 'ctrl-alt-a',
  '\x1b[A': 'up',
  '\x1bOB': 'down',
  '\x1b[1;5D': 'ctrl-left',
  '\x1b[1;8C': 'ctrl-alt-shift-right',
  '\x1b[Z': 'shift-tab',
  '\x1b[1~': 'home',
  '\x1b[F': 'end',
  '\x1b[3~': 'delete',
  '\x1b[3$': 'shift-delete',
  '\x1b[6~': 'pagedown',
  '\x1bOP': 'f1',
  '\x1b[[B': 'f2',
  '\x1b[24~': 'f12',
  '\x1b[97;5u': 'ctrl-a',
  '\x1b[27;2;13~': 'shift-enter',
});
const REPLIES = [
  '\x1b[?62;4c',
  '\x1b[12;40R',
  '\x1b[?2026;2$y',
  '\x1b_Gi=1;OK\x1b\\',
  '\x1bP>|foot\x1b\\',
  '\x1b]11;rgb:0/0/0\x07',
];

test.each(KEYS)('%j is the key %s', (bytes, key) => expect(names(bytes)).toEqual([key]));

test.each(REPLIES)('%j is a reply', (sequence) =>
  expect(decode(sequence)).toEqual([{ type: 'reply', sequence }]),
);

test('only keys that type something have text', () => {
  expect(decode('j \r\x1bj').map((event) => 'text' in event && event.text)).toEqual(['j', ' ', false, false]);
});

test('keys in one packet arrive apart, in one call', () => {
  const emit = vi.fn();
  new InputDecoder(emit).push(Buffer.from('jjjd'));
  expect(emit.mock.calls).toMatchObject([[[{ key: 'j' }, { key: 'j' }, { key: 'j' }, { key: 'd' }]]]);
});

test('mouse reports have a button and a position from zero', () => {
  expect(decode('\x1b[<2;3;4M\x1b[<32;3;4M\x1b[<0;3;4m\x1b[<64;1;1M\x1b[<65;1;1M\x1b[M d!')).toMatchObject([
    { type: 'mouse', action: 'press', button: 2, x: 2, y: 3 },
    { action: 'drag', button: 0 },
    { action: 'release' },
    { action: 'wheel-up' },
    { action: 'wheel-down' },
  ]);
});

test('a paste is text, whatever it holds', () => {
  expect(decode('\x1b[200~d\rq', 1000, '\x1b[A\x1b[201~')).toEqual([{ type: 'paste', text: 'd\nq\x1b[A' }]);
});

test('Esc alone is a key after a short wait', () => {
  expect(names('\x1b')).toEqual([]);
  expect(names('\x1b', 50, 'j')).toEqual(['esc', 'j']);
  expect(names('\x1b\x1b', 50, '[')).toEqual(['esc', 'esc', '[']);
});

test('the late rest of a sequence is not read as keys', () => {
  expect(names('\x1b', 300, '[A')).toEqual(['esc', 'up']);
  expect(names('\x1b[', 300, 'D')).toEqual(['left']);
  expect(names('\x1b[1;', 3000, '5D')).toEqual(['ctrl-left']);
  expect(names('\x1b_Gi=1;', 3000, 'OK\x1b\\j')).toEqual(['reply', 'j']);
});

test('something that never ends does not swallow the keyboard', () => {
  expect(names('\x1bP', 600, 'j')).toEqual(['alt-P', 'j']);
  expect(names('\x1b]11;', '\x03')).toEqual(['ctrl-c']);
  expect(names('\x1b[200~abc', 6000, 'q')).toEqual(['paste', 'q']);
});

test('a huge paste, reply or sequence is bounded and leaks no keys', () => {
  const flood = Array(40).fill('1'.repeat(65_536));
  const events = decode('\x1b[200~', ...flood, '\x1b[201~\x1b_', ...flood, '\x1b\\\x1b[', ...flood, 'cj');
  expect(events.map(({ type }) => type)).toEqual(['paste', 'reply', 'reply', 'key']);
  for (const event of events) expect(JSON.stringify(event).length).toBeLessThan(MAX_TEXT + 100);
});

test('how bytes are split into packets makes no difference', () => {
  const whole = fc.constantFrom(
    ...KEYS.map(([bytes]) => bytes),
    ...REPLIES,
    '\x1b[200~ж\x1b[2\x1b[201~',
    '\x1b[<0;9;9M',
  );
  const junk = fc.constantFrom('\x1b', '[', 'O', '1', ';', '~', '_', '\\', '\x07', 'M');
  fc.assert(
    fc.property(fc.array(fc.oneof(whole, junk)), (parts) => {
      const bytes = Buffer.from(parts.join(''));
      expect(decode(...[...bytes].map((byte) => Buffer.of(byte)))).toEqual(decode(bytes));
    }),
    { seed: 2, numRuns: 1000 },
  );
});
