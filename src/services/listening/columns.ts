import { MEASURES } from '../../model/query/fields.ts';
import type { RunningService, ServiceContext } from '../service.ts';

/** Has the stickers read that the queue's columns show. */
export function followCountColumns(context: ServiceContext): RunningService {
  const { stickers, settings, settingsChanged, changes, store } = context;
  const follow = (): void => {
    const columns: readonly unknown[] = settings().queueColumns;
    for (const { name, sticker } of MEASURES)
      if (sticker && columns.includes(name)) void stickers.follow(sticker);
  };
  changes.watch([], follow);
  return { stop: settingsChanged.on(() => store.getState().connection.phase === 'up' && follow()) };
}
