import { nameKey } from '../../model/albums/names.ts';
import type { SongItem } from '../../model/items.ts';
import type { Division, Facet, SongSet } from '../../model/song-set.ts';
import { facetTag, facetValue, localSongSet, Names, SORT_TAGS } from '../../model/song-set.ts';
import { Filter } from '../../mpd/index.ts';
import type { Endpoint } from './endpoint.ts';
import { findAll, knowsTag } from './endpoint.ts';

const READS_BEFORE_BULK = 40;
const BULK_GAP_MS = 2000;

async function listNames(server: Endpoint, facet: Facet, filter: Filter | undefined): Promise<Names> {
  const [tag, wanted] = [facetTag(facet), SORT_TAGS[facet]];
  const sortTag = wanted && knowsTag(server, wanted) ? wanted : undefined;
  const names = new Names();
  for (const row of await server.mpd.listGroups(tag, sortTag ? [sortTag] : [], filter))
    names.add(facetValue(facet, row[tag] ?? ''), sortTag && [row[sortTag] ?? '']);
  return names;
}

/**
 * Every query makes MPD walk its library. So when many divisions are read in a row, as to add hundreds
 * of marked artists, the rest come from one reading of the whole set.
 */
function bulkReader(
  whole: SongSet,
  facet: Facet,
): (value: string) => Promise<readonly SongItem[]> | undefined {
  let reads = 0;
  let sets: Promise<Map<string, SongSet>> | undefined;
  let timer: NodeJS.Timeout | undefined;
  const forgetSoon = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      reads = 0;
      sets = undefined;
    }, BULK_GAP_MS).unref();
  };
  return (value) => {
    forgetSoon();
    if (++reads <= READS_BEFORE_BULK) return undefined;
    clearTimeout(timer);
    sets ??= localSongSet(whole.songs)
      .divide(facet)
      .then((divisions) => new Map(divisions.map((division) => [nameKey(division.value), division.set])));
    return sets.then((known) => known.get(nameKey(value))?.songs() ?? []).finally(forgetSoon);
  };
}

/** MPD has no "or". */
function unionOf(sets: readonly SongSet[]): SongSet {
  const [only, other] = sets;
  if (only && !other) return only;
  return localSongSet(async (signal) => {
    const songs = (await Promise.all(sets.map((set) => set.songs(signal)))).flat();
    return [...new Map(songs.map((song) => [song.track.file, song])).values()];
  });
}

/** A set that MPD divides, so that no song is read before an album list needs it. */
export function serverSongSet(server: Endpoint, conditions: readonly Filter[] = []): SongSet {
  return {
    songs: (signal) => findAll(server.mpd, Filter.and(...conditions), signal),
    async divide(facet): Promise<Division[]> {
      if (!knowsTag(server, facetTag(facet))) return [{ value: '', set: serverSongSet(server, conditions) }];
      const filter = conditions.length > 0 ? Filter.and(...conditions) : undefined;
      // MPD's own fallback from AlbumArtistSort passes over ArtistSort.
      const [names, artists] = await Promise.all([
        listNames(server, facet, filter),
        facet === 'AlbumArtist' ? listNames(server, 'Artist', filter) : undefined,
      ]);
      const inBulk = bulkReader(serverSongSet(server, conditions), facet);
      return names.sorted(artists).map((value) => {
        const match = facet === 'year' && /^\d{4}$/.test(value) ? Filter.contains : Filter.eq;
        const sets = names
          .spellingsOf(value)
          .map((text) => serverSongSet(server, [...conditions, match(facetTag(facet), text)]));
        const set = unionOf(sets);
        const songs: SongSet['songs'] = (signal) => (signal ? undefined : inBulk(value)) ?? set.songs(signal);
        return { value, set: { ...set, songs } };
      });
    },
  };
}
