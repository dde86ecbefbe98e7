import type { Bytes } from './bytes.ts';
import type { Inventory, Part } from './inventory.ts';
import { readComments } from './read-comments.ts';
import { v1Tag } from './read-mp3.ts';

const BLOCKS = [
  'stream info',
  'padding',
  'application data',
  'seek table',
  'comments',
  'cue sheet',
  'picture',
];
const LAST = 0x80;

function durationIn(streamInfo: Buffer): number | undefined {
  const samples = streamInfo.readUIntBE(13, 5) % 2 ** 36;
  return samples / (streamInfo.readUIntBE(10, 3) >> 4) || undefined;
}

/** `start` is where `fLaC` stands, which is after any ID3 tag. */
export function readFlac(file: Bytes, start: number): Inventory {
  const parts: Part[] = [];
  let end = start + 4;
  for (let isLast = false; !isLast; ) {
    const header = file.read(end, 4);
    const [type, length] = [header.readUInt8(0) & ~LAST, header.readUIntBE(1, 3)];
    const key = BLOCKS[type] ?? `block of type ${type}`;
    if (key === 'comments') parts.push(...readComments(file.read(end + 4, length)).parts);
    else if (key !== 'padding') parts.push({ key, bytes: file.read(end + 4, length) });
    isLast = header.readUInt8(0) >= LAST;
    end += 4 + length;
  }
  // A wrong length in the last block would make the start of the audio count as padding.
  if (file.read(end, 2).readUInt16BE(0) >> 1 !== 0x7ffc) throw new RangeError('No frame follows the blocks');
  return {
    kind: 'FLAC',
    parts,
    span: { start, end },
    hasStrayId3: start > 0 || v1Tag(file) !== undefined,
    duration: durationIn(file.read(start + 8, 18)),
    audio: () => file.hash(end, file.size, file.hash(0, start)).digest('hex'),
  };
}
