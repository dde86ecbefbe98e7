import { nameKey } from '../../model/albums/names.ts';
import type { SongItem } from '../../model/items.ts';
import {
  type Division,
  type Facet,
  facetTag,
  facetValue,
  localSongSet,
  Names,
  type SongSet,
} from '../../model/song-set.ts';
import { Filter, type MpdCommands, type TagName } from '../../mpd/index.ts';
import { findAll } from './find.ts';

/** Some songs, and the queries that find most of them at once. */
interface Selection {
  readonly uris: Set<string>;
  readonly filters: Filter[];
}

const AT_ONCE = 50;
const LISTED_TAGS: readonly TagName[] = [
  'AlbumArtist',
  'Artist',
  'Album',
  'Composer',
  'Date',
  'Genre',
  'Performer',
];

async function inBatches<T, R>(
  items: readonly T[],
  ask: (item: T) => Promise<R>,
  signal?: AbortSignal,
): Promise<R[]> {
  const answers: R[] = [];
  for (let start = 0; start < items.length; start += AT_ONCE) {
    signal?.throwIfAborted();
    answers.push(...(await Promise.all(items.slice(start, start + AT_ONCE).map(ask))));
  }
  return answers;
}

async function read(
  mpd: MpdCommands,
  { uris, filters }: Selection,
  signal?: AbortSignal,
): Promise<SongItem[]> {
  const songs = new Map<string, SongItem>();
  const find = async (filter: Filter): Promise<void> => {
    for (const song of await findAll(mpd, filter, signal))
      if (uris.has(song.track.file)) songs.set(song.track.file, song);
  };
  await inBatches(filters, find, signal);
  const rest = [...uris].filter((uri) => !songs.has(uri));
  await inBatches(rest, (uri) => find(Filter.eq('file', uri)), signal);
  return [...songs.values()];
}

/** Mopidy neither falls back from AlbumArtist to Artist nor finds untagged songs, so both go by what is left over. */
async function divide(mpd: MpdCommands, facet: Facet, signal?: AbortSignal): Promise<Division[]> {
  const selections = new Map<string, Selection>();
  const names = new Names();
  const left = new Set(await mpd.list('file'));
  for (const tag of facet === 'AlbumArtist' ? (['AlbumArtist', 'Artist'] as const) : [facetTag(facet)]) {
    const open = new Set(left);
    const claim = async (text: string): Promise<void> => {
      const filter = Filter.eq(tag, text);
      const uris = (await mpd.list('file', filter)).filter((uri) => open.has(uri));
      if (uris.length === 0) return;
      const value = facetValue(facet, text);
      const selection: Selection = selections.get(nameKey(value)) ?? { uris: new Set(), filters: [] };
      selections.set(nameKey(value), selection);
      names.add(value);
      selection.filters.push(filter);
      for (const uri of uris) {
        selection.uris.add(uri);
        left.delete(uri);
      }
    };
    if (open.size > 0)
      await inBatches(
        (await mpd.list(tag)).filter((text) => text.trim()),
        claim,
        signal,
      );
  }
  if (left.size > 0) {
    selections.set('', { uris: left, filters: [] });
    names.add('');
  }
  return names.sorted().map((value) => ({
    value,
    set: localSongSet((later) => read(mpd, selections.get(nameKey(value)) as Selection, later)),
  }));
}

/** All that Mopidy has scanned. */
export function mopidySongSet(mpd: MpdCommands): SongSet {
  const whole = localSongSet(async (signal) =>
    read(mpd, { uris: new Set(await mpd.list('file')), filters: [] }, signal),
  );
  return {
    songs: whole.songs,
    divide: (facet, signal) =>
      LISTED_TAGS.includes(facetTag(facet)) ? divide(mpd, facet, signal) : whole.divide(facet, signal),
  };
}
