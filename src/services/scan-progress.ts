import { Filter } from '../mpd/index.ts';
import type { RunningService, ServiceContext } from './service.ts';

const COUNT_EVERY_MS = 1000;

/** MPD announces only the start and end of a scan, so in between the songs are counted. */
export function followScans({ store, backend: { mpd } }: ServiceContext): RunningService {
  const { setScanned } = store.getState();
  let timer: NodeJS.Timeout | undefined;
  const countSongs = async (): Promise<void> => {
    const scanned = await mpd.count(Filter.base('')).then(
      ({ songs }) => songs,
      () => undefined,
    );
    if (!timer) return;
    setScanned(scanned);
    timer?.refresh();
  };
  const stopCounting = (): void => {
    clearTimeout(timer);
    timer = undefined;
  };
  const unsubscribe = store.subscribe(({ status, connection }) => {
    const scanning = status?.updateJob !== undefined && connection.phase === 'up';
    if (scanning) timer ??= setTimeout(countSongs, COUNT_EVERY_MS);
    else if (timer) {
      stopCounting();
      setScanned(undefined);
    }
  });
  return {
    stop(): void {
      unsubscribe();
      stopCounting();
    },
  };
}
