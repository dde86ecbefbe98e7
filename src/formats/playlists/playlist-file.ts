import { dirname, resolve } from 'node:path';
import { ReadError, readBytes } from '../../system/files.ts';
import { asBuffer, decodeLine } from '../encodings/decode.ts';
import { readText } from '../encodings/read-text-file.ts';
import { parseLinePlaylist } from './line-playlist.ts';
import type { PlaylistItem, Wording } from './playlist-item.ts';

export const LARGEST_PLAYLIST = 32 * 2 ** 20;

async function parseText(text: string, name: string): Promise<PlaylistItem[]> {
  if (/^#EXT-X-(TARGETDURATION|STREAM-INF):/m.test(text))
    throw new ReadError(name, "it lists the pieces of one HLS stream. Add the stream's URL instead");
  // `<unknown>/01.mp3` is a path.
  if (!/^\s*<([?!]|(html|head|body|asx|playlist|smil|rss|plist)\b)/i.test(text))
    return parseLinePlaylist(text);
  const { parseXmlPlaylist } = await import('./xml-playlist.ts');
  try {
    return parseXmlPlaylist(text);
  } catch (cause) {
    throw new ReadError(name, (cause as Error).message, { cause });
  }
}

/** The entries of m3u, pls, XSPF, WPL, ZPL or ASX, told by content. Throws an Error that says why for all else. */
export async function parsePlaylistFile(
  bytes: Buffer,
  path: string,
  encoding?: string,
): Promise<PlaylistItem[]> {
  const { text, guesses } = await readText(bytes, path, encoding);
  const items = await parseText(guesses.length > 0 ? withStandIns(bytes) : text, path);
  const folder = dirname(resolve(path));
  return items.map((item) => ({ ...withGuess(item, guesses), folder }));
}

export async function readPlaylistFile(path: string, encoding?: string): Promise<PlaylistItem[]> {
  return parsePlaylistFile(await readBytes(path, LARGEST_PLAYLIST), path, encoding);
}

// A playlist in an unknown encoding is parsed once, with a private-use character standing for each byte
// above ASCII. Each entry can then be read in any encoding, at no cost to the others.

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
