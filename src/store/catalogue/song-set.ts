import { nameKey } from '../../model/albums/names.ts';
import { TextReader } from '../../model/catalogue/packed.ts';
import { songItem } from '../../model/items.ts';
import {
  type Division,
  type Facet,
  facetTag,
  Shelves,
  SORT_TAGS,
  type SongSet,
  shelvedUnder,
} from '../../model/song-set.ts';
import { withFallbacks } from '../../model/track.ts';
import { eachStep, type Steps, withBreaks } from '../../system/stepwise.ts';
import type { Catalogue } from './catalogue.ts';
import type { Contents } from './editions.ts';

const NO_SONGS: SongSet = { songs: async () => [], divide: async () => [] };

function* shelved({ table, words }: Contents, rows: ArrayLike<number>, facet: Facet): Steps<Shelves<number>> {
  const shelves = new Shelves<number>(facet);
  const credits = new TextReader(words.albumCredits);
  const deciding = [
    ...withFallbacks(facetTag(facet)),
    SORT_TAGS[facet],
    facet === 'year' && ('OriginalDate' as const),
  ]
    .flatMap((tag) => (tag && table.tags.get(tag)?.of) || [])
    .concat([words.albumOf]);
  // Neighbours mostly belong on the same shelves, unless that depends on their titles.
  const isAlike = (a: number, b: number): boolean =>
    facet !== 'Work' && facetTag(facet) !== 'Title' && deciding.every((of) => of[a] === of[b]);
  let lists: number[][] = [];
  yield* eachStep(rows.length, (index) => {
    const row = rows[index] as number;
    if (index === 0 || !isAlike(row, rows[index - 1] as number)) {
      const [track, album] = [table.listed(row), words.albumOf[row] as number];
      const artists = credits.get(album).split('\n').filter(Boolean);
      const year = `${words.albumYears[album] || ''}`;
      lists = shelves.listsFor(track, shelvedUnder(track, facet, { artists, year }));
    }
    for (const list of lists) list.push(row);
  });
  return shelves;
}

function tableSongSet(contents: Contents, rows: ArrayLike<number>): SongSet {
  const { table } = contents;
  return {
    songs: async () => Array.from(rows, (row) => songItem(table.track(row))),
    async divide(facet): Promise<Division[]> {
      const shelves = await withBreaks(shelved(contents, rows, facet));
      const artists =
        facet === 'AlbumArtist' ? await withBreaks(shelved(contents, rows, 'Artist')) : undefined;
      return shelves.names.sorted(artists?.names).map((value) => ({
        value,
        set: tableSongSet(contents, shelves.under(value)),
        holds: ({ file }) => shelves.under(value).includes(table.rowOf(file) ?? -1),
      }));
    },
  };
}

/** A set outlives the contents that it was taken from, so `open` finds it again in the next, or on the server. */
function following(
  catalogue: Catalogue,
  open: (contents: Contents | undefined) => Promise<SongSet>,
): SongSet {
  return {
    songs: async (signal) => (await open(await catalogue.soon())).songs(signal),
    async divide(facet, signal): Promise<Division[]> {
      const first = await catalogue.soon();
      const divisions = await (await open(first)).divide(facet, signal);
      if (!first) return divisions;
      return divisions.map((division) => ({
        ...division,
        set: following(catalogue, async (contents) => {
          if (contents === first) return division.set;
          const again = await (await open(contents)).divide(facet);
          return again.find(({ value }) => nameKey(value) === nameKey(division.value))?.set ?? NO_SONGS;
        }),
      }));
    },
  };
}

/** The whole library. The server answers while the catalogue of a large one is being read. */
export function librarySongs(catalogue: Catalogue, fromServer: () => SongSet): SongSet {
  return following(catalogue, async (contents) => {
    if (contents)
      return tableSongSet(
        contents,
        new Uint32Array(contents.table.size).map((_, row) => row),
      );
    void catalogue.read();
    return fromServer();
  });
}
