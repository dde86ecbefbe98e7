import { sortedNaturally } from '../../text/natural.ts';
import type { SongItem } from './items.ts';
import { albumFolder, albumKey, baseName, type Track, tagText, yearOf } from './track.ts';

export interface Album {
  readonly key: string;
  /** Empty for an artist's songs that are on no album. */
  readonly name: string;
  readonly artist: string;
  /** That of its latest song. */
  readonly year: string;
  readonly folder: string;
  readonly first: Track;
  readonly songs: readonly SongItem[];
}

/** Songs of one `albumKey` in one folder, or several such that belong together. */
interface AlbumPart {
  readonly key: string;
  readonly folder: string;
  readonly songs: SongItem[];
  readonly places: Set<string>;
}

function partsOf(songs: readonly SongItem[]): Map<string, AlbumPart> {
  const parts = new Map<string, AlbumPart>();
  for (const song of songs) {
    const { track } = song;
    const [key, folder] = [albumKey(track), track.common.Album ? albumFolder(track) : ''];
    const part: AlbumPart = parts.get(`${key}\n${folder}`) ?? { key, folder, songs: [], places: new Set() };
    parts.set(`${key}\n${folder}`, part);
    part.songs.push(song);
    if (track.number) part.places.add(`${track.common.Disc?.[0]}-${track.number}`);
  }
  return parts;
}

function toAlbum({ key, folder, songs }: AlbumPart): Album {
  const first = (songs[0] as SongItem).track;
  const artist = tagText(first, 'AlbumArtist');
  const name = tagText(first, 'Album');
  const years = name ? songs.map(({ track }) => yearOf(track)) : [];
  return {
    key: `${key}\n${folder}`,
    name,
    artist: songs.every(({ track }) => tagText(track, 'AlbumArtist') === artist) ? artist : 'Various',
    year: years.sort().at(-1) ?? '',
    folder: baseName(folder),
    first,
    songs,
  };
}

/**
 * The albums in order of appearance. Songs with the same album tags are one album if they share a year
 * or a folder, as on a compilation of many years, unless their track numbers clash, as in two editions.
 */
export function albumsOf(songs: readonly SongItem[]): Album[] {
  const albums: AlbumPart[] = [];
  const namesakes = new Map<string, AlbumPart[]>();
  for (const part of partsOf(songs).values()) {
    const {
      Album: title,
      AlbumArtist,
      MUSICBRAINZ_ALBUMID: release,
    } = (part.songs[0] as SongItem).track.common;
    const name = title && (AlbumArtist || release) ? [title, release ?? AlbumArtist].join('\n') : part.key;
    const others = namesakes.get(name) ?? [];
    namesakes.set(name, others);
    const home = others.find(
      ({ key, folder, places }) =>
        (key === part.key || folder === part.folder) && ![...part.places].some((place) => places.has(place)),
    );
    if (home) {
      for (const song of part.songs) home.songs.push(song);
      for (const place of part.places) home.places.add(place);
    } else {
      others.push(part);
      albums.push(part);
    }
  }
  return albums.map(toAlbum);
}

/** By year and sort name; undated albums follow, then the songs that are on none. */
export function inAlbumOrder(albums: readonly Album[], artistFirst: boolean): Album[] {
  return sortedNaturally(albums, ({ name, year, first, key }) =>
    [
      artistFirst ? tagText(first, 'AlbumArtistSort') || '\uffff' : '',
      name ? year || 'a' : 'b',
      tagText(first, 'AlbumSort'),
      key,
    ].join('\0'),
  );
}
