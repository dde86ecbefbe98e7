import type { Backend } from '../../backend/backend.ts';
import type { Chart } from '../../model/hierarchy.ts';
import { type SongItem, type Source, songItem, toSongItem } from '../../model/items.ts';
import type { StickerValues } from '../../model/query/fields.ts';
import type { Catalogue } from '../catalogue/catalogue.ts';
import { unlessGone } from './finder.ts';
import type { StickerMirror } from './mirror.ts';

export interface ChartSources {
  readonly backend: Backend;
  readonly catalogue: Catalogue;
  readonly stickers: StickerMirror;
}

const CHART_LENGTH = 200;

function highest(values: StickerValues): string[] {
  const bar = Float64Array.from(values.values()).sort().at(-CHART_LENGTH) ?? 0;
  const leaders: [file: string, value: number][] = [];
  for (const pair of values) if (pair[1] >= bar) leaders.push(pair);
  return leaders
    .sort((a, b) => b[1] - a[1])
    .slice(0, CHART_LENGTH)
    .map(([file]) => file);
}

/** The server answers while the catalogue of a large library is being read. */
async function songsNamed({ backend, catalogue }: ChartSources, files: string[]): Promise<SongItem[]> {
  const table = (await catalogue.soon())?.table;
  if (table)
    return files.flatMap((file) => {
      const row = table.rowOf(file);
      return row === undefined ? [] : songItem(table.track(row));
    });
  void catalogue.read();
  const songs = await Promise.all(files.map((file) => unlessGone(backend.library.fullSong(file))));
  return songs.flatMap((song) => (song ? toSongItem(song) : []));
}

export function chartSource(sources: ChartSources, { id, title, sticker }: Chart): Source {
  return {
    id,
    title,
    empty: 'No play has been counted yet. Counting needs count = true under [listening] in the config.',
    watches: ['database', 'sticker'],
    load: async () => songsNamed(sources, highest(await sources.stickers.read(sticker))),
  };
}
