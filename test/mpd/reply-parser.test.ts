import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LIMITS, MpdProtocolError } from '../../src/mpd/index.ts';
import { ReplyParser } from '../../src/mpd/wire/reply-parser.ts';

function parse(packets: Buffer[], expectsBinary = true) {
  const seen: unknown[] = [];
  const parser = new ReplyParser({
    field: (key, value) => seen.push([key, value]),
    expectsBinary: () => expectsBinary,
    binary: (data) => seen.push(data),
    listOk: () => seen.push('list_OK'),
    end: (ack) => seen.push(ack ?? 'OK'),
  });
  for (const packet of packets) parser.push(packet);
  return seen;
}

function split(bytes: Buffer, cuts: number[]) {
  const edges = [0, ...cuts.map((cut) => cut % (bytes.length + 1)).sort((a, b) => a - b), bytes.length];
  return edges.slice(1).map((end, index) => bytes.subarray(edges[index], end));
}

const text = fc.oneof(
  fc.string({ unit: 'binary' }).map((value) => value.replaceAll('\n', '')),
  fc.constantFrom('', ' padded ', 'a: b', 'OK', 'one', 'two', '夜\u2028'),
);
const part = fc.oneof(
  fc
    .tuple(fc.constantFrom('file', 'Aa', 'BB', 'OK', 'ACK', 'clé', '0:file'), text)
    .map((pair) => ({ bytes: Buffer.from(`${pair[0]}: ${pair[1]}\n`), meaning: [...pair] })),
  fc.oneof(fc.uint8Array(), fc.constant('\nOK\n')).map((payload) => {
    const data = Buffer.from(payload);
    return {
      bytes: Buffer.concat([Buffer.from(`binary: ${data.length}\n`), data, Buffer.from('\n')]),
      meaning: data,
    };
  }),
  fc.constantFrom('OK', 'list_OK').map((word) => ({ bytes: Buffer.from(`${word}\n`), meaning: word })),
  fc.constant({
    bytes: Buffer.from('ACK [50@1] {add} No {such} song\n'),
    meaning: { code: 50, command: 'add', message: 'No {such} song' },
  }),
);

test('a reply means the same however it is split into packets', () => {
  fc.assert(
    fc.property(fc.array(part, { maxLength: 30 }), fc.array(fc.nat(), { maxLength: 40 }), (parts, cuts) => {
      const bytes = Buffer.concat(parts.map(({ bytes }) => bytes));
      const meanings = parts.map(({ meaning }) => meaning);
      expect(parse(split(bytes, cuts))).toEqual(meanings);
      expect(parse([...bytes].map((byte) => Buffer.of(byte)))).toEqual(meanings);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('noise is survived, and the reply after it is read', () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 300 }), fc.array(fc.nat()), (noise, cuts) => {
      const bytes = Buffer.concat([noise, Buffer.from('\nstate: play\nOK\n')]);
      expect(parse(split(bytes, cuts), false).slice(-2)).toEqual([['state', 'play'], 'OK']);
    }),
    { seed: 2, numRuns: 300 },
  );
});

test('invalid UTF-8 is replaced and stray lines are skipped', () => {
  const bytes = Buffer.from('stray\n\nTitle: a\xffb\nOK\n', 'latin1');
  expect(parse([bytes])).toEqual([['Title', 'a\ufffdb'], 'OK']);
});

test('a comment named binary is text where no picture is expected', () => {
  expect(parse([Buffer.from('binary: 3\nOK\n')], false)).toEqual([['binary', '3'], 'OK']);
});

test('a line or a payload over its limit is refused before it has all come', () => {
  expect(() => parse([Buffer.alloc(LIMITS.replyLine, 'x'), Buffer.from('x')])).toThrow(/line over the limit/);
  expect(() => parse([Buffer.from(`binary: ${LIMITS.reply + 1}\n`)])).toThrow(/reply over the limit/);
  expect(() => parse([Buffer.from('binary: -1\n')])).toThrow(MpdProtocolError);
});

test('a reply that never ends is refused at its limit', () => {
  const size = LIMITS.reply / 16;
  const chunk = [Buffer.from(`binary: ${size}\n`), Buffer.alloc(size)];
  const parser = new ReplyParser({
    field() {},
    expectsBinary: () => true,
    binary() {},
    listOk() {},
    end() {},
  });
  const pour = (chunks: number) => {
    for (const packet of Array(chunks).fill(chunk).flat()) parser.push(packet);
  };
  pour(15);
  parser.push(Buffer.from('\nOK\n'));
  pour(15);
  expect(() => pour(1)).toThrow(/reply over the limit/);
});
