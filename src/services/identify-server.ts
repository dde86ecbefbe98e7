import { isLinkError } from '../backend/errors.ts';
import type { RunningService, ServiceContext } from './service.ts';

/** Identifies the server after each connect, so that no key has to wait for it, and renews the evidence after a scan. */
export function identifyServer({ server, journal, changes, tasks, shown }: ServiceContext): RunningService {
  let isStopped = false;
  let isScanned = false;
  const identify = tasks.coalesced(async () => {
    await shown;
    if (isStopped) return;
    const asking = isScanned ? server.refresh() : server.identified();
    isScanned = false;
    // The next connection asks again.
    await asking?.catch((error: unknown) => isLinkError(error) || Promise.reject(error));
    journal.catchUp();
  });
  changes.watch(['playlist'], (subsystems) => subsystems && journal.queueChanged());
  changes.watch(['database'], (subsystems) => {
    isScanned = subsystems !== undefined;
    void identify();
  });
  return {
    stop(): void {
      isStopped = true;
    },
  };
}
