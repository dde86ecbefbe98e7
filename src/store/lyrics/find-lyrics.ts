import { stat } from 'node:fs/promises';
import { isAbsolute, join, parse, relative, resolve } from 'node:path';
import { readTextFile } from '../../text/read-text-file.ts';
import type { Backend } from '../backend/backend.ts';
import { unlessRefused } from '../backend/errors.ts';
import { isStream, type Track } from '../model/track.ts';
import { type LyricLine, parseLyrics } from './lyrics.ts';
import { lyricsTagsInFile, lyricsTagsOnServer } from './lyrics-tags.ts';

export interface LyricsFolders {
  readonly lyrics: string | undefined;
  /** Without it, MPD is asked, which tells only those on its local socket. */
  readonly music: string | undefined;
}

const MOST_BYTES = 2 ** 20;
const EXTENSIONS = ['.lrc', '.LRC', '.txt', '.TXT'];

function inside(folder: string | undefined, name: string): string[] {
  if (!folder) return [];
  const path = resolve(folder, name);
  return /^(?:\.\.(?:\/|$)|$)/.test(relative(folder, path)) ? [] : [path];
}

/** Paths without their extension, the most specific first. */
function stems({ file, title, common }: Track, folders: LyricsFolders): string[] {
  const { dir, name } = parse(file);
  const artists = [common.Artist?.[0], common.Artist?.join(', '), common.AlbumArtist?.[0]].filter(Boolean);
  // A station puts "Artist - Title" in the title.
  const titles = title
    ? artists.length > 0
      ? artists.map((artist) => `${artist} - ${title}`)
      : [title]
    : [];
  // Programs differ in what they do with the signs that a file name cannot hold.
  const names = titles.flatMap((text) =>
    [/[/\0]/g, /[/\\:*?"<>|\0]/g].flatMap((signs) => [text.replace(signs, ''), text.replace(signs, '_')]),
  );
  const named = names.flatMap((text) => inside(folders.lyrics, text));
  if (isStream(file)) return named;
  const own = join(dir, name);
  return [
    ...(isAbsolute(file) ? [] : [...inside(folders.music, own), ...inside(folders.lyrics, own)]),
    ...named,
    ...inside(folders.lyrics, name),
  ];
}

/** Opening a pipe would wait for ever. */
async function isFile(path: string): Promise<boolean> {
  return (await stat(path).catch(() => undefined))?.isFile() ?? false;
}

async function fromTags(backend: Backend, file: string, music: string | undefined): Promise<LyricLine[][]> {
  if (isStream(file)) return [];
  const [path] = inside(music, file);
  const local = path && (await isFile(path)) ? await lyricsTagsInFile(path) : [];
  const texts = local.length > 0 ? local : await lyricsTagsOnServer(backend, file);
  return texts.map((text) => parseLyrics(text.slice(0, MOST_BYTES)));
}

async function serverMusicFolder({ mpd, client }: Backend): Promise<string | undefined> {
  if (!/^[/@]/.test(client.address) || !client.supports('config')) return undefined;
  return (await unlessRefused(mpd.config()))?.musicDirectory;
}

/** Synced lyrics beat plain ones, and files beat tags. Throws if a file was there but none could be used. */
export async function findLyrics(
  backend: Backend,
  track: Track,
  folders: LyricsFolders,
): Promise<LyricLine[]> {
  const music = folders.music ?? (await serverMusicFolder(backend));
  const places = [...new Set(stems(track, { ...folders, music }))];
  const isSynced = (lines: LyricLine[]): boolean => lines[0]?.at !== undefined;
  const found: LyricLine[][] = [];
  let problem: unknown;
  for (const path of EXTENSIONS.flatMap((extension) => places.map((stem) => stem + extension))) {
    if (!(await isFile(path))) continue;
    try {
      const lines = parseLyrics((await readTextFile(path, MOST_BYTES)).text);
      if (isSynced(lines)) return lines;
      found.push(lines);
    } catch (error) {
      problem ??= error;
    }
  }
  found.push(...(await fromTags(backend, track.file, music)));
  const best = found.find(isSynced) ?? found.find((lines) => lines.length > 0);
  if (!best && problem) throw problem;
  return best ?? [];
}
