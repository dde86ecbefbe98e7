import { type MpdCommands, MpdServerError, type Song } from '../../mpd/index.ts';
import { directoryOf, isStream } from '../track.ts';
import { type Entry, sameSpan } from './entry.ts';

export interface CuePlace {
  readonly sheet: string;
  readonly index: number;
}

function orNothing<T>(listing: Promise<T[]>): Promise<T[]> {
  return listing.catch((error) => (error instanceof MpdServerError ? [] : Promise.reject(error)));
}

/**
 * A track loaded from a cue sheet is its audio file plus a range. Adding that again would lose the
 * sheet's tags, so this finds the sheet: beside the file, or embedded in it.
 */
export function cueFinder(mpd: MpdCommands): (entry: Entry) => Promise<CuePlace | undefined> {
  const sheetsByFile = new Map<string, [string, Song[]][]>();
  const readSheets = async (file: string): Promise<[string, Song[]][]> => {
    const beside = await orNothing(mpd.lsInfo(directoryOf(file)).then((listing) => listing.playlists));
    const names = [...beside.map(({ name }) => name).filter((name) => /\.cue$/i.test(name)), file];
    return Promise.all(names.map(async (name) => [name, await orNothing(mpd.listPlaylistInfo(name))]));
  };
  return async ({ track: { file }, range }) => {
    if (!range || isStream(file)) return undefined;
    const sheets = sheetsByFile.get(file) ?? (await readSheets(file));
    sheetsByFile.set(file, sheets);
    for (const [sheet, songs] of sheets) {
      const index = songs.findIndex((song) => song.file === file && sameSpan(song.range, range));
      if (index >= 0) return { sheet, index };
    }
    return undefined;
  };
}
