import { Filter, type MpdCommands } from '../../mpd/index.ts';
import { type Item, type Source, toSongItem } from '../items.ts';

const MOST_RESULTS = 1000;

export function searchSource(mpd: MpdCommands, query: string): Source {
  const words = query.split(/\s+/).filter(Boolean);
  return {
    id: `search:${query}`,
    title: 'Search',
    empty:
      words.length > 0
        ? 'Nothing matches. {search} changes the search.'
        : 'Type words from an artist, album or title.',
    watches: ['database'],
    async load(): Promise<Item[]> {
      if (words.length === 0) return [];
      const filter = Filter.and(...words.map((word) => Filter.contains('any', word)));
      return (await mpd.search(filter, { window: { end: MOST_RESULTS } })).map(toSongItem);
    },
  };
}
