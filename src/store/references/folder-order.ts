import { findingAlbums } from '../../model/albums/albums.ts';
import type { SongItem } from '../../model/items.ts';
import { baseName, directoryOf, ordinal } from '../../model/track.ts';
import { groupsOf } from '../../system/collections.ts';
import { eachStep, type Steps } from '../../system/stepwise.ts';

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
  for (const album of yield* findingAlbums(songs)) {
    if (album.name) for (const song of album.songs) albumOf.set(song, album.songs);
    yield;
  }
  for (const folder of groupsOf(songs, ({ track }) => directoryOf(track.file))) {
    if (isMixtape(folder, albumOf)) for (const song of folder) albumOf.delete(song);
    yield;
  }
  const ordered = new Set<SongItem>();
  yield* eachStep(songs.length, (index) => {
    const song = songs[index] as SongItem;
    if (ordered.has(song)) return;
    for (const each of albumOf.get(song)?.filter((other) => albumOf.has(other)) ?? [song]) ordered.add(each);
  });
  return [...ordered];
}
