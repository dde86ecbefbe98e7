import type { Backend } from '../../backend/backend.ts';
import { unlessRefused } from '../../backend/errors.ts';
import { localFile, localFolder, type MusicFolder } from '../../backend/music-folder.ts';
import { readText } from '../../formats/encodings/read-text-file.ts';
import { type FoundLyrics, type LyricLine, linesWithin, parseLyrics } from '../../formats/lyrics/lyrics.ts';
import { isSylt, syltLines } from '../../formats/lyrics/sylt.ts';
import type { PlayRange } from '../../model/items.ts';
import { isStream, type Track } from '../../model/track.ts';
import { appendTo } from '../../system/collections.ts';
import { cachedAnswer, type FetchSettings, lyricsOf, questionOf } from './fetched.ts';
import { lyricsFiles } from './lyrics-files.ts';

export interface LyricsSettings {
  /** The folder for lyrics files. */
  readonly lyrics: string | undefined;
  readonly encoding: string;
  readonly fetched?: FetchSettings;
}

async function fromTags(backend: Backend, file: string, music: MusicFolder): Promise<LyricLine[][]> {
  if (isStream(file)) return [];
  const path = await localFile(music, file);
  const local = path ? await lyricsTagsInFile(path) : [];
  return local.length > 0 ? local : lyricsTagsOnServer(backend, file);
}

/** The part of its file that the playing song is, as a track of a cue sheet is. */
async function playedRange({ mpd }: Backend, { file }: Track): Promise<PlayRange | undefined> {
  const song = isStream(file) ? undefined : await unlessRefused(mpd.currentSong());
  return song?.file === file ? song.range : undefined;
}

async function fetchedEarlier(track: Track, { fetched }: LyricsSettings): Promise<FoundLyrics> {
  const question = questionOf(track);
  if (!question) return { lines: [], absence: 'untagged' };
  const answer = fetched && (await cachedAnswer(fetched, question));
  return answer ? lyricsOf(answer) : { lines: [] };
}

function isSynced({ lines }: FoundLyrics): boolean {
  return lines[0]?.at !== undefined;
}

/**
 * Synced lyrics beat plain ones, and files beat tags. Throws if a file was there but none could be used.
 * Only a song with none of its own gets those that were fetched earlier; this never uses the network.
 * Unless its range is `known`, the track is taken to be the playing song.
 */
export async function findLyrics(
  backend: Backend,
  track: Track,
  settings: LyricsSettings,
  known?: { readonly range?: PlayRange | undefined },
): Promise<FoundLyrics> {
  const [music, range] = await Promise.all([
    backend.musicFolder(),
    known ? known.range : playedRange(backend, track),
  ]);
  const played = (lines: LyricLine[]): LyricLine[] =>
    range ? linesWithin(lines, range.start, range.end) : lines;
  const found: FoundLyrics[] = [];
  let problem: unknown;
  const folders = { music, lyrics: settings.lyrics ? localFolder(settings.lyrics) : undefined };
  for (const { folder, path, isOfWholeFile } of await lyricsFiles(track, folders, range !== undefined)) {
    try {
      const bytes = await folder.read(path, MOST_LYRICS_BYTES);
      if (!bytes) continue;
      const { text, guesses } = await readText(bytes, folder.localPath(path) ?? path, settings.encoding);
      const lines = parseLyrics(text);
      const lyrics = { lines: isOfWholeFile ? played(lines) : lines, guessed: guesses[0] };
      if (isSynced(lyrics)) return lyrics;
      found.push(lyrics);
    } catch (error) {
      problem ??= error;
    }
  }
  for (const lines of await fromTags(backend, track.file, music)) found.push({ lines: played(lines) });
  const best = found.find(isSynced) ?? found.find(({ lines }) => lines.length > 0);
  if (!best && problem) throw problem;
  return best ?? fetchedEarlier(track, settings);
}

export const MOST_LYRICS_BYTES = 2 ** 20;
const LYRICS_TAG = /^(?:TXXX:|WM\/)?(?:(?:un)?synced[ _]?)?lyrics(?:[-:_].*)?$|^(?:USLT|ULT|©lyr)/i;

function parseTag(values: readonly string[]): LyricLine[] {
  return parseLyrics(values.join('\n').slice(0, MOST_LYRICS_BYTES));
}

/** The lines of each lyrics tag that MPD passes on. It leaves out any value with a line break. */
export async function lyricsTagsOnServer({ mpd, client }: Backend, file: string): Promise<LyricLine[][]> {
  if (!client.supports('readcomments')) return [];
  const comments = (await unlessRefused(mpd.readComments(file))) ?? {};
  return Object.entries(comments).flatMap(([name, values]) =>
    LYRICS_TAG.test(name) ? [parseTag(values)] : [],
  );
}

/** The lines of each lyrics tag in a song's file on this machine; none if its format is unknown. */
export async function lyricsTagsInFile(path: string): Promise<LyricLine[][]> {
  const { parseFile } = await import('music-metadata');
  const metadata = await parseFile(path, { skipCovers: true }).catch(() => undefined);
  const texts = new Map<string, string[]>();
  const synced: LyricLine[][] = [];
  for (const [format, tags] of Object.entries(metadata?.native ?? {})) {
    for (const { id, value } of tags) {
      if (id === 'SYLT' && isSylt(value)) synced.push(syltLines(value, metadata?.format ?? {}));
      const text = typeof value === 'string' ? value : (value as { text?: unknown } | undefined)?.text;
      if (typeof text !== 'string' || !LYRICS_TAG.test(id)) continue;
      // Some programs write a tag for each line; a tag of several lines stands alone.
      const key = `${format} ${id} ${text.includes('\n') ? texts.size : ''}`;
      appendTo(texts, key, text);
    }
  }
  return [...synced, ...[...texts.values()].map(parseTag)];
}
