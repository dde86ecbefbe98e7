import { createHash } from 'node:crypto';
import { Skip } from '../../model/tags/skip.ts';
import type { Bytes } from './bytes.ts';
import type { Inventory } from './inventory.ts';
import { readComments } from './read-comments.ts';

const HEADER = 27;
const LONGEST_PAGE = HEADER + 255 * 256;
const FLAGS = { continued: 1, first: 2 };
const CODECS = [
  { kind: 'Ogg Vorbis', magic: '\x01vorbis', comments: '\x03vorbis', headers: 3 },
  { kind: 'Opus', magic: 'OpusHead', comments: 'OpusTags', headers: 2 },
] as const;
const OPUS_RATE = 48_000;
const LONGEST_FIRST_PAGE_SECONDS = 1.5;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 24;
  for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? 0x04c11db7 : 0);
  return crc;
});

interface Page {
  readonly bytes: Buffer;
  readonly lacing: Buffer;
  readonly flags: number;
  readonly serial: number;
  readonly number: number;
}

function pageAt(file: Bytes, position: number): Page | undefined {
  const header = file.peek(position, HEADER + 255);
  if (header.length < HEADER || header.toString('latin1', 0, 4) !== 'OggS') return undefined;
  const lacing = header.subarray(HEADER, HEADER + header.readUInt8(26));
  const size = lacing.reduce((sum, length) => sum + length, HEADER + lacing.length);
  if (position + size > file.size) return undefined;
  const [flags, serial, number] = [header.readUInt8(5), header.readUInt32LE(14), header.readUInt32LE(18)];
  return { bytes: file.read(position, size), lacing, flags, serial, number };
}

function isIntact({ bytes }: Page): boolean {
  let crc = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = at >= 22 && at < 26 ? 0 : (bytes[at] as number);
    crc = (crc << 8) ^ (CRC_TABLE[(crc >>> 24) ^ byte] as number);
  }
  return crc === bytes.readInt32LE(22);
}

/** The packets before the audio, which must fill their pages. */
function readHeaders(
  file: Bytes,
  first: Page,
  wanted: number,
): { packets: Buffer[]; end: number; last: Page } {
  const packets: Buffer[] = [];
  let [open, end, last]: [Buffer[], number, Page] = [[], 0, first];
  for (let number = first.number; packets.length < wanted; number++) {
    const page = pageAt(file, end);
    if (page && page.serial !== first.serial) throw new Skip('it holds several streams');
    if (page?.number !== number || !isIntact(page) || open.length > 0 !== (page.flags & FLAGS.continued) > 0)
      throw new RangeError('A header page is missing or damaged');
    let at = HEADER + page.lacing.length;
    for (const length of page.lacing) {
      open.push(page.bytes.subarray(at, at + length));
      at += length;
      if (length < 255) packets.push(Buffer.concat(open.splice(0)));
    }
    end += page.bytes.length;
    last = page;
  }
  if (packets.length > wanted || open.length > 0) throw new Skip('its audio starts on the page of its tags');
  return { packets, end, last };
}

/** Longer tags move the pages' numbers, so those count only by their steps, and checksums by whether they hold. */
function audioDigest(file: Bytes, start: number, lastHeader: Page): string {
  const hash = createHash('sha1').update(`${lastHeader.serial}`);
  let [at, previous] = [start, lastHeader.number];
  for (let page = pageAt(file, at); page; page = pageAt(file, at)) {
    if (page.serial !== lastHeader.serial || page.flags & FLAGS.first)
      throw new Skip('it holds several streams');
    hash.update(`${page.number - previous} ${isIntact(page)}`);
    hash.update(page.bytes.subarray(0, 18)).update(page.bytes.subarray(26));
    previous = page.number;
    at += page.bytes.length;
  }
  return file.hash(at, file.size, hash).digest('hex');
}

/** Undefined for a recording of a stream, whose samples are counted from long before its start. */
function durationOf(file: Bytes, audioStart: number, rate: number): number | undefined {
  const secondsAt = (page: Page | undefined): number =>
    page && isIntact(page) ? Number(page.bytes.readBigInt64LE(6)) / rate : Number.NaN;
  const tail = Math.max(0, file.size - LONGEST_PAGE);
  const last = pageAt(file, tail + Math.max(0, file.peek(tail, LONGEST_PAGE).lastIndexOf('OggS\0')));
  const [first, end] = [secondsAt(pageAt(file, audioStart)), secondsAt(last)];
  return first < LONGEST_FIRST_PAGE_SECONDS && end > 0 ? end : undefined;
}

export function readOgg(file: Bytes): Inventory {
  const first = pageAt(file, 0);
  if (!first) throw new Skip('the file is cut short');
  const head = first.bytes.subarray(HEADER + first.lacing.length);
  const codec = CODECS.find(({ magic }) => head.toString('latin1', 0, magic.length) === magic);
  if (!codec) throw new Skip('it is Ogg, but neither Vorbis nor Opus');
  const { packets, end, last } = readHeaders(file, first, codec.headers);
  const [comments = Buffer.of()] = packets.splice(1, 1);
  if (comments.toString('latin1', 0, codec.comments.length) !== codec.comments)
    throw new RangeError('The second packet holds no comments');
  const { parts, rest } = readComments(comments.subarray(codec.comments.length));
  // Opus marks what is more than padding by its first bit, which alone says nothing.
  const isData = codec.kind === 'Opus' && (rest[0] ?? 0) & 1 && rest.subarray(1).some((byte) => byte !== 0);
  return {
    kind: codec.kind,
    parts: [
      ...parts,
      ...packets.map((bytes) => ({ key: 'codec header', bytes })),
      ...(isData ? [{ key: 'data after the comments', bytes: rest }] : []),
    ],
    duration: durationOf(file, end, codec.kind === 'Opus' ? OPUS_RATE : head.readUInt32LE(12)),
    audio: () => audioDigest(file, end, last),
  };
}
