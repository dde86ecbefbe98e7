import type { Steps } from '../../threads/stepwise.ts';
import { findingAlbums } from '../model/albums/albums.ts';
import { groupedBy } from '../model/albums/clues.ts';
import type { SongItem } from '../model/items.ts';
import { baseName, directoryOf, ordinal } from '../model/track.ts';

/** Someone has numbered the songs of several albums in an order of their own. */
function isMixtape(songs: readonly SongItem[], albumOf: ReadonlyMap<SongItem, unknown>): boolean {
  const numbers = new Set(songs.map(({ track }) => ordinal(baseName(track.file))));
  return (
    numbers.size === songs.length &&
    !numbers.has(undefined) &&
    new Set(songs.map((song) => albumOf.get(song))).size > 1
  );
}

/** Puts each album, whole and in its order, where its first song stood. */
export function* albumByAlbum(songs: readonly SongItem[]): Steps<SongItem[]> {
  const albumOf = new Map<SongItem, readonly SongItem[]>();
  for (const album of yield* findingAlbums(songs))
    if (album.name) for (const song of album.songs) albumOf.set(song, album.songs);
  const folders = groupedBy(songs, ({ track }) => directoryOf(track.file));
  const mixed = new Set(folders.filter((folder) => isMixtape(folder, albumOf)).flat());
  const units = new Set(songs.map((song) => (!mixed.has(song) && albumOf.get(song)) || song));
  return [...units].flatMap((unit) => ('kind' in unit ? unit : unit.filter((song) => !mixed.has(song))));
}
