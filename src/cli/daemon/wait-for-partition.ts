import { explain, isLinkError } from '../../backend/errors.ts';
import type { OpenServer } from '../../host/open-server.ts';
import { DEFAULT_PARTITION } from '../../store/partitions/partitions.ts';
import { startInPartition } from '../start-in-partition.ts';

export interface WaitOptions {
  /** The partition has been seen before, so its absence does not mean that the name is wrong. */
  readonly isExpected: boolean;
  log(line: string): void;
}

/**
 * Enters a partition as soon as MPD is there and has it. MPD forgets partitions when it restarts, so after MPD has been
 * away a missing partition is waited for. Otherwise a missing partition rejects, as does a refused password.
 */
export async function waitForPartition(
  server: OpenServer,
  name: string,
  { isExpected, log }: WaitOptions,
): Promise<void> {
  if (name === DEFAULT_PARTITION) return;
  const { client } = server;
  let mayBeMissing = isExpected;

  /** Returns the reason to keep waiting, or undefined once the client is in the partition. */
  async function tryToEnter(): Promise<string | undefined> {
    try {
      await client.connect();
      if (
        mayBeMissing &&
        client.supports('listpartitions') &&
        !(await client.listPartitions()).includes(name)
      )
        return `MPD has no partition "${name}"; waiting for it`;
      await startInPartition(server, name);
      return undefined;
    } catch (error) {
      if (!isLinkError(error) || client.state === 'closed') throw error;
      mayBeMissing = true;
      return `${explain(error)}; trying again`;
    }
  }

  let wake = (): void => undefined;
  // The client reconnects by itself, with growing pauses, for as long as something listens to it.
  const stops = [
    client.on('connection', ({ state }) => state === 'connected' && wake()),
    client.on('change', (subsystems) => subsystems.includes('partition') && wake()),
  ];
  try {
    let logged: string | undefined;
    for (let isFirst = true; ; isFirst = false) {
      const changed = new Promise<void>((resolve) => {
        wake = resolve;
      });
      if (isFirst || client.state === 'connected') {
        const reason = await tryToEnter();
        if (reason === undefined) return;
        if (reason !== logged) log(reason);
        logged = reason;
      }
      await changed;
    }
  } finally {
    for (const stop of stops) stop();
  }
}
