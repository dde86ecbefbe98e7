import type { Backend } from '../../backend/backend.ts';
import { type Album, albumsOf } from '../../model/albums/albums.ts';
import { listAt, TextReader } from '../../model/catalogue/packed.ts';
import { type SongItem, songItem } from '../../model/items.ts';
import { shuffled } from '../../model/orders.ts';
import { Filter } from '../../mpd/index.ts';
import type { Catalogue } from './catalogue.ts';
import type { Contents } from './editions.ts';

interface Sources {
  readonly backend: Backend;
  readonly catalogue: Catalogue;
}

function songsOfAlbum({ table, words }: Contents, album: number): SongItem[] {
  return Array.from(listAt(words.albums.songs, album), (row) => songItem(table.track(row)));
}

/** Without the catalogue only the name leads to an album's other songs. */
async function onServer({ library }: Backend, part: Album): Promise<readonly SongItem[]> {
  const tagged = part.first.common.Album?.[0];
  if (!tagged) return part.songs;
  const filter = tagged === part.name ? Filter.eq('Album', tagged) : Filter.contains('Album', part.name);
  const holds = ({ songs }: Album): boolean => songs.some(({ track }) => track.file === part.first.file);
  return (albumsOf(await library.findAll(filter)).find(holds) ?? part).songs;
}

export interface RecentAlbums {
  /** Newest first. */
  readonly albums: readonly Album[];
  /** With its older songs too. */
  songsOf(album: Album): Promise<readonly SongItem[]>;
}

export async function recentAlbums({ backend, catalogue }: Sources): Promise<RecentAlbums> {
  const [newest, contents] = await Promise.all([backend.library.newestSongs(), catalogue.soon()]);
  if (!contents) return { albums: albumsOf(newest), songsOf: (album) => onServer(backend, album) };
  const { table, words } = contents;
  const names = new TextReader(words.albums.labels);
  const seen = new Set<number>();
  const songs = newest.flatMap((song) => {
    const album = words.albumOf[table.rowOf(song.track.file) ?? -1];
    if (album === undefined || !names.get(album)) return song;
    return seen.size < seen.add(album).size ? songsOfAlbum(contents, album) : [];
  });
  return { albums: albumsOf(songs), songsOf: async (album) => album.songs };
}

export async function randomAlbums({ backend, catalogue }: Sources, wanted: number): Promise<SongItem[]> {
  const contents = await catalogue.soon();
  if (contents) {
    const names = new TextReader(contents.words.albums.labels);
    const named = [...Array(names.length).keys()].filter((album) => names.get(album));
    return shuffled(named)
      .slice(0, wanted)
      .flatMap((album) => songsOfAlbum(contents, album));
  }
  const albums = new Map<string | undefined, readonly SongItem[]>();
  for (const name of shuffled((await backend.mpd.list('Album')).filter(Boolean))) {
    if (albums.size >= wanted) break;
    for (const part of shuffled(albumsOf(await backend.library.findAll(Filter.eq('Album', name))))) {
      const songs = part.name === name ? part.songs : await onServer(backend, part);
      albums.set(songs[0]?.track.file, songs);
    }
  }
  return [...albums.values()].slice(0, wanted).flat();
}
