import { dirname, resolve } from 'node:path';
import { cannotRead, readBytes, readText } from '../../text/read-text-file.ts';
import { parseLinePlaylist } from './line-playlist.ts';
import type { PlaylistItem } from './playlist-item.ts';
import { withGuess, withStandIns } from './undecoded.ts';

export interface PlaylistOrigin {
  /** What errors call it. */
  readonly name: string;
  /** Where relative entries start: a folder, or the URL that the playlist came from. */
  readonly base: string | URL;
  /** That of text which is not Unicode. By default it is detected. */
  readonly encoding?: string | undefined;
}

/** The playlist is one stream in pieces, which MPD plays from the playlist's own URL. */
export class HlsError extends Error {
  constructor(name: string) {
    super(`Cannot read ${name}: it lists the pieces of one HLS stream. Add the stream's URL instead`);
  }
}

export const LARGEST_PLAYLIST = 32 * 2 ** 20;

async function parseText(text: string, name: string): Promise<PlaylistItem[]> {
  if (/^#EXT-X-(TARGETDURATION|STREAM-INF):/m.test(text)) throw new HlsError(name);
  // `<unknown>/01.mp3` is a path.
  if (!/^\s*<([?!]|(html|head|body|asx|playlist|smil|rss|plist)\b)/i.test(text))
    return parseLinePlaylist(text);
  const { parseXmlPlaylist } = await import('./xml-playlist.ts');
  try {
    return parseXmlPlaylist(text);
  } catch (cause) {
    throw cannotRead(name, (cause as Error).message, { cause });
  }
}

function placed(item: PlaylistItem, base: string | URL): PlaylistItem {
  if (typeof base === 'string') return { ...item, folder: base };
  const { location, line, title } = item;
  const isWhole = URL.canParse(location) || !URL.canParse(location, base.href);
  return isWhole ? item : { location: new URL(location, base).href, line, ...(title && { title }) };
}

/** The entries of m3u, pls, XSPF, WPL, ZPL or ASX, told by content. Throws an Error that says why for all else. */
export async function parsePlaylist(
  bytes: Uint8Array,
  { name, base, encoding }: PlaylistOrigin,
): Promise<PlaylistItem[]> {
  const { text, guesses } = await readText(bytes, name, encoding);
  const items = await parseText(guesses.length > 0 ? withStandIns(bytes) : text, name);
  return items.map((item) => placed(withGuess(item, guesses), base));
}

export async function readPlaylistFile(path: string, encoding?: string): Promise<PlaylistItem[]> {
  const bytes = await readBytes(path, LARGEST_PLAYLIST);
  return parsePlaylist(bytes, { name: path, base: dirname(resolve(path)), encoding });
}
