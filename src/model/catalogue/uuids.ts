/**
 * A column of UUIDs at 16 bytes a row. As text, each would take 45 bytes with its offset and its number, and
 * interning saves nothing because they seldom repeat. A row without a UUID is all zeros.
 */

const UUID_BYTES = 16;
const ROWS_PER_CHUNK = 4096;
/** Only the spelling that `UuidReader` gives back, so that packing loses nothing. */
const PACKABLE = /^(?![0-]*$)[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/;
const TEMPLATE = '00000000-0000-0000-0000-000000000000';
/** Where the two hex digits of each byte stand in the text. */
const OFFSETS = [0, 2, 4, 6, 9, 11, 14, 16, 19, 21, 24, 26, 28, 30, 32, 34];
const DIGITS = '0123456789abcdef';

export class UuidPacker {
  readonly #chunks: (Buffer | undefined)[] = [];

  /** False if the text is not a UUID in its usual spelling, and so was not stored. */
  set(row: number, text: string): boolean {
    if (!PACKABLE.test(text)) return false;
    const index = Math.floor(row / ROWS_PER_CHUNK);
    this.#chunks[index] ??= Buffer.alloc(ROWS_PER_CHUNK * UUID_BYTES);
    this.#chunks[index].write(text.replaceAll('-', ''), (row % ROWS_PER_CHUNK) * UUID_BYTES, 'hex');
    return true;
  }

  /** Ends the packing. The column is empty if no row has a UUID. */
  pack(size: number): Uint8Array {
    const bytes = new Uint8Array(this.#chunks.length > 0 ? size * UUID_BYTES : 0);
    for (const [index, chunk] of this.#chunks.splice(0).entries())
      chunk?.copy(bytes, index * ROWS_PER_CHUNK * UUID_BYTES);
    return bytes;
  }
}

export class UuidReader {
  readonly #bytes: Uint8Array;
  /** Decoding a buffer gives one flat string, where joining the five groups would give a tree of them. */
  readonly #text = Buffer.from(TEMPLATE, 'latin1');

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  get(row: number): string | undefined {
    if (this.#bytes.length === 0) return undefined;
    let bits = 0;
    for (let index = 0; index < UUID_BYTES; index++) {
      const byte = this.#bytes[row * UUID_BYTES + index] as number;
      const offset = OFFSETS[index] as number;
      this.#text[offset] = DIGITS.charCodeAt(byte >> 4);
      this.#text[offset + 1] = DIGITS.charCodeAt(byte & 15);
      bits |= byte;
    }
    return bits === 0 ? undefined : this.#text.toString('latin1');
  }
}
