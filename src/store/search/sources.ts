import type { Subsystem } from '../../mpd/index.ts';
import { eachStep, withBreaks } from '../../threads/stepwise.ts';
import type { Backend } from '../backend/backend.ts';
import { unlessRefused } from '../backend/errors.ts';
import type { Catalogue } from '../catalogue/catalogue.ts';
import type { SongItem } from '../model/items.ts';
import { stickersNamed } from '../model/query/terms.ts';
import { parseQuery } from '../model/query.ts';
import { type StickerReader, searchOnce } from './asking.ts';

interface Sources {
  readonly backend: Backend;
  readonly catalogue: Catalogue;
  readonly playlists: { names(): Promise<string[]>; songs(name: string): Promise<SongItem[]> };
  readonly stickers: { readonly read: StickerReader };
}

export interface SourceSongs {
  readonly songs: readonly SongItem[];
  /** The changes after which they may be others. */
  readonly watches: readonly Subsystem[];
}

async function wholeLibrary({ backend, catalogue }: Sources): Promise<readonly SongItem[]> {
  const table = (await catalogue.read())?.table;
  if (!table) return backend.library.everything().songs();
  const songs: SongItem[] = [];
  await withBreaks(
    eachStep(table.size, (row) => void songs.push({ kind: 'song', track: table.listed(row) })),
  );
  return songs;
}

/** The songs of the playlist with this name, else of this query. Without either, the whole library. */
export async function songsOfSource(sources: Sources, source: string): Promise<SourceSongs> {
  const { playlists, stickers } = sources;
  if (source === '') return { songs: await wholeLibrary(sources), watches: ['database'] };
  if ((await unlessRefused(playlists.names()))?.includes(source))
    return { songs: await playlists.songs(source), watches: ['stored_playlist', 'database'] };
  const songs = await searchOnce(sources, source, stickers.read);
  return {
    songs,
    watches: stickersNamed(parseQuery(source)).length > 0 ? ['database', 'sticker'] : ['database'],
  };
}
