import type { Backend } from '../../backend/backend.ts';
import { commands, type Output } from '../../mpd/index.ts';
import { didYouMean } from '../../text/similar.ts';
import type { History } from '../history/history.ts';
import type { EndlessSlice } from '../peers/endless.ts';
import type { Jobs } from '../peers/jobs.ts';
import type { Orders } from '../peers/orders.ts';
import type { Queue } from '../queue/queue.ts';
import type { QueueState } from '../queue/queue-slice.ts';
import type { ConnectionKeeper } from '../session/connection.ts';
import type { Playback } from '../session/playback.ts';
import type { StoreOf } from '../session/slice.ts';
import type { Writes } from '../session/writes/writes.ts';

export const DEFAULT_PARTITION = 'default';

/** An output that has been moved leaves a dummy behind. */
export function isHere({ plugin }: Output): boolean {
  return plugin !== 'dummy';
}

async function checkPartition({ mpd }: Backend, name: string): Promise<void> {
  const names = await mpd.listPartitions();
  if (!names.includes(name)) throw new Error(`There is no partition "${name}"${didYouMean(name, names)}`);
}

/** Takes a client that has just connected from the default partition to this one. */
export async function enterPartition(backend: Backend, name: string): Promise<void> {
  if (name === DEFAULT_PARTITION) return;
  const problem = backend.lacks('partitions');
  if (problem) throw new Error(problem);
  await checkPartition(backend, name);
  await backend.mpd.partition(name);
}

export interface PartitionsOptions {
  readonly store: StoreOf<QueueState & EndlessSlice>;
  readonly backend: Backend;
  readonly connection: ConnectionKeeper;
  readonly playback: Playback;
  readonly writes: Writes;
  readonly queue: Queue;
  readonly history: History;
  readonly jobs: Jobs;
  readonly orders: Orders;
}

/** Moves a session from one of MPD's partitions to another. */
export class Partitions {
  readonly #options: PartitionsOptions;
  /** MPD lists only the outputs of the present partition, so those of the partitions left are noted. */
  readonly #outputsSeen = new Set<string>();

  constructor(options: PartitionsOptions) {
    this.#options = options;
  }

  get current(): string {
    const { store, history } = this.#options;
    return store.getState().status?.partition ?? history.partition ?? DEFAULT_PARTITION;
  }

  outputsElsewhere(listed: readonly Output[]): string[] {
    const names = new Set([...this.#outputsSeen, ...listed.map(({ name }) => name)]);
    for (const output of listed) if (isHere(output)) names.delete(output.name);
    return [...names];
  }

  /**
   * MPD hangs at the next pause or seek in a partition that an open output has left, so the output is off for the
   * move. It is one command list, which no break can leave half done. `listed`: the outputs of this partition.
   */
  async moveOutputHere(name: string, listed: readonly Output[]): Promise<void> {
    const { mpd, client } = this.#options.backend;
    // A refusal in the middle of the list would leave the connection in the other partition.
    const found = client.supports('moveoutput') ? await this.#findOutput(name) : undefined;
    if (!found?.output.enabled) return mpd.moveOutput(name);
    await mpd.batch([
      commands.partition(found.partition),
      commands.disableOutput(found.output.id),
      commands.partition(this.current),
      commands.moveOutput(name),
      // It takes the place of its dummy, or else goes last.
      commands.enableOutput(listed.find((output) => output.name === name)?.id ?? listed.length),
    ]);
  }

  check(name: string): Promise<void> {
    return checkPartition(this.#options.backend, name);
  }

  /** For a session that has read nothing yet, and whose client is in that partition or about to enter it. */
  startIn(name: string): void {
    this.#options.history.partition = name === DEFAULT_PARTITION ? undefined : name;
  }

  /** Gives what to say. */
  async switchTo(name: string): Promise<string> {
    const {
      backend: { mpd },
      connection,
      playback,
      writes,
      queue,
    } = this.#options;
    const [outputs] = await Promise.all([mpd.outputs(), this.check(name)]);
    if (name === this.current) return `Already in partition ${name}`;
    for (const output of outputs) this.#outputsSeen.add(output.name);
    await writes.settled();
    const isKept = (await this.#options.jobs.offersFor('timers')).length > 1;
    const timers = this.#cancelTimers(isKept);
    await connection.paused(async () => {
      await Promise.all([playback.answered, queue.stopReading()]);
      await mpd.partition(name);
      this.#startOver(name);
    });
    await playback.refresh();
    await queue.known();
    return `Switched to partition ${name}${timers}`;
  }

  /** For when MPD has put the connection into the default partition. Gives what to say. */
  leaveLost(): string {
    const name = this.#options.history.partition;
    const timers = this.#cancelTimers(false);
    this.#startOver(DEFAULT_PARTITION);
    return `Partition ${name} is gone from MPD; now in ${DEFAULT_PARTITION}${timers}`;
  }

  async #findOutput(name: string): Promise<{ partition: string; output: Output } | undefined> {
    const { mpd } = this.#options.backend;
    for (const partition of await mpd.listPartitions()) {
      if (partition === this.current) continue;
      const [, outputs] = await mpd.batch([
        commands.partition(partition),
        commands.outputs(),
        commands.partition(this.current),
      ]);
      const output = outputs.find((each) => each.name === name && isHere(each));
      if (output) return { partition, output };
    }
    return undefined;
  }

  /** `isKept`: another tacet stays behind with them. */
  #cancelTimers(isKept: boolean): string {
    const { sleep, stopAfter, setStopTimers } = this.#options.store.getState();
    setStopTimers({ sleep: undefined, stopAfter: undefined });
    return (sleep || stopAfter) && !isKept ? '; the stop timer is off' : '';
  }

  /** Each partition numbers its songs by itself, so nothing that names a row may come along. */
  #startOver(partition: string): void {
    const { store, queue, orders } = this.#options;
    queue.forget();
    orders.forget();
    this.startIn(partition);
    store.getState().forgetStatus();
    store.getState().setEndless(undefined);
  }
}
