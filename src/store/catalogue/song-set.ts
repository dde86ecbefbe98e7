import { eachStep, type Steps, withBreaks } from '../../threads/stepwise.ts';
import { songItem } from '../model/items.ts';
import {
  type Division,
  type Facet,
  facetTag,
  facetValue,
  Names,
  SORT_TAGS,
  type SongSet,
} from '../model/song-set.ts';
import { withFallbacks } from '../model/track.ts';
import type { Catalogue } from './catalogue.ts';
import type { SongTable } from './song-table.ts';

type Rows = ArrayLike<number>;

const NO_SONGS: SongSet = { songs: async () => [], divide: async () => [] };

function* sortedInto(table: SongTable, rows: Rows, facet: Facet): Steps<[Names, Map<string, number[]>]> {
  const [names, members] = [new Names(), new Map<string, number[]>()];
  const [valuesOf, sortTag] = [table.valuesOf(withFallbacks(facetTag(facet))), SORT_TAGS[facet]];
  const sortColumn = sortTag && table.tags.get(sortTag);
  let latest: { own: readonly string[]; sorts: readonly string[] | undefined; lists: number[][] } | undefined;
  yield* eachStep(rows.length, (index) => {
    const row = rows[index] as number;
    const [own, sorts] = [valuesOf(row), sortColumn?.at(row)];
    if (latest?.own !== own || latest.sorts !== sorts) {
      const values = own.length > 0 ? [...new Set(own.map((text) => facetValue(facet, text)))] : [''];
      for (const value of values) {
        names.add(value, sortTag && (sorts?.length ? sorts : values));
        if (!members.has(value)) members.set(value, []);
      }
      latest = { own, sorts, lists: values.map((value) => members.get(value) as number[]) };
    }
    for (const list of latest.lists) list.push(row);
  });
  return [names, members];
}

function tableSongSet(table: SongTable, rows: Rows): SongSet {
  return {
    songs: async () => Array.from(rows, (row) => songItem(table.track(row))),
    async divide(facet): Promise<Division[]> {
      const [names, members] = await withBreaks(sortedInto(table, rows, facet));
      const [artists] = facet === 'AlbumArtist' ? await withBreaks(sortedInto(table, rows, 'Artist')) : [];
      return names
        .sorted(artists)
        .map((value) => ({ value, set: tableSongSet(table, members.get(value) ?? []) }));
    },
  };
}

/** A set outlives the table that it was taken from, so `open` finds it again in the next, or on the server. */
function following(catalogue: Catalogue, open: (table: SongTable | undefined) => Promise<SongSet>): SongSet {
  return {
    songs: async (signal) => (await open((await catalogue.atHand())?.table)).songs(signal),
    async divide(facet, signal): Promise<Division[]> {
      const first = (await catalogue.atHand())?.table;
      const divisions = await (await open(first)).divide(facet, signal);
      if (!first) return divisions;
      return divisions.map(({ value, set }) => ({
        value,
        set: following(catalogue, async (table) => {
          if (table === first) return set;
          const again = await (await open(table)).divide(facet);
          return again.find((division) => division.value === value)?.set ?? NO_SONGS;
        }),
      }));
    },
  };
}

/** The whole library: from the catalogue if that is at hand, and otherwise from the server. */
export function librarySongs(catalogue: Catalogue, fromServer: () => SongSet): SongSet {
  return following(catalogue, async (table) =>
    table
      ? tableSongSet(
          table,
          new Uint32Array(table.size).map((_, row) => row),
        )
      : fromServer(),
  );
}
