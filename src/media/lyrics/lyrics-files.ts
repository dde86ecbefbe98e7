import { basename, dirname, isAbsolute, join, parse } from 'node:path';
import type { MusicFolder } from '../../backend/music-folder.ts';
import { hasTrackUri, isStream, type Track } from '../../model/track.ts';
import { groupBy } from '../../system/collections.ts';

export interface LyricsFolders {
  readonly lyrics: MusicFolder | undefined;
  readonly music: MusicFolder;
}

export interface LyricsFile {
  readonly folder: MusicFolder;
  /** Within `folder`. */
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
    folder: MusicFolder | undefined,
    stems: string[],
    isOfWholeFile: boolean,
    endings = EXTENSIONS,
  ): LyricsFile[] =>
    folder
      ? stems.flatMap((stem) => endings.map((ending) => ({ folder, path: stem + ending, isOfWholeFile })))
      : [];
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

/** The lyrics files that a song has, in any case or Unicode form. `isPart`: it is only a part of its file. */
export async function lyricsFiles(
  track: Track,
  folders: LyricsFolders,
  isPart: boolean,
): Promise<LyricsFile[]> {
  const files: LyricsFile[] = [];
  const listings = new Map<MusicFolder, Map<string, Map<string, string[]>>>();
  for (const place of places(track, folders, isPart)) {
    const [{ folder }, directory, wanted] = [place, dirname(place.path), basename(place.path)];
    const listed = listings.get(folder) ?? new Map<string, Map<string, string[]>>();
    const listing = listed.get(directory) ?? groupBy(await folder.list(directory), loosely);
    listings.set(folder, listed.set(directory, listing));
    const names = listing.get(loosely(wanted)) ?? [];
    // Each file is given once, for the first place that names it.
    listing.delete(loosely(wanted));
    for (const name of names.sort((a, b) => Number(b === wanted) - Number(a === wanted)))
      files.push({ ...place, path: join(directory, name) });
  }
  return files;
}
