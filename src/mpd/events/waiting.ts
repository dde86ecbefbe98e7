import { setImmediate as nextTurn } from 'node:timers/promises';
import { checkTimeout } from '../address.ts';
import { SUBSYSTEMS, type Subsystem } from '../client/events.ts';
import { MpdArgumentError, MpdConnectionError } from '../errors.ts';
import type { Hub } from './hub.ts';

/** The next change in a subsystem; or a state, which may hold already. `drained`: no request is open. */
export type Condition = Subsystem | 'connected' | 'drained';

const CONDITIONS: readonly Condition[] = [...SUBSYSTEMS, 'connected', 'drained'];
/** Node fires a longer timer at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** `linger` keeps listening for a moment after the first condition, and hears of each that is met. */
export async function waitFor<C extends Condition>(
  hub: Hub,
  conditions: readonly C[],
  timeout: number | undefined,
  signal: AbortSignal | undefined,
  linger?: (condition: C) => void,
): Promise<C | 'timeout'> {
  for (const condition of conditions) {
    if (!CONDITIONS.includes(condition)) throw new MpdArgumentError(`Cannot wait for "${condition}"`);
  }
  if (timeout !== undefined) checkTimeout(timeout);
  else if (conditions.length === 0) throw new MpdArgumentError('Give something to wait for, or a timeout');

  const stops: (() => void)[] = [];
  let timer: NodeJS.Timeout | undefined;
  try {
    const first = await new Promise<C | 'timeout'>((resolve, reject) => {
      stops.push(...hub.onEnd(signal, () => reject(new MpdConnectionError('The client was closed')), reject));
      for (const condition of conditions) {
        const happened = (): void => {
          linger?.(condition);
          resolve(condition);
        };
        stops.push(when(hub, condition, happened));
      }
      if (timeout && timeout <= LONGEST_TIMER) timer = setTimeout(() => resolve('timeout'), timeout);
    });
    // `drained` is known only in the next turn.
    if (linger) await nextTurn();
    return first;
  } finally {
    clearTimeout(timer);
    for (const stop of stops) stop();
  }
}

export async function waitForAny<C extends Condition>(
  hub: Hub,
  conditions: readonly C[],
  timeout: number | undefined,
  signal: AbortSignal | undefined,
): Promise<(C | 'timeout')[]> {
  const met = new Set<C>();
  await waitFor(hub, conditions, timeout, signal, (condition) => met.add(condition));
  return met.size > 0 ? [...new Set(conditions)].filter((condition) => met.has(condition)) : ['timeout'];
}

function when(hub: Hub, condition: Condition, happened: () => void): () => void {
  if (condition === 'drained') return hub.backlog.onDrained(happened);
  if (condition !== 'connected') return hub.on(condition, happened);
  const check = (): void => {
    if (hub.state === 'connected') happened();
  };
  check();
  return hub.on('connection', check);
}
