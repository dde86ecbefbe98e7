import type { Field } from '../../model/tags/edit.ts';
import { Skip } from '../../model/tags/skip.ts';
import type { Bytes } from './bytes.ts';
import { framePart } from './id3-frames.ts';
import type { Inventory, Part } from './inventory.ts';

const HEADER = 10;
const TAG_FLAGS = { unsynchronised: 0x80, extended: 0x40, footer: 0x10 };
const FRAME_FLAGS = {
  2: { packed: 0, grouped: 0, unsynchronised: 0, sized: 0 },
  3: { packed: 0xc0, grouped: 0x20, unsynchronised: 0, sized: 0 },
  4: { packed: 0x0c, grouped: 0x40, unsynchronised: 0x02, sized: 0x01 },
};
const V1_SIZE = 128;
const APE_FOOTER = 32;

function sevenBits(data: Buffer, at: number): number {
  const bytes = data.subarray(at, at + 4);
  if (bytes.some((byte) => byte > 0x7f)) throw new RangeError('A size has eight bits a byte');
  return bytes.reduce((size, byte) => size * 128 + byte, 0);
}

/** Where the ID3v2 tag that starts here ends; the same place if there is none. */
export function id3End(file: Bytes, start: number): number {
  const header = file.peek(start, HEADER);
  if (header.length < HEADER || header.toString('latin1', 0, 3) !== 'ID3') return start;
  return start + HEADER + sevenBits(header, 6) + (header.readUInt8(5) & TAG_FLAGS.footer ? HEADER : 0);
}

function resynchronised(data: Buffer): Buffer {
  return Buffer.from(data.toString('latin1').replaceAll('\xff\0', '\xff'), 'latin1');
}

function readFrames(tag: Buffer, version: 2 | 3 | 4): Part[] {
  const flags = tag.readUInt8(5);
  const isUnsynchronised = (flags & TAG_FLAGS.unsynchronised) !== 0;
  const stored = tag.subarray(HEADER, HEADER + sevenBits(tag, 6));
  const data = version < 4 && isUnsynchronised ? resynchronised(stored) : stored;
  const [width, header] = version === 2 ? [3, 6] : [4, HEADER];
  const sizeAt = (at: number): number => (version < 4 ? data.readUIntBE(at, width) : sevenBits(data, at));
  const { packed, grouped, unsynchronised, sized } = FRAME_FLAGS[version];
  const parts: Part[] = [];
  let at = flags & TAG_FLAGS.extended ? sizeAt(0) + (version === 3 ? 4 : 0) : 0;
  while (at + header <= data.length && data[at] !== 0) {
    const [id, format] = [data.toString('latin1', at, at + width), data[at + 9] ?? 0];
    const end = at + header + sizeAt(at + width);
    if (!/^[A-Z0-9][A-Z0-9a-z \0]{2,3}$/.test(id) || end > data.length)
      throw new RangeError('No frame is here');
    if (format & packed) throw new Skip('its ID3 tag is compressed or encrypted');
    const body = data.subarray(at + header + (format & grouped ? 1 : 0) + (format & sized ? 4 : 0), end);
    const isStuffed = version === 4 && (isUnsynchronised || format & unsynchronised);
    if (body.length > 0) parts.push(framePart(id, isStuffed ? resynchronised(body) : body));
    at = end;
  }
  // What hides behind a zero, or a tag that claims the start of the audio, would be written over.
  if (data.subarray(at).some((byte) => byte !== 0)) throw new RangeError('The padding holds data');
  return parts;
}

/** The ID3v1 tag at the end of a file, if it has one. */
export function v1Tag(file: Bytes): Buffer | undefined {
  const tag = file.peek(Math.max(0, file.size - V1_SIZE), V1_SIZE);
  return tag.toString('latin1', 0, 3) === 'TAG' ? tag : undefined;
}

function v1Fields(tag: Buffer): Field[] {
  const text = (start: number, end: number): string =>
    tag.toString('latin1', start, end).replace(/\0.*/s, '').trim();
  const fields: Field[] = [
    ['TIT2', text(3, 33)],
    ['TPE1', text(33, 63)],
    ['TALB', text(63, 93)],
    ['TYER', text(93, 97)],
    ['COMM:eng:', text(97, 127)],
    ['TRCK', tag[125] === 0 && tag[126] ? `${tag[126]}` : ''],
    ['TCON', tag[127] === 0xff ? '' : `(${tag[127]})`],
  ];
  return fields.filter(([, value]) => value);
}

/** Most APE tags of MP3 files hold only ReplayGain. */
function hasApeNames(file: Bytes, end: number): boolean {
  const footer = file.peek(Math.max(0, end - APE_FOOTER), APE_FOOTER);
  if (footer.toString('latin1', 0, 8) !== 'APETAGEX') return false;
  const size = Math.min(end, footer.readUInt32LE(12));
  return /\0(title|artist|album|album artist|year|track|genre|composer|comment)\0/i.test(
    file.read(end - size, size).toString('latin1'),
  );
}

export function readMp3(file: Bytes): Inventory {
  const end = id3End(file, 0);
  const tag = file.read(0, end);
  const version = tag[3] ?? 3;
  if (version !== 2 && version !== 3 && version !== 4) throw new Skip(`its tag is ID3v2.${version}`);
  const v1 = v1Tag(file);
  if (hasApeNames(file, file.size - (v1 ? V1_SIZE : 0)))
    throw new Skip('MPD reads its APE tag, which tacet does not write');
  return {
    kind: `ID3v2.${version}`,
    parts: end > 0 ? readFrames(tag, version) : [],
    span: { start: 0, end },
    inherited: end === 0 && v1 ? v1Fields(v1) : [],
    audio: () => file.hash(end).digest('hex'),
  };
}
