import { sentence } from '../../text/sentence.ts';
import type { Backend } from '../backend/backend.ts';
import { type Album, albumsOf, inAlbumOrder } from '../model/albums.ts';
import { type Hierarchy, type Level, levelName } from '../model/hierarchy.ts';
import { type GroupItem, type Item, type SongItem, type Source, songsIn } from '../model/items.ts';
import { inTrackOrder } from '../model/orders.ts';
import { type Division, type Facet, facetValues, localSongSet, type SongSet } from '../model/song-set.ts';
import type { Track } from '../model/track.ts';
import { recentAlbums, wholeAlbum } from './recent.ts';

interface LibraryRow extends GroupItem {
  holds(track: Track): boolean;
}

interface Column {
  readonly id: string;
  readonly title: string;
  readonly set: SongSet;
  readonly levels: readonly Level[];
  /** Whether a column on the left has named the artist. */
  readonly underArtist: boolean;
}

/** Whether this Library row is the song, or leads to it. */
export function leadsTo(item: Item, track: Track): boolean {
  return item.kind === 'song' ? item.track.file === track.file : (item as LibraryRow).holds(track);
}

function albumRows(
  { id, underArtist }: Pick<Column, 'id' | 'underArtist'>,
  albums: readonly Album[],
  songsOf: (album: Album) => Promise<readonly SongItem[]>,
): LibraryRow[] {
  const look = ({ name, artist, year }: Album): string => [name, artist, year].join('\n');
  const copies = new Map<string, number>();
  for (const album of albums) copies.set(look(album), (copies.get(look(album)) ?? 0) + 1);
  return albums.map((album) => {
    const edition = copies.get(look(album)) !== 1 && album.folder ? ` [${album.folder}]` : '';
    const label = (album.name || '(no album)') + edition;
    return {
      kind: 'group',
      type: 'album',
      key: album.key,
      label,
      detail: [underArtist ? '' : album.artist, album.year].filter(Boolean).join(' · '),
      holds: ({ file }) => album.songs.some(({ track }) => track.file === file),
      contents: {
        id: `${id}\n${album.key}`,
        title: album.year ? `${label} (${album.year})` : label,
        empty: '',
        watches: [],
        view: 'tracks',
        load: async () => inTrackOrder(await songsOf(album)),
      },
    };
  });
}

function isArtist(level: Level): boolean {
  return level === 'AlbumArtist' || level === 'Artist';
}

function divisionRow(parent: Column, facet: Facet, { value, set }: Division): LibraryRow {
  const label = value || `(no ${facet === 'AlbumArtist' ? 'artist' : levelName(facet)})`;
  const underArtist = parent.underArtist || isArtist(facet);
  const rest = parent.levels.slice(1);
  // Most of a library may lack a composer, which is too much for one list of albums.
  const levels: Level[] = !value && !underArtist && rest[0] === 'album' ? ['AlbumArtist', ...rest] : rest;
  return {
    kind: 'group',
    type: isArtist(facet) ? 'artist' : 'tag',
    key: `=${value}`,
    label,
    holds: (track) => facetValues(track, facet).includes(value),
    contents: columnSource({ id: `${parent.id}\n${value}`, title: label, set, levels, underArtist }),
  };
}

async function rowsAt(column: Column, signal?: AbortSignal): Promise<Item[]> {
  const [level] = column.levels;
  if (level && level !== 'album' && level !== 'recent')
    return (await column.set.divide(level, signal)).map((division) => divisionRow(column, level, division));
  const albums = inAlbumOrder(albumsOf(await column.set.songs(signal)), !column.underArtist);
  return level
    ? albumRows(column, albums, async ({ songs }) => songs)
    : albums.flatMap(({ songs }) => inTrackOrder(songs));
}

/** Reads the songs once and arranges them here, instead of asking MPD for each row below. */
async function songsAt(column: Column): Promise<SongItem[]> {
  const all = await column.set.songs();
  const songs = await songsIn(await rowsAt({ ...column, set: localSongSet(async () => all) }));
  // A song with two artists is listed under both.
  return [...new Set(songs)];
}

function columnSource(column: Column): Source {
  return {
    id: column.id,
    title: column.title,
    empty: 'No songs are left here.',
    watches: ['database'],
    load: (signal) => rowsAt(column, signal),
    songs: () => songsAt(column),
  };
}

export function librarySource(backend: Backend, set: SongSet, { name, levels }: Hierarchy): Source {
  const [first = 'album'] = levels;
  const id = `library:${name}`;
  const title = sentence(levelName(first)) + (first === 'recent' ? '' : 's');
  return {
    id,
    title,
    empty:
      first === 'recent'
        ? 'Nothing was added lately. {browse} browses another way.'
        : 'The library is empty. {update} scans the music folder.',
    watches: ['database'],
    async load(signal): Promise<Item[]> {
      const root = { id, title, levels, underArtist: false };
      if (first === 'recent')
        return albumRows(root, await recentAlbums(backend), (album) => wholeAlbum(backend, album));
      return rowsAt({ ...root, set }, signal);
    },
  };
}
