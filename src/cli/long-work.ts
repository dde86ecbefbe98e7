import type { Store } from '../store/ui/state.ts';

/** For work that can be stopped: Ctrl-C does so, a second one ends tacet, and a terminal sees how far it is. */
export function attendLongWork(store: Store): void {
  let isAttending = false;
  store.subscribe(({ progress }, previous) => {
    if (progress?.stop && !isAttending) {
      isAttending = true;
      process.once('SIGINT', progress.stop);
    }
    if (!isAttending || progress === previous.progress || !process.stderr.isTTY) return;
    const line = progress ? `${progress.label} ${progress.done + 1}/${progress.total}` : '';
    process.stderr.write(`\r${line}\x1b[K`);
  });
}
