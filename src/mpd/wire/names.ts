import { isUtf8 } from 'node:buffer';

/** A byte that is no part of any UTF-8 character is held as this plus the byte: a surrogate without a partner. */
const ESCAPE = 0xdc00;
const ESCAPED_BYTE = /([\udc80-\udcff])/u;

function characterLength(first: number): number {
  return first < 0xc0 ? 1 : first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
}

/** Reads a file name as UTF-8, keeping other bytes in a form that `nameToBytes` turns back. */
export function nameFromBytes(bytes: Buffer, start = 0, end = bytes.length): string {
  const plain = bytes.toString('utf8', start, end);
  if (!plain.includes('\ufffd')) return plain;
  let name = '';
  for (let at = start; at < end; ) {
    const first = bytes[at] as number;
    const character = bytes.subarray(at, Math.min(end, at + characterLength(first)));
    const isValid = isUtf8(character);
    name += isValid ? character.toString() : String.fromCharCode(ESCAPE + first);
    at += isValid ? character.length : 1;
  }
  return name;
}

/** The bytes that a file name came as. Any other text gives its UTF-8. */
export function nameToBytes(name: string): Buffer {
  if (!ESCAPED_BYTE.test(name)) return Buffer.from(name);
  return Buffer.concat(
    name
      .split(ESCAPED_BYTE)
      .map((part, index) => (index % 2 ? Buffer.of(part.charCodeAt(0) - ESCAPE) : Buffer.from(part))),
  );
}
