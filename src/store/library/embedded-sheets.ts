import type { Backend } from '../../backend/backend.ts';
import { unlessRefused } from '../../backend/errors.ts';
import type { SongItem } from '../../model/items.ts';
import { isStream, toTrack } from '../../model/track.ts';
import { commands, type Listing, type MpdCommands, MpdServerError } from '../../mpd/index.ts';

/** The endings in which MPD looks for a `CUESHEET` tag. */
const CAN_HOLD_SHEET = /\.(flac|mp[234]|mp4a|m4b|ape|wv|og[ga])$/i;
const NUMBERED_NAME = /(^|\/)\d{1,3}[ ._-][^/]*$/;
const ALBUM_SECONDS = 15 * 60;
const SHORT_ALBUM_SECONDS = 5 * 60;
/** They fit the smallest command list that edits need. */
const AT_ONCE = 50;

function canBeImage({ track, range, missing }: SongItem): boolean {
  return !range && !missing && CAN_HOLD_SHEET.test(track.file) && !isStream(track.file);
}

/** Sure enough to be worth a wait before a key has its effect. */
export function looksLikeImage(song: SongItem): boolean {
  const { duration = 0, number, title, common } = song.track;
  const isNamedAsAlbum = number === undefined && (title ?? common.Album?.[0]) === common.Album?.[0];
  return (
    (duration >= ALBUM_SECONDS || (isNamedAsAlbum && duration >= SHORT_ALBUM_SECONDS)) && canBeImage(song)
  );
}

/** Asking costs a request, which a short and numbered song is spared. */
function mayBeImage(song: SongItem): boolean {
  const { file, number } = song.track;
  return looksLikeImage(song) || (number === undefined && !NUMBERED_NAME.test(file) && canBeImage(song));
}

/** The database knows which files have a sheet; `listplaylistinfo` would open every one. */
async function filesWithSheets(mpd: MpdCommands, files: readonly string[]): Promise<Set<string>> {
  const found = new Set<string>();
  for (let start = 0; start < files.length; ) {
    const part = files.slice(start, start + AT_ONCE);
    const listings = await mpd
      .with({ tags: [] })
      .batch(part.map((file) => commands.lsInfo(file)))
      .catch((error) =>
        error instanceof MpdServerError
          ? [...(error.results as Listing[]), undefined]
          : Promise.reject(error),
      );
    for (const listing of listings) for (const { name } of listing?.playlists ?? []) found.add(name);
    start += listings.length;
  }
  return found;
}

async function tracksInside(mpd: MpdCommands, file: string): Promise<SongItem[]> {
  return ((await unlessRefused(mpd.listPlaylistInfo(file))) ?? []).map((song, index) => ({
    kind: 'song',
    key: `${file}\n${index}`,
    track: toTrack(song),
    range: song.range,
  }));
}

/** Puts the tracks of each image that has a cue sheet inside in its place. */
export async function withEmbeddedTracks(
  { mpd, lacks }: Backend,
  songs: readonly SongItem[],
): Promise<readonly SongItem[]> {
  if (lacks('ranges')) return songs;
  const suspects = songs.filter(mayBeImage).map(({ track }) => track.file);
  const tracks = new Map<string, SongItem[]>();
  for (const file of await filesWithSheets(
    mpd,
    suspects.filter((file) => !commands.lsInfo(file).refusal),
  )) {
    const inside = await tracksInside(mpd, file);
    if (inside.length > 1) tracks.set(file, inside);
  }
  return tracks.size === 0
    ? songs
    : songs.flatMap((song) => (!song.range && tracks.get(song.track.file)) || song);
}
