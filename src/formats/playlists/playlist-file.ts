import { dirname, resolve } from 'node:path';
import { ReadError, readBytes } from '../../system/files.ts';
import { readText } from '../encodings/read-text-file.ts';
import { parseLinePlaylist } from './line-playlist.ts';
import type { PlaylistItem } from './playlist-item.ts';
import { withGuess, withStandIns } from './undecoded.ts';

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
