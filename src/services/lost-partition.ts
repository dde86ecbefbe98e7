import type { RunningService, ServiceContext } from './service.ts';

/** MPD forgets its partitions when it restarts. The queue of the one in use is kept in its history. */
export function leaveLostPartitions({
  connection,
  partitions,
  queue,
  history,
  tasks,
  notifier,
}: ServiceContext): RunningService {
  const stop = connection.partitionLost.on(() => {
    if (queue.rows.length > 0) void tasks.add(history.save(queue.rows));
    notifier.complain(partitions.leaveLost());
  });
  return { stop };
}
