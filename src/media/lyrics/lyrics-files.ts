import { readdir } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, parse } from 'node:path';
import { inside, isFile } from '../../backend/music-folder.ts';
import { hasTrackUri, isStream, type Track } from '../../model/track.ts';

export interface LyricsFolders {
  readonly lyrics: string | undefined;
  readonly music: string | undefined;
}

export interface LyricsFile {
  readonly path: string;
  /** It is named after the audio file, so its times run from that file's start and not from a track's. */
  readonly isOfWholeFile: boolean;
}

const EXTENSIONS = ['.lrc', '.txt'];

/** Programs differ in what they do with the signs that a file name cannot hold. */
function asFileNames(text: string): string[] {
  return [/[/\0]/g, /[/\\:*?"<>|\0]/g].flatMap((signs) => [
    text.replace(signs, ''),
    text.replace(signs, '_'),
  ]);
}

function creditedNames({ title, common }: Track): string[] {
  if (!title) return [];
  const artists = [common.Artist?.[0], common.Artist?.join(', '), common.AlbumArtist?.[0]].filter(Boolean);
  // A station puts "Artist - Title" in the title.
  return (artists.length > 0 ? artists.map((artist) => `${artist} - ${title}`) : [title]).flatMap(
    asFileNames,
  );
}

/** What the track would be called if its album were split into files. */
function trackNames(track: Track): string[] {
  const names = [...creditedNames(track), ...(track.title ? asFileNames(track.title) : [])];
  const number = /^\d+/.exec(track.number ?? '')?.[0];
  const numbers = number ? [number.padStart(2, '0'), `${Number(number)}`] : [];
  const prefixes = numbers.flatMap((each) => [' - ', '. ', ' ', '.', '-', '_'].map((gap) => each + gap));
  return [...prefixes.flatMap((prefix) => names.map((name) => prefix + name)), ...names];
}

/** The paths where lyrics may be, the most specific first. */
function places(track: Track, { music, lyrics }: LyricsFolders, isPart: boolean): LyricsFile[] {
  const under = (
    folder: string | undefined,
    stems: string[],
    isOfWholeFile: boolean,
    endings = EXTENSIONS,
  ): LyricsFile[] =>
    stems
      .flatMap((stem) => inside(folder, stem) ?? [])
      .flatMap((stem) => endings.map((ending) => ({ path: stem + ending, isOfWholeFile })));
  const named = under(lyrics, creditedNames(track), false);
  if (isStream(track.file)) return named;
  const { dir, name, base } = parse(hasTrackUri(track.file) ? dirname(track.file) : track.file);
  const beside = (names: string[]): string[] => (isAbsolute(dir) ? [] : names.map((each) => join(dir, each)));
  const own = [music, lyrics].flatMap((folder) => under(folder, beside([name, base]), true));
  const loose = under(lyrics, [name], true);
  const titled = beside(trackNames(track));
  if (isPart || hasTrackUri(track.file)) return [...under(music, titled, false), ...named, ...own, ...loose];
  // Beside a title track, a text of its name is more likely the album's notes.
  return [...own, ...named, ...loose, ...under(music, titled, false, ['.lrc'])];
}

function loosely(name: string): string {
  return name.normalize().toUpperCase();
}

async function namesIn(folder: string): Promise<Map<string, string[]>> {
  const names = new Map<string, string[]>();
  for (const name of await readdir(folder).catch(() => [])) {
    const key = loosely(name);
    names.set(key, [...(names.get(key) ?? []), name]);
  }
  return names;
}

/** The lyrics files that a song has, in any case or Unicode form. `isPart`: it is only a part of its file. */
export async function lyricsFiles(
  track: Track,
  folders: LyricsFolders,
  isPart: boolean,
): Promise<LyricsFile[]> {
  const listings = new Map<string, Map<string, string[]>>();
  const files = new Map<string, LyricsFile>();
  for (const place of places(track, folders, isPart)) {
    const [folder, wanted] = [dirname(place.path), basename(place.path)];
    const listing = listings.get(folder) ?? (await namesIn(folder));
    listings.set(folder, listing);
    const names = listing.get(loosely(wanted)) ?? [];
    for (const name of names.includes(wanted) ? [wanted, ...names] : names) {
      const path = join(folder, name);
      if (!files.has(path) && (await isFile(path))) files.set(path, { ...place, path });
    }
  }
  return [...files.values()];
}
