import type { Backend } from '../../backend/backend.ts';
import type { SongItem } from '../../model/items.ts';
import { stickersNamed } from '../../model/query/terms.ts';
import { parseQuery } from '../../model/query.ts';
import type { Subsystem } from '../../mpd/index.ts';
import { eachStep, withBreaks } from '../../system/stepwise.ts';
import type { Catalogue } from '../catalogue/catalogue.ts';
import { type StickerReader, searchOnce } from './asking.ts';

interface Library {
  readonly backend: Backend;
  readonly catalogue: Catalogue;
  readonly stickers: { readonly read: StickerReader };
}

interface Sources extends Library {
  readonly playlists: { songs(name: string): Promise<SongItem[]> };
  readonly smartPlaylists: {
    storedNames(): Promise<string[]>;
    all(): Promise<readonly { readonly name: string; readonly query: string }[]>;
  };
}

export interface SourceSongs {
  readonly songs: readonly SongItem[];
  /** The changes after which they may be others. */
  readonly watches: readonly Subsystem[];
}

export async function wholeLibrary({ backend, catalogue }: Library): Promise<readonly SongItem[]> {
  const table = (await catalogue.read())?.table;
  if (!table) return backend.library.everything().songs();
  const songs: SongItem[] = [];
  await withBreaks(
    eachStep(table.size, (row) => void songs.push({ kind: 'song', track: table.listed(row) })),
  );
  return songs;
}

/** The songs of a stored query, which forgives no typo. `seed` fixes the order of `sort:random`. */
export async function songsOfQuery(library: Library, query: string, seed?: number): Promise<SourceSongs> {
  const songs = await searchOnce(library, query, library.stickers.read, { seed, isExact: true });
  return {
    songs,
    watches: stickersNamed(parseQuery(query)).length > 0 ? ['database', 'sticker'] : ['database'],
  };
}

/** The songs of the stored or else the smart playlist with this name, else of this query. Without any, the whole library. */
export async function songsOfSource(sources: Sources, source: string): Promise<SourceSongs> {
  const { playlists, smartPlaylists } = sources;
  if (source === '') return { songs: await wholeLibrary(sources), watches: ['database'] };
  if ((await smartPlaylists.storedNames()).includes(source))
    return { songs: await playlists.songs(source), watches: ['stored_playlist', 'database'] };
  const smart = (await smartPlaylists.all()).find(({ name }) => name === source);
  return songsOfQuery(sources, smart?.query ?? source);
}
