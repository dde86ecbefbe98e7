import { Filter, type MpdCommands } from '../mpd/index.ts';
import type { Store } from './state.ts';

const COUNT_EVERY_MS = 1000;

/** MPD announces only the start and end of a scan, so in between the songs are counted. */
export function followScans(store: Store, mpd: MpdCommands): () => void {
  let timer: NodeJS.Timeout | undefined;
  const countSongs = async (): Promise<void> => {
    const scanned = await mpd.count(Filter.base('')).then(
      ({ songs }) => songs,
      () => undefined,
    );
    if (!timer) return;
    store.setState({ scanned });
    timer?.refresh();
  };
  const stopCounting = (): void => {
    clearTimeout(timer);
    timer = undefined;
  };
  const unsubscribe = store.subscribe(({ status, link }) => {
    const scanning = status?.updateJob !== undefined && link.phase === 'up';
    if (scanning) timer ??= setTimeout(countSongs, COUNT_EVERY_MS);
    else if (timer) {
      stopCounting();
      store.setState({ scanned: undefined });
    }
  });
  return () => {
    unsubscribe();
    stopCounting();
  };
}
