import { sentence } from '../editor.ts';
import { type GroupItem, type Item, type SongItem, type Source, songsIn } from '../items.ts';
import { isMopidy } from '../mopidy.ts';
import { inTrackOrder } from '../queue/orders.ts';
import type { Track } from '../track.ts';
import { type Album, albumsOf, inAlbumOrder } from './albums.ts';
import { type Hierarchy, type Level, levelName } from './hierarchy.ts';
import type { Server } from './lookup.ts';
import { mopidyShelf } from './mopidy-shelf.ts';
import { recentAlbums, wholeAlbum } from './recent.ts';
import { type Division, type Facet, facetValues, localShelf, type Shelf, serverShelf } from './shelf.ts';

interface LibraryRow extends GroupItem {
  holds(track: Track): boolean;
}

/** A column of the Library. */
interface Place {
  readonly id: string;
  readonly title: string;
  readonly shelf: Shelf;
  readonly levels: readonly Level[];
  /** Whether a column on the left has named the artist. */
  readonly underArtist: boolean;
}

/** Whether this Library row is the song, or leads to it. */
export function leadsTo(item: Item, track: Track): boolean {
  return item.kind === 'song' ? item.track.file === track.file : (item as LibraryRow).holds(track);
}

function albumRows(
  { id, underArtist }: Pick<Place, 'id' | 'underArtist'>,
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

function divisionRow(parent: Place, facet: Facet, { value, shelf }: Division): LibraryRow {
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
    contents: placeSource({ id: `${parent.id}\n${value}`, title: label, shelf, levels, underArtist }),
  };
}

async function rowsAt(place: Place, signal?: AbortSignal): Promise<Item[]> {
  const [level] = place.levels;
  if (level && level !== 'album' && level !== 'recent')
    return (await place.shelf.divide(level, signal)).map((division) => divisionRow(place, level, division));
  const albums = inAlbumOrder(albumsOf(await place.shelf.songs(signal)), !place.underArtist);
  return level
    ? albumRows(place, albums, async ({ songs }) => songs)
    : albums.flatMap(({ songs }) => inTrackOrder(songs));
}

/** Reads the songs once and arranges them here, instead of asking MPD for each row below. */
async function songsAt(place: Place): Promise<SongItem[]> {
  const all = await place.shelf.songs();
  const songs = await songsIn(await rowsAt({ ...place, shelf: localShelf(async () => all) }));
  // A song with two artists is listed under both.
  return [...new Set(songs)];
}

function placeSource(place: Place): Source {
  return {
    id: place.id,
    title: place.title,
    empty: 'No songs are left here.',
    watches: ['database'],
    load: (signal) => rowsAt(place, signal),
    songs: () => songsAt(place),
  };
}

export function librarySource(server: Server, { name, levels }: Hierarchy): Source {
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
        return albumRows(root, await recentAlbums(server), (album) => wholeAlbum(server, album));
      const shelf = isMopidy(server.client)
        ? mopidyShelf(server.mpd.with({ background: true }))
        : serverShelf(server);
      return rowsAt({ ...root, shelf }, signal);
    },
  };
}
