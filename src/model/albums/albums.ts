import { appendTo, groupsOf } from '../../system/collections.ts';
import { eachStep, type Steps, withoutBreaks } from '../../system/stepwise.ts';
import { sortedNaturally } from '../../text/natural.ts';
import type { SongItem } from '../items.ts';
import { directoryOf, type Track, tagText, tagValues } from '../track.ts';
import { clueOf } from './clues.ts';
import { findAlbums } from './find-albums.ts';
import { nameKey } from './names.ts';
import { placesOf } from './places.ts';

export interface Album<T extends SongItem = SongItem> {
  /** Unique among the albums found together. It outlasts the coming and going of single songs. */
  readonly key: string;
  /** Empty for an artist's songs that are on no album. */
  readonly name: string;
  readonly artists: readonly string[];
  /** When it first came out. */
  readonly date: string;
  readonly year: string;
  readonly first: Track;
  /** In the order of playing. A list that holds the album twice gives it twice over. */
  readonly songs: readonly T[];
}

function identityOf({ track, range }: SongItem): string {
  return range ? `${track.file}\n${range.start}` : track.file;
}

/** The albums in order of appearance. */
export function* findingAlbums<T extends SongItem>(songs: readonly T[]): Steps<Album<T>[]> {
  const byIdentity = new Map<string, T[]>();
  yield* eachStep(songs.length, (index) => {
    const song = songs[index] as T;
    const identity = identityOf(song);
    appendTo(byIdentity, identity, song);
  });
  const copies = [...byIdentity.values()];
  const found = yield* findAlbums(copies.length, (index) => copies[index]?.[0] as T);
  const albums: Album<T>[] = [];
  const keys = new Map<string, number>();
  for (const { name, artists, date, members } of found) {
    const rounds: T[][] = [];
    for (const index of members)
      copies[index]?.forEach((song, round) => void (rounds[round]?.push(song) ?? rounds.push([song])));
    const ordered = rounds.flat();
    const first = (ordered[0] as T).track;
    const key = [nameKey(name), ...artists.map(nameKey), name && directoryOf(first.file)].join('\n');
    const twins = keys.get(key) ?? 0;
    keys.set(key, twins + 1);
    albums.push({
      key: `${key}\n${twins}`,
      name,
      artists,
      date,
      year: date.slice(0, 4),
      first,
      songs: ordered,
    });
    yield;
  }
  return albums;
}

export function albumsOf<T extends SongItem>(songs: readonly T[]): Album<T>[] {
  return withoutBreaks(findingAlbums(songs));
}

/** The name to sort an album's artist by. A song's own sort name may be that of a guest. */
function artistOrder({ artists, first }: Album): string {
  const isOwn = tagValues(first, 'AlbumArtist')[0] === artists[0];
  return (isOwn ? tagText(first, 'AlbumArtistSort') : artists.join(', ')) || '\uffff';
}

/** As they first came out, then by sort name; undated albums follow, then the songs that are on none. */
export function inAlbumOrder<T extends Album>(albums: readonly T[], artistFirst: boolean): T[] {
  return sortedNaturally(albums, (album) => {
    const { name, date, first, key } = album;
    const [sortName, issued] = [first.common.AlbumSort?.[0] ?? name, first.common.Date?.[0] ?? ''];
    return [artistFirst ? artistOrder(album) : '', name ? date || 'a' : 'b', sortName, issued, key].join(
      '\0',
    );
  });
}

/** For the songs of one album: `3`, or `2-03` if there are several discs. */
export function trackLabels(songs: readonly SongItem[]): Map<SongItem, string> {
  const places = placesOf(songs.map(clueOf));
  const hasDiscs = groupsOf(places, ({ disc }) => disc).length > 1;
  return new Map(
    places.map(({ disc, clue: { index, number = '' } }) => [
      songs[index] as SongItem,
      hasDiscs && number !== '' ? `${disc}-${`${number}`.padStart(2, '0')}` : `${number}`,
    ]),
  );
}
