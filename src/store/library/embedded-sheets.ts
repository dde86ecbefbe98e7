import type { MpdCommands } from '../../mpd/index.ts';
import { unlessRefused } from '../backend/errors.ts';
import type { SongItem } from '../model/items.ts';
import { isStream, toTrack } from '../model/track.ts';

/** The endings in which MPD looks for a `CUESHEET` tag. */
const CAN_HOLD_SHEET = /\.(flac|mp[234]|mp4a|m4b|ape|wv|og[ga])$/i;
const NUMBERED_NAME = /(^|\/)\d{1,3}[ ._-][^/]*$/;
const ALBUM_SECONDS = 15 * 60;
const AT_ONCE = 500;

export function isLongEnoughForAlbum({ track, range }: SongItem): boolean {
  return !range && (track.duration ?? 0) >= ALBUM_SECONDS && CAN_HOLD_SHEET.test(track.file);
}

/** Asking costs a request a song, which a short and numbered one is spared. */
function mayBeImage(song: SongItem): boolean {
  const { file, number } = song.track;
  if (song.range || song.missing || !CAN_HOLD_SHEET.test(file) || isStream(file)) return false;
  return isLongEnoughForAlbum(song) || (number === undefined && !NUMBERED_NAME.test(file));
}

async function tracksInside(mpd: MpdCommands, file: string): Promise<SongItem[]> {
  // This is answered from the database; `listplaylistinfo` would open every file.
  const listing = await unlessRefused(mpd.with({ tags: [] }).lsInfo(file));
  const tracks = listing?.playlists.length ? await unlessRefused(mpd.listPlaylistInfo(file)) : undefined;
  return (tracks ?? []).map((song, index) => ({
    kind: 'song',
    key: `${file}\n${index}`,
    track: toTrack(song),
    range: song.range,
  }));
}

/** Puts the tracks of each image that has a cue sheet inside in its place. */
export async function withEmbeddedTracks(
  mpd: MpdCommands,
  songs: readonly SongItem[],
): Promise<readonly SongItem[]> {
  const suspects = songs.filter(mayBeImage);
  const tracks = new Map<SongItem, SongItem[]>();
  for (let start = 0; start < suspects.length; start += AT_ONCE)
    await Promise.all(
      suspects.slice(start, start + AT_ONCE).map(async (song) => {
        const inside = await tracksInside(mpd, song.track.file);
        if (inside.length > 1) tracks.set(song, inside);
      }),
    );
  return tracks.size === 0 ? songs : songs.flatMap((song) => tracks.get(song) ?? song);
}
