import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Song } from '../../mpd/index.ts';
import { SongIndex } from './song-index.ts';

const SLICE_MS = 3;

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
