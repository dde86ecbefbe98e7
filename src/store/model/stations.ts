import type { SongItem } from './items.ts';
import { isStream, nameInUrl } from './track.ts';

/** The name to store with a stream. Undefined for a file, and for a stream that has its name in its URL. */
export function nameToStore({ track, line }: SongItem): string | undefined {
  if (!isStream(track.file) || nameInUrl(track.file) !== undefined) return undefined;
  return line?.name ?? track.common.Name?.[0] ?? track.title;
}

/** An HTTP client keeps the fragment to itself; other kinds of stream would be asked for it. */
export function canHoldName(url: string): boolean {
  return /^https?:\/\/[^#]*$/i.test(url);
}

/** `URL#Name`: the only way to name a station in a playlist through MPD. Cantata reads it too. */
export function uriWithName(song: SongItem): string {
  const { file } = song.track;
  const name = nameToStore(song);
  return name && canHoldName(file) ? `${file}#${encodeURIComponent(name)}` : file;
}

export function withoutPassword(uri: string): string {
  return uri.replace(/^((?:https?|ftp|smb):\/\/)[^/@]*@/i, '$1');
}
