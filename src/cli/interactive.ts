import { guardExit, signalStatus } from '../terminal/exit.ts';
import { openTerminal } from '../terminal/terminal.ts';
import type { LiveConfig } from './live-config.ts';
import type { Server } from './open-server.ts';
import { startPlayer } from './player.tsx';

/** Runs the player on the process's own terminal until the user or a signal ends it. */
export async function runInteractive(server: Server, config: LiveConfig): Promise<void> {
  const terminal = openTerminal({ stdin: process.stdin, stdout: process.stdout });
  const signalled = new Promise<void>((resolve) =>
    guardExit(terminal, (signal) => {
      process.exitCode = signalStatus(signal);
      resolve();
    }),
  );
  const player = startPlayer(server, terminal, { env: process.env, config });
  await Promise.race([player.quit, signalled]);
  await player.close();
}
