import { nameFromBytes, nameToBytes } from '../../mpd/index.ts';

/** Whole numbers, in the narrowest array that holds them. */
export type Numbers = Uint8Array | Uint16Array | Uint32Array;

/** Strings as UTF-8, each followed by a line break, without the header that each would cost on the heap. */
export interface Texts {
  readonly bytes: Uint8Array;
  /** Where each string's line break ends. */
  readonly ends: Numbers;
}

const LINE_BREAK = 10;
/** Their text is small enough to be collected young. */
const STRINGS_AT_ONCE = 2048;

/** Growing by chunks copies nothing, and leaves no outgrown arrays for the collector to find late. */
const CHUNK = 1 << 14;

export class NumberPacker {
  length = 0;
  #chunks: Uint32Array[] = [];
  #open = new Uint32Array(0);
  #largest = 0;

  push(value: number): void {
    const place = this.length++ % CHUNK;
    if (place === 0) {
      this.#open = new Uint32Array(CHUNK);
      this.#chunks.push(this.#open);
    }
    this.#open[place] = value;
    if (value > this.#largest) this.#largest = value;
  }

  /** Rows that were left out are 0, or repeat `filler`. */
  padTo(length: number, filler = 0): void {
    while (this.length < length) this.push(filler);
  }

  /** Ends the packing. */
  pack(): Numbers {
    const Kind = this.#largest < 2 ** 8 ? Uint8Array : this.#largest < 2 ** 16 ? Uint16Array : Uint32Array;
    const values = new Kind(this.length);
    for (const [index, chunk] of this.#chunks.entries())
      values.set(chunk.subarray(0, this.length - index * CHUNK), index * CHUNK);
    this.#chunks = [];
    return values;
  }
}

export class TextPacker {
  readonly #ends = new NumberPacker();
  #chunks: Uint8Array[] = [];
  #open = Buffer.alloc(0);
  #used = 0;
  #bytes = 0;

  get length(): number {
    return this.#ends.length;
  }

  push(text: string): void {
    // A UTF-16 unit takes three bytes at most.
    const room = 3 * text.length + 1;
    if (this.#used + room > this.#open.length) this.#startChunk(Math.max(4 * CHUNK, room));
    const length = writeName(text, this.#open, this.#used) + 1;
    this.#used += length;
    this.#open[this.#used - 1] = LINE_BREAK;
    this.#bytes += length;
    this.#ends.push(this.#bytes);
  }

  /** Ends the packing. */
  pack(): Texts {
    this.#startChunk(0);
    const bytes = new Uint8Array(this.#bytes);
    let at = 0;
    for (const chunk of this.#chunks.splice(0)) {
      bytes.set(chunk, at);
      at += chunk.length;
    }
    return { bytes, ends: this.#ends.pack() };
  }

  #startChunk(size: number): void {
    this.#chunks.push(this.#open.subarray(0, this.#used));
    this.#open = Buffer.allocUnsafeSlow(size);
    this.#used = 0;
  }
}

export class TextReader {
  readonly #bytes: Buffer;
  readonly #ends: Numbers;

  constructor({ bytes, ends }: Texts) {
    this.#bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#ends = ends;
  }

  get length(): number {
    return this.#ends.length;
  }

  get(index: number): string {
    return nameFromBytes(this.#bytes, this.startOf(index), (this.#ends[index] as number) - 1);
  }

  startOf(index: number): number {
    return index === 0 ? 0 : (this.#ends[index - 1] as number);
  }

  /** 1 for each string that has a match. The pattern matches no line break. */
  matching({ source }: RegExp): Uint8Array {
    const ends = this.#ends;
    const found = new Uint8Array(ends.length);
    // With a character for each byte, nothing needs decoding, and a match's index is its place among the bytes.
    const pattern = new RegExp(nameToBytes(source).toString('latin1'), 'g');
    for (let first = 0; first < ends.length; first += STRINGS_AT_ONCE) {
      const start = this.startOf(first);
      const text = this.#bytes.toString(
        'latin1',
        start,
        ends[Math.min(first + STRINGS_AT_ONCE, ends.length) - 1],
      );
      for (let index = first; pattern.test(text); pattern.lastIndex = (ends[index] as number) - start) {
        while ((ends[index] as number) < start + pattern.lastIndex) index++;
        found[index] = 1;
      }
    }
    return found;
  }
}

/** A list of numbers for each row, end to end. */
export interface Lists {
  readonly items: Numbers;
  readonly ends: Numbers;
}

export function listAt({ items, ends }: Lists, row: number): Numbers {
  return items.subarray(row === 0 ? 0 : ends[row - 1], ends[row]);
}

/** Every array in a tree of plain objects and lists. */
export function arraysIn(value: unknown): Numbers[] {
  if (ArrayBuffer.isView(value)) return [value as Numbers];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(arraysIn) : [];
}

const LONE_SURROGATE = /[\udc80-\udcff]/u;

/** `nameToBytes` into a buffer that has three bytes of room for each unit. Gives the number of bytes. */
export function writeName(name: string, target: Buffer, at = 0): number {
  return LONE_SURROGATE.test(name) ? nameToBytes(name).copy(target, at) : target.write(name, at);
}
