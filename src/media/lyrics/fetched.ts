// What LRCLIB is asked about a song, and its answers on disk. Nothing here uses the network.

import { type FoundLyrics, parseLyrics } from '../../formats/lyrics/lyrics.ts';
import { isStream, type Track } from '../../model/track.ts';
import { clean } from '../../text/clean.ts';
import { type RecordFolder, readRecord, writeRecord } from './record-folder.ts';

export interface Question {
  readonly artist: string;
  readonly title: string;
  readonly album?: string | undefined;
  /** In whole seconds. */
  readonly duration?: number | undefined;
}

/** With neither, LRCLIB does not know the song. */
export interface Answer {
  readonly text?: string;
  readonly isInstrumental?: boolean;
}

export interface FetchSettings {
  readonly url: string;
  /** The folder for answers. */
  readonly cache: string;
}

/** LRCLIB refuses a request that names a greater length. */
export const MAX_QUERY_SECONDS = 3600;
const MISS_LASTS_MS = 7 * 86_400_000;

function answersIn(path: string): RecordFolder {
  return { path, maxFiles: 2000, maxBytes: 16 * 2 ** 20 };
}

/** Undefined for a song that lacks an artist or a title. */
export function questionOf({ file, title: tagged, duration, common }: Track): Question | undefined {
  const credited = (common.Artist ?? common.AlbumArtist)?.[0]?.trim();
  // A station puts "Artist - Title" in the title.
  const [, artist, title] =
    !credited && isStream(file) ? (/^(.+?) [-–—] (.+)$/.exec(tagged ?? '') ?? []) : ['', credited, tagged];
  if (!artist?.trim() || !title?.trim()) return undefined;
  return {
    artist: artist.trim(),
    title: title.trim(),
    album: common.Album?.[0]?.trim() || undefined,
    duration: Math.round(duration ?? 0) || undefined,
  };
}

function keyOf({ artist, title, album, duration }: Question): string {
  const key = JSON.stringify([artist, title, album, duration]);
  // Under the plain key, tacet 0.2.0 may have cached the lyrics of a shorter version of a long song.
  return (duration ?? 0) > MAX_QUERY_SECONDS ? `${key} length checked` : key;
}

export function lyricsOf({ text = '', isInstrumental }: Answer): FoundLyrics {
  const lines = parseLyrics(text).map((line) => ({ ...line, text: clean(line.text) }));
  if (lines.length > 0) return { lines, isFetched: true };
  return { lines, absence: isInstrumental ? 'instrumental' : 'unknown' };
}

/** A miss counts for a week, and only for the server that gave it. */
export async function cachedAnswer(settings: FetchSettings, question: Question): Promise<Answer | undefined> {
  const { text, isInstrumental, url, asked } = await readRecord(answersIn(settings.cache), keyOf(question));
  if (typeof text === 'string') return { text };
  if (isInstrumental === true) return { isInstrumental };
  return url === settings.url && Math.abs(Date.now() - Number(asked)) < MISS_LASTS_MS ? {} : undefined;
}

export function cacheAnswer(
  { cache, url }: FetchSettings,
  question: Question,
  answer: Answer,
): Promise<void> {
  return writeRecord(answersIn(cache), keyOf(question), { ...answer, url, asked: Date.now() });
}
