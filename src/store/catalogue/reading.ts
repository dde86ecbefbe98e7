import { ColumnsBuilder } from '../../model/catalogue/columns.ts';
import { SongTable } from '../../model/catalogue/song-table.ts';
import { Filter, type MpdCommands, MpdConnectionError, type Song } from '../../mpd/index.ts';
import { clamp } from '../../system/clamp.ts';
import { withBreaks } from '../../system/stepwise.ts';
import { PageSizer } from '../session/page-sizer.ts';

const SMALLEST_PAGE = 50;
/** Fits MPD's output buffer whatever the tags. */
const SAFE_PAGE = 1000;
const LARGEST_PAGE = 10_000;
/** MPD walks all songs for each page, so more songs get larger pages and not more of them. */
const PAGES_WANTED = 50;

/** The songs in and below a folder, in MPD's order. `expected` is about how many there are. */
export async function* songsBelow(
  mpd: MpdCommands,
  folder: string,
  expected: number,
): AsyncGenerator<Song[]> {
  let largest = clamp(Math.ceil(expected / PAGES_WANTED), SAFE_PAGE, LARGEST_PAGE);
  const sizer = new PageSizer(SMALLEST_PAGE, () => largest);
  for (let start = 0; ; ) {
    const size = Math.min(sizer.size, largest);
    let page: Song[];
    try {
      page = await sizer.timed(mpd.find(Filter.base(folder), { window: { start, end: start + size } }));
    } catch (error) {
      // MPD hangs up on a page that outgrows its buffer.
      if (!(error instanceof MpdConnectionError) || size <= SAFE_PAGE) throw error;
      largest = Math.max(SAFE_PAGE, size >> 1);
      continue;
    }
    yield page;
    if (page.length < size) return;
    start += size;
  }
}

export interface TableOptions {
  /** Stores the songs' ids compactly and out of reach of searches, as the catalogue does. */
  readonly packIds?: boolean;
  onPage?(songs: number): void;
}

export async function tableOf(
  pages: AsyncIterable<readonly Song[]> | Iterable<readonly Song[]>,
  { packIds = false, onPage }: TableOptions = {},
): Promise<SongTable> {
  const builder = new ColumnsBuilder(packIds);
  for await (const page of pages) {
    await withBreaks(builder.addAll(page));
    onPage?.(builder.size);
  }
  return new SongTable(await withBreaks(builder.pack()));
}
