import { constants } from 'node:os';
import { inspect } from 'node:util';
import type { Terminal } from './terminal.ts';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
export type ExitSignal = (typeof SIGNALS)[number];

/** The status with which a shell reports death by this signal. */
export function signalStatus(signal: ExitSignal): number {
  return 128 + constants.signals[signal];
}

/**
 * Gives the terminal back however the process ends. After a signal, ending the process is up to `onSignal`,
 * which is called once; a further signal other than a hangup exits at once.
 * Returns a function that removes the guard.
 */
export function guardExit(terminal: Terminal, onSignal: (signal: ExitSignal) => void): () => void {
  let signalled = false;
  const close = (): void => terminal.close();
  const crash = (error: unknown): void => {
    try {
      close();
      process.stderr.write(`${inspect(error)}\n`);
    } finally {
      process.exit(1);
    }
  };
  const handle = (signal: ExitSignal): void => {
    // Ctrl-C and Ctrl-\ are meant for the program that has the terminal now.
    if (terminal.handedOver && (signal === 'SIGINT' || signal === 'SIGQUIT')) return;
    if (signalled) {
      if (signal !== 'SIGHUP') process.exit(signalStatus(signal));
      return;
    }
    signalled = true;
    close();
    onSignal(signal);
  };

  process.on('exit', close).on('uncaughtException', crash);
  for (const signal of SIGNALS) process.on(signal, handle);
  return () => {
    process.off('exit', close).off('uncaughtException', crash);
    for (const signal of SIGNALS) process.off(signal, handle);
  };
}
