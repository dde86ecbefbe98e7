import { groupsOf } from '../../system/collections.ts';
import { withBreaks } from '../../system/stepwise.ts';
import { sentence } from '../../text/wording.ts';
import { type Album, findingAlbums, inAlbumOrder } from '../albums/albums.ts';
import { homeOf } from '../albums/clues.ts';
import { withWorkRows } from '../albums/works.ts';
import { type Hierarchy, type Level, levelName } from '../hierarchy.ts';
import { type GroupItem, type Item, type SongItem, type Source, songsIn } from '../items.ts';
import { type Division, type Facet, isUnder, localSongSet, type SongSet } from '../song-set.ts';
import { baseName, directoryOf, readablePath, type Track, yearOf } from '../track.ts';

interface LibraryRow extends GroupItem {
  holds(track: Track): boolean;
}

type SongsOf = (album: Album) => Promise<readonly SongItem[]>;

interface Column {
  readonly id: string;
  readonly title: string;
  readonly shelf: Shelf;
  readonly set: SongSet;
  readonly levels: readonly Level[];
  /** Whether a column on the left has named the artist. */
  readonly underArtist: boolean;
}

/** Whether this Library row is the song, or leads to it. */
export function leadsTo(item: Item, track: Track): boolean {
  if (item.kind === 'song') return item.track.file === track.file;
  return 'holds' in item && (item as LibraryRow).holds(track);
}

const EDITION_MARKS: readonly ((track: Track) => string)[] = [
  yearOf,
  (track) => baseName(homeOf(track)),
  ({ file }) => baseName(directoryOf(readablePath(file))),
  ({ file }) => /\.(\w+)$/.exec(file)?.[1] ?? '',
  homeOf,
];

/** For albums that look alike, the first thing that tells them apart. */
function editionsIn(albums: readonly Album[]): Map<Album, string> {
  const twins = groupsOf(albums, ({ name, artists, year }) => [name, year, ...artists].join('\n'));
  return new Map(
    twins.flatMap((alike) => {
      const tellsApart = (mark: (track: Track) => string): boolean =>
        new Set(alike.map(({ first }) => mark(first))).size === alike.length;
      const mark = alike.length > 1 && EDITION_MARKS.find(tellsApart);
      return mark ? alike.map((album) => [album, mark(album.first)] as const) : [];
    }),
  );
}

function albumRows(
  { id, shelf, underArtist }: Column,
  albums: readonly Album[],
  songsOf: SongsOf,
): LibraryRow[] {
  const editions = editionsIn(albums);
  return albums.map((album) => {
    const edition = editions.get(album);
    const label = (album.name || '(no album)') + (edition ? ` [${edition}]` : '');
    return {
      kind: 'group',
      type: 'album',
      key: album.key,
      label,
      detail: [underArtist ? '' : album.artists.join(', '), album.year].filter(Boolean).join(' · '),
      holds: ({ file }) => album.songs.some(({ track }) => track.file === file),
      contents: {
        id: `${id}\n${album.key}`,
        title: album.year ? `${label} (${album.year})` : label,
        empty: '',
        watches: [],
        view: 'tracks',
        load: async () => withWorkRows(await shelf.tracksOf(await songsOf(album))),
      },
    };
  });
}

function isArtist(level: Level): boolean {
  return level === 'AlbumArtist' || level === 'Artist';
}

function divisionRow(parent: Column, facet: Facet, { value, set, holds }: Division): LibraryRow {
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
    holds: holds ?? ((track) => isUnder(track, facet, value)),
    contents: columnSource({
      ...parent,
      id: `${parent.id}\n${value}`,
      title: label,
      set,
      levels,
      underArtist,
    }),
  };
}

async function rowsAt(column: Column, signal?: AbortSignal): Promise<Item[]> {
  const [level] = column.levels;
  if (level && level !== 'album' && level !== 'recent')
    return (await column.set.divide(level, signal)).map((division) => divisionRow(column, level, division));
  const albums = inAlbumOrder(
    await withBreaks(findingAlbums(await column.set.songs(signal))),
    !column.underArtist,
  );
  return level ? albumRows(column, albums, async ({ songs }) => songs) : albums.flatMap(({ songs }) => songs);
}

/** Reads the songs once and arranges them here, instead of asking MPD for each row below. */
async function songsAt(column: Column): Promise<readonly SongItem[]> {
  const all = await column.set.songs();
  const shelf: Shelf = { ...column.shelf, tracksOf: async (songs) => songs };
  const songs = await songsIn(await rowsAt({ ...column, shelf, set: localSongSet(async () => all) }));
  // A song with two artists is listed under both.
  return column.shelf.tracksOf([...new Set(songs)]);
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

export interface Shelf {
  readonly set: SongSet;
  recent(): Promise<{ albums: readonly Album[]; songsOf: SongsOf }>;
  /** What stands for these songs on screen and in the queue: an image with a cue sheet inside gives its tracks. */
  tracksOf(songs: readonly SongItem[]): Promise<readonly SongItem[]>;
}

export function librarySource(shelf: Shelf, { name, levels }: Hierarchy): Source {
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
      const root = { id, title, shelf, set: shelf.set, levels, underArtist: false };
      if (first !== 'recent') return rowsAt(root, signal);
      const { albums, songsOf } = await shelf.recent();
      return albumRows(root, albums, songsOf);
    },
  };
}
