import type { Output } from '../mpd/index.ts';
import { didYouMean } from '../text/similar.ts';
import { complain, say } from './messages.ts';
import type { Session } from './session.ts';

export const DEFAULT_PARTITION = 'default';

/** MPD lists only the outputs of the present partition, so those of the partitions left are noted. */
const outputsSeen = new WeakMap<Session, ReadonlySet<string>>();

export function currentPartition({ store }: Session): string {
  return store.getState().status?.partition ?? DEFAULT_PARTITION;
}

/** An output that has been moved leaves a dummy behind. */
export function isHere({ plugin }: Output): boolean {
  return plugin !== 'dummy';
}

export function outputsElsewhere(session: Session, listed: readonly Output[]): string[] {
  const names = new Set([...(outputsSeen.get(session) ?? []), ...listed.map(({ name }) => name)]);
  for (const output of listed) if (isHere(output)) names.delete(output.name);
  return [...names];
}

export async function checkPartition({ mpd }: Session, name: string): Promise<void> {
  const names = await mpd.listPartitions();
  if (!names.includes(name)) throw new Error(`There is no partition "${name}"${didYouMean(name, names)}`);
}

function cancelTimers({ store, timers }: Session): string {
  const { sleep, stopAfter } = store.getState();
  timers.stopAfter(undefined);
  timers.sleep(undefined);
  return sleep || stopAfter ? '; the stop timer is off' : '';
}

/** Each partition numbers its songs by itself, so nothing that names a row may come along. */
function startOver(session: Session, partition: string): void {
  session.queue.forget();
  session.history.partition = partition === DEFAULT_PARTITION ? undefined : partition;
  session.store.setState({ status: undefined, current: undefined, upNext: [], overlay: undefined });
}

export async function switchPartition(session: Session, name: string): Promise<void> {
  const { store, mpd, queue, playback, link, writes } = session;
  const [outputs] = await Promise.all([mpd.outputs(), checkPartition(session, name)]);
  if (name === currentPartition(session)) return say(store, `Already in partition ${name}`);
  outputsSeen.set(
    session,
    new Set([...(outputsSeen.get(session) ?? []), ...outputs.map((each) => each.name)]),
  );
  await writes.settled();
  const timers = cancelTimers(session);
  await link.paused(async () => {
    await Promise.all([playback.answered, queue.stopReading()]);
    await mpd.partition(name);
    startOver(session, name);
    say(store, `Switched to partition ${name}${timers}`);
  });
  await playback.refresh();
  await queue.known();
}

/** MPD has restarted without the partition, and the new connection is in the default one. */
export function leaveLostPartition(session: Session): void {
  const { store, queue, history, tasks } = session;
  const name = history.partition;
  if (queue.rows.length > 0) void tasks.add(history.save(queue.rows));
  const timers = cancelTimers(session);
  startOver(session, DEFAULT_PARTITION);
  complain(store, `Partition ${name} is gone from MPD; now in ${DEFAULT_PARTITION}${timers}`);
}
