// A queue row that was loaded from a cue sheet is an audio file, a range and the sheet's tags. When that file changes,
// MPD overwrites the row's tags with the file's. Only loading the row again brings the sheet's tags back.
import { type CuePlace, cueTrackFinder, playsSame, sameTags } from '../../model/library/cue.ts';
import { isTrackOf, toTrack } from '../../model/track.ts';
import {
  commands,
  Filter,
  type MpdCommands,
  type QueueSong,
  type Song,
  type SongId,
} from '../../mpd/index.ts';
import { CueSheets } from '../cue-sheets.ts';
import { unlessRefused } from '../errors.ts';
import { startAndHold } from '../mpd/queue.ts';

export interface CueRow extends CuePlace {
  readonly id: SongId;
}

async function placeByRange(
  sheets: CueSheets,
  { file, range }: QueueSong,
): Promise<{ place: CuePlace; track: Song } | undefined> {
  for (const sheet of await sheets.naming(file)) {
    const tracks = await sheets.tracksOf(sheet);
    const index = tracks.findIndex((track) => track.file === file && playsSame(track.range, range));
    if (index >= 0) return { place: { sheet, index }, track: tracks[index] as Song };
  }
  return undefined;
}

/** The queue's rows that are tracks of these files. One that has lost its tags already is known by its range. */
export async function findCueRows(mpd: MpdCommands, files: readonly string[]): Promise<CueRow[]> {
  const [sheets, findByTags] = [new CueSheets(mpd), cueTrackFinder(mpd)];
  const placeOf = async (row: QueueSong): Promise<CuePlace | undefined> => {
    const byRange = await placeByRange(sheets, row);
    if (row.range)
      return (await findByTags({ track: toTrack(row), range: row.range }))?.place ?? byRange?.place;
    // A track that is a whole file has no range, so only a name that the file lacks shows where it came from.
    if (!byRange || !sameTags(toTrack(row), byRange.track)) return undefined;
    const [whole] = (await unlessRefused(mpd.lsInfo(row.file)))?.songs ?? [];
    return whole && !sameTags(toTrack(row), whole) ? byRange.place : undefined;
  };
  const found: CueRow[] = [];
  for (const file of files) {
    if ((await sheets.naming(file)).length === 0) continue;
    for (const row of await mpd.playlistFind(Filter.eq('file', file))) {
      const place = await placeOf(row);
      if (place) found.push({ ...place, id: row.id });
    }
  }
  return found;
}

/** Puts a fresh copy of the row in its place, with its priority and range. Playback goes on where it was. */
async function reload(mpd: MpdCommands, { sheet, index }: CuePlace, row: QueueSong): Promise<void> {
  const { queueVersion } = await mpd.status();
  const [, changes, { songId, state, elapsed = 0 }] = await mpd.batch([
    commands.load(sheet, { start: index, end: index + 1 }),
    commands.plChanges(queueVersion),
    commands.status(),
  ]);
  const fresh = changes.at(-1);
  if (fresh?.file !== row.file || fresh.id === row.id) return;
  const swap = [
    ...(row.priority ? [commands.prioId(row.priority, fresh.id)] : []),
    ...(playsSame(row.range, fresh.range) ? [] : [commands.rangeId(fresh.id, row.range)]),
    commands.swapId(row.id, fresh.id),
  ];
  const isSwapped = await unlessRefused(mpd.batch(swap));
  try {
    if (isSwapped && songId === row.id) await startAndHold(mpd, [commands.seekId(fresh.id, elapsed)], state);
  } finally {
    // The swap fails if another client has just removed the row, which must then stay away.
    await unlessRefused(mpd.deleteId(isSwapped ? row.id : fresh.id));
  }
}

/** Reloads those of the rows that are still queued and no longer have their sheet's tags. */
export async function restoreCueRows(mpd: MpdCommands, rows: readonly CueRow[]): Promise<void> {
  const sheets = new CueSheets(mpd);
  for (const place of rows) {
    const [row] = (await unlessRefused(mpd.playlistId(place.id))) ?? [];
    const track = (await sheets.tracksOf(place.sheet))[place.index];
    if (row && track?.file === row.file && !isTrackOf({ ...toTrack(row), duration: track.duration }, track))
      await reload(mpd, place, row);
  }
}
