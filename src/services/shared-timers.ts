import { sleepIn, sleepOrder, stopAfterOrder } from '../store/peers/timer-orders.ts';
import type { RunningService, ServiceContext } from './service.ts';

/** Keeps a copy of the stop timers that any tacet sets, and passes them on to one that comes later. */
export function shareStopTimers({ store, queue, jobs, orders, tasks }: ServiceContext): RunningService {
  const { setStopTimers } = store.getState();
  let latest: unknown;
  const takeStopAfter = async (value: unknown): Promise<void> => {
    latest = value;
    const { id, file } = Object(value) as Record<string, unknown>;
    if (value !== null) await queue.upToDate().then(() => queue.complete());
    if (latest === value)
      setStopTimers({ stopAfter: queue.rows.find((row) => row.id === id && row.track.file === file) });
  };

  jobs.offer('timers', true);
  orders.keep('sleep', {
    value: () => sleepOrder(store.getState().sleep),
    take: (value) => setStopTimers({ sleep: sleepIn(value) }),
  });
  orders.keep('stop-after', {
    value(): unknown {
      const { stopAfter } = store.getState();
      return stopAfterOrder(stopAfter && queue.successorOf(stopAfter));
    },
    take: (value) => void tasks.add(takeStopAfter(value)),
  });
  return { stop: () => jobs.offer('timers', false) };
}
