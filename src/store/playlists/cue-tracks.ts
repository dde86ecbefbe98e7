import type { Entry } from '../../model/entry.ts';
import { cueFinder, playsSame } from '../../model/library/cue.ts';
import { directoryOf, hasTrackUri, withFile } from '../../model/track.ts';
import { type MpdCommands, MpdServerError, type Song } from '../../mpd/index.ts';

/**
 * A playlist holds no ranges, but the library lists the tracks of a cue sheet under URIs of their own. This
 * gives entries those URIs, and returns the ones that play a part which has none.
 */
export async function nameCueTracks(mpd: MpdCommands, entries: readonly Entry[]): Promise<Entry[]> {
  const findCue = cueFinder(mpd);
  const sheets = new Map<string, readonly Song[]>();
  const trackIn = async (sheet: string, { range }: Entry): Promise<Song | undefined> => {
    const tracks: readonly Song[] =
      sheets.get(sheet) ??
      (await mpd.lsInfo(sheet).then(
        ({ songs }) => songs,
        (error) => (error instanceof MpdServerError ? [] : Promise.reject(error)),
      ));
    sheets.set(sheet, tracks);
    return tracks.find((track) => playsSame(track.range, range));
  };
  const nameless: Entry[] = [];
  for (const entry of entries) {
    if (!entry.range) continue;
    const { file } = entry.track;
    const sheet = hasTrackUri(file) ? directoryOf(file) : (await findCue(entry))?.sheet;
    const track = sheet === undefined ? undefined : await trackIn(sheet, entry);
    if (track) entry.track = withFile(entry.track, track.file);
    else nameless.push(entry);
  }
  return nameless;
}

/** Stored whole, the tracks of one file would repeat it; these are all but the first of each such run. */
export function repeatsOfOneFile(rows: readonly Entry[], nameless: readonly Entry[]): Entry[] {
  const parts = new Set(nameless);
  return rows.filter((entry, index) => {
    const previous = rows[index - 1];
    return parts.has(entry) && previous && parts.has(previous) && previous.track.file === entry.track.file;
  });
}
