import { setImmediate as nextTurn } from 'node:timers/promises';
import { commands, Filter, type MpdCommands, type Song } from '../../mpd/index.ts';
import { SongIndex } from './song-index.ts';

/** MPD walks its library up to each window, so pages are large; they still fit its output buffer. */
export const SONGS_PER_PAGE = 1000;
const SLICE_MS = 3;

/** Every match, a page at a time. */
export function pagesOf(mpd: MpdCommands, filter: Filter): AsyncGenerator<Song[]> {
  return mpd.pages((window) => commands.search(filter, { window }), { pageSize: SONGS_PER_PAGE });
}

export function libraryPages(mpd: MpdCommands): AsyncGenerator<Song[]> {
  return pagesOf(mpd, Filter.base(''));
}

/** Indexes pages in slices short enough that keys are answered in between. */
export async function indexPages(
  pages: AsyncIterable<readonly Song[]> | Iterable<readonly Song[]>,
  onPage?: (songs: number) => void,
): Promise<SongIndex> {
  const index = new SongIndex();
  for await (const page of pages) {
    let pauseAt = performance.now() + SLICE_MS;
    for (const song of page) {
      index.add(song);
      if (performance.now() < pauseAt) continue;
      await nextTurn();
      pauseAt = performance.now() + SLICE_MS;
    }
    onPage?.(index.size);
  }
  return index.seal();
}
