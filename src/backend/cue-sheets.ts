// MPD lists a cue sheet as a folder of tracks, such as `rip.cue/track0002`, and leaves the audio files that the sheet
// names out of its listings and searches. Those files are still songs of the library, and answer to their own names.
import { baseName, directoryOf, hasTrackUri } from '../model/track.ts';
import type { MpdCommands, Song } from '../mpd/index.ts';
import { memoize } from '../system/memoize.ts';
import { unlessRefused } from './errors.ts';

const REMEMBERED_SHEETS = 1000;

/** Reads each sheet once, so it is for one task and does not follow changes. */
export class CueSheets {
  /** A sheet's tracks in order. Each has the name of its audio file, and the tags that the sheet gives it. */
  readonly tracksOf: (sheet: string) => Promise<Song[]>;
  /** The sheets in a folder, and the audio files there that have one inside. */
  readonly #sheetsIn: (folder: string) => Promise<string[]>;

  constructor(mpd: MpdCommands) {
    this.tracksOf = memoize(
      REMEMBERED_SHEETS,
      async (sheet) => (await unlessRefused(mpd.listPlaylistInfo(sheet))) ?? [],
    );
    this.#sheetsIn = memoize(REMEMBERED_SHEETS, async (folder) => {
      // A folder too large for MPD's buffer cannot be listed, which is no reason to leave its songs alone.
      const listing = await mpd
        .with({ tags: [] })
        .lsInfo(folder)
        .catch(() => undefined);
      return listing?.playlists.map(({ name }) => name) ?? [];
    });
  }

  /** The sheets that name an audio file: those beside it, and one inside it. */
  async naming(file: string): Promise<string[]> {
    const sheets: string[] = [];
    for (const sheet of await this.#sheetsIn(directoryOf(file))) {
      const mayName = sheet === file || /\.cue$/i.test(sheet);
      if (mayName && (await this.tracksOf(sheet)).some((track) => track.file === file)) sheets.push(sheet);
    }
    return sheets;
  }

  /** The audio file of a sheet's track, if it has one to itself, as in a rip with one file a track. */
  async ownFileOf(uri: string): Promise<string | undefined> {
    if (!hasTrackUri(uri)) return undefined;
    const tracks = await this.tracksOf(directoryOf(uri));
    const track = tracks[Number(baseName(uri).slice('track'.length)) - 1];
    if (!track || tracks.some((other) => other !== track && other.file === track.file)) return undefined;
    // Where gaps are appended to the file before, MPD takes a track for just its gap at the end of that file.
    return (track.range?.start ?? 0) <= (track.duration ?? 0) ? track.file : undefined;
  }
}
