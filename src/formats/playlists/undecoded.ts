// A playlist in an unknown encoding is parsed once, with a private-use character standing for each byte
// above ASCII. Each entry can then be read in any encoding, at no cost to the others.
import { asBuffer, decodeLine } from '../encodings/decode.ts';
import type { PlaylistItem, Wording } from './playlist-item.ts';

const STAND_IN = /[\uf780-\uf7ff]/;
const STAND_IN_BASE = 0xf700;

export function withStandIns(bytes: Uint8Array): string {
  return asBuffer(bytes)
    .toString('latin1')
    .replace(/\r\n?/g, '\n')
    .replace(/^\xef\xbb\xbf/gm, '')
    .replace(/[\x80-\xff]/g, (byte) => String.fromCharCode(STAND_IN_BASE + byte.charCodeAt(0)));
}

function decodeStandIns(text: string, encoding: string): string {
  // Writing as Latin-1 keeps each character's low byte.
  return text
    .replace(/[\0-\x7f\uf780-\uf7ff]+/g, (run) => decodeLine(Buffer.from(run, 'latin1'), encoding))
    .trim();
}

/** Reads an item that may hold stand-ins in the first of `encodings`, and keeps the way to read it in the others. */
export function withGuess(item: PlaylistItem, encodings: readonly string[]): PlaylistItem {
  const { location, title = '' } = item;
  const [likeliest] = encodings;
  if (!likeliest || !STAND_IN.test(location + title)) return item;
  const readAs = (encoding: string): Wording => ({
    location: decodeStandIns(location, encoding),
    ...(title && { title: decodeStandIns(title, encoding) }),
  });
  return { ...item, ...readAs(likeliest), guess: { encodings, readAs } };
}
