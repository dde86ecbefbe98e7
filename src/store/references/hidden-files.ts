import { CueSheets } from '../../backend/cue-sheets.ts';
import { unlessRefused } from '../../backend/errors.ts';
import type { PlaylistItem } from '../../formats/playlists/playlist-item.ts';
import { baseName, directoryOf, type Track, toTrack } from '../../model/track.ts';
import { commands, type MpdCommands } from '../../mpd/index.ts';
import { folderNamesIn } from './match-imported.ts';

/** MPD opens a sheet's file to list it, so above this many only those in folders that the playlist names are read. */
const MAX_SHEETS_READ_BLINDLY = 20;

/** The audio files that MPD leaves out of its library's listing because one of these cue sheets names them. */
export async function filesBehindSheets(
  mpd: MpdCommands,
  sheets: readonly string[],
  items: readonly PlaylistItem[],
): Promise<Track[]> {
  const named = sheets.length > MAX_SHEETS_READ_BLINDLY ? folderNamesIn(items) : undefined;
  const likely = sheets.filter((sheet) => named?.has(baseName(directoryOf(sheet)).toUpperCase()) ?? true);
  const reader = new CueSheets(mpd);
  const tracks = await Promise.all(likely.map(reader.tracksOf));
  // A sheet may name a file that is not there, often the WAV that the rip began as.
  const files = new Set(tracks.flat().map(({ file }) => file));
  const listings = await Promise.all(
    [...files]
      .filter((file) => !commands.lsInfo(file).refusal)
      .map((file) => unlessRefused(mpd.lsInfo(file))),
  );
  return listings.flatMap((listing) => listing?.songs.map(toTrack) ?? []);
}
