/** All callbacks of a signal share one listener, since Node warns about more than ten. */
const groups = new WeakMap<AbortSignal, Set<() => void>>();

/** Calls `cancel` when the signal aborts. Gives the function that withdraws it. */
export function onAbort(signal: AbortSignal, cancel: () => void): () => void {
  const group = groups.get(signal) ?? new Set();
  if (!groups.has(signal)) {
    groups.set(signal, group);
    signal.addEventListener('abort', () => {
      for (const each of group) each();
    });
  }
  group.add(cancel);
  return () => {
    group.delete(cancel);
  };
}
