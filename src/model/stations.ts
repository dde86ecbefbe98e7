import type { SongItem } from './items.ts';
import { AUDIO_FILE, isStream, nameInUrl, PLAYLIST_FILE, withFile } from './track.ts';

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

export function stationName(song: SongItem): string | undefined {
  return nameInUrl(song.track.file) ?? nameToStore(song);
}

/** In the URL a name outlasts playing, when MPD replaces the tags with those that the station sends. */
export function withNameInUrl(song: SongItem): SongItem {
  const file = uriWithName(song);
  return file === song.track.file ? song : { kind: 'song', key: file, track: withFile(song.track, file) };
}

export function withName({ track }: SongItem, name: string): SongItem {
  const file = nameInUrl(track.file) === undefined ? track.file : track.file.replace(/#.*/s, '');
  const named = {
    file,
    title: undefined,
    number: undefined,
    duration: track.duration,
    common: { Name: [name] },
  };
  return withNameInUrl({ kind: 'song', key: file, track: named });
}

function pathOfUrl(url: string): string | undefined {
  return /^https?:\/\/[^/?#]*([^?#]*)/i.exec(url)?.[1];
}

/** By its ending. An `.m3u8` is one stream in pieces, which MPD plays as it is. */
export function isStationList(url: string): boolean {
  const path = pathOfUrl(url) ?? '';
  return PLAYLIST_FILE.test(path) && !/\.m3u8$/i.test(path);
}

/** Its ending does not tell. */
export function mayBeStationList(url: string): boolean {
  const path = pathOfUrl(url);
  return path !== undefined && !AUDIO_FILE.test(path) && !PLAYLIST_FILE.test(path);
}

export function withoutPassword(uri: string): string {
  return uri.replace(/^((?:https?|ftp|smb):\/\/)[^/@]*@/i, '$1');
}
