import { BitWriter } from './bits.ts';

export type Tags = Record<string, string | string[] | undefined>;

/**
 * One block of sound that the decoder works out by itself: after the opening samples, each sample is
 * `(feedback[0] * previous + feedback[1] * the one before + …) / FEEDBACK_SCALE`. With two of each, that is a fading
 * sine wave in a dozen bytes, however long the block. There may be up to 32.
 */
export interface Resonance {
  opening: readonly number[];
  feedback: readonly number[];
}

/** `centre` sounds in both speakers and `left` is added to one. What is missing is silent. */
export interface Block {
  centre?: Resonance;
  left?: Resonance;
}

export interface Recording {
  tags: Tags;
  seconds: number;
  sampleRate: number;
  sampleBits: 16 | 24;
  /** Samples in a block, from 16 to 65,535. */
  blockSize: number;
  /** Silence when left out. */
  blocks?: Block[];
  /** A PNG image. */
  cover?: Buffer;
}

const FEEDBACK_SHIFT = 13;
export const FEEDBACK_SCALE = 2 ** FEEDBACK_SHIFT;

const FEEDBACK_BITS = 15;
const METADATA = { streamInfo: 0, comments: 4, picture: 6 };
const COMMENT_NAMES: Record<string, string> = { Track: 'TRACKNUMBER', Disc: 'DISCNUMBER' };

/** A stereo FLAC file (RFC 9639). */
export function encodeFlac(recording: Recording): Buffer {
  const { blockSize, cover } = recording;
  const samples = Math.round(recording.seconds * recording.sampleRate);
  const frames: Buffer[] = [];
  for (let index = 0; index * blockSize < samples; index++) {
    const size = Math.min(blockSize, samples - index * blockSize);
    frames.push(Buffer.from(frame(index, size, recording, recording.blocks?.[index] ?? {})));
  }
  return Buffer.concat([
    Buffer.from('fLaC'),
    metadata(METADATA.streamInfo, streamInfo(recording, samples)),
    ...(cover ? [metadata(METADATA.picture, picture(cover))] : []),
    metadata(METADATA.comments, comments(recording.tags), true),
    Buffer.concat(frames),
  ]);
}

function metadata(type: number, body: Buffer, last = false): Buffer {
  const header = new BitWriter().write(Number(last), 1).write(type, 7).write(body.length, 24);
  return Buffer.concat([Buffer.from(header.bytes), body]);
}

function streamInfo({ blockSize, sampleRate, sampleBits }: Recording, samples: number): Buffer {
  const bits = new BitWriter().write(blockSize, 16).write(blockSize, 16);
  bits.write(0, 24).write(0, 24); // Frame sizes: unknown.
  bits.write(sampleRate, 20).write(1, 3); // Two channels.
  bits.write(sampleBits - 1, 5);
  bits.write(Math.floor(samples / 2 ** 32), 4).write(samples, 32);
  const unknownMd5 = Buffer.alloc(16);
  return Buffer.concat([Buffer.from(bits.bytes), unknownMd5]);
}

function comments(tags: Tags): Buffer {
  const count = (value: number): Buffer => word(value).reverse(); // Little-endian, unlike the rest.
  const text = (value: string): Buffer[] => [count(Buffer.byteLength(value)), Buffer.from(value)];
  const entries = Object.entries(tags).flatMap(([name, values]) =>
    [values ?? []].flat().map((value) => `${COMMENT_NAMES[name] ?? name.toUpperCase()}=${value}`),
  );
  return Buffer.concat([...text('tacet'), count(entries.length), ...entries.flatMap(text)]);
}

function picture(png: Buffer): Buffer {
  const frontCover = 3;
  const type = Buffer.from('image/png');
  const noDescriptionOrSize = Buffer.alloc(20);
  return Buffer.concat([
    word(frontCover),
    word(type.length),
    type,
    noDescriptionOrSize,
    word(png.length),
    png,
  ]);
}

function word(value: number): Buffer {
  return Buffer.from(new BitWriter().write(value, 32).bytes);
}

function frame(
  index: number,
  size: number,
  { sampleRate, sampleBits }: Recording,
  { centre, left }: Block,
): number[] {
  const bits = new BitWriter().write(0xfff8, 16);
  // A code of 0 means "as in the stream's header", which GStreamer does not accept.
  bits.write(0b0111, 4).write(sampleRate === 44_100 ? 0b1001 : 0, 4); // The block size follows.
  bits.write(0b1001, 4).write(sampleBits === 16 ? 0b1000 : 0, 4); // Side and right channels.
  writeFrameNumber(bits, index);
  bits.write(size - 1, 16).checksum(0x07, 8);
  writeSubframe(bits, left, sampleBits + 1);
  writeSubframe(bits, centre, sampleBits);
  return bits.checksum(0x8005, 16).bytes;
}

/** Coded like a UTF-8 character. */
function writeFrameNumber(bits: BitWriter, index: number): void {
  if (index < 0x80) {
    bits.write(index, 8);
    return;
  }
  let tail = 1;
  while (index >= 2 ** (5 * tail + 6)) tail++;
  bits.write(-2, tail + 2).write(index >> (6 * tail), 6 - tail);
  while (tail-- > 0) bits.write(0b10, 2).write(index >> (6 * tail), 6);
}

function writeSubframe(bits: BitWriter, sound: Resonance | undefined, sampleBits: number): void {
  if (!sound) {
    bits.write(0, 8).write(0, sampleBits); // A constant: zero.
    return;
  }
  bits
    .write(0b01, 2)
    .write(sound.feedback.length - 1, 5)
    .write(0, 1); // A linear predictor, and its order.
  for (const sample of sound.opening) bits.write(sample, sampleBits);
  bits.write(FEEDBACK_BITS - 1, 4).write(FEEDBACK_SHIFT, 5);
  for (const weight of sound.feedback) bits.write(weight, FEEDBACK_BITS);
  bits.write(0, 6).write(0b1111, 4).write(0, 5); // One partition of corrections, each zero bits wide.
}
