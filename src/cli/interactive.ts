import { type Player, type PlayerOptions, startPlayer } from '../app/player.tsx';
import type { OpenServer } from '../host/open-server.ts';
import { guardExit, signalStatus } from '../terminal/exit.ts';
import { openTerminal } from '../terminal/terminal.ts';
import { attendLongWork } from './long-work.ts';
import { printProblem } from './problem.ts';

/** The player works without its socket, and `tacet remote` tells why there is none. */
async function listenOnceShown(player: Player, env: NodeJS.ProcessEnv): Promise<(() => void) | undefined> {
  await player.shown;
  const { openToRemote } = await import('../app/remote-control.ts');
  return openToRemote(player, env).catch(() => undefined);
}

/** Runs the player on the process's own terminal until the user or a signal ends it. */
export async function runInteractive(server: OpenServer, options: PlayerOptions): Promise<void> {
  const terminal = openTerminal({ stdin: process.stdin, stdout: process.stdout });
  const signalled = new Promise<void>((resolve) =>
    guardExit(terminal, (signal) => {
      process.exitCode = signalStatus(signal);
      resolve();
    }),
  );
  const player = startPlayer(server, terminal, options);
  const listening = listenOnceShown(player, options.env);
  const quit = await Promise.race([player.quit.then(() => true), signalled]);
  // After quitting, a signal means not to wait for MPD.
  if (quit) void signalled.then(() => server.close());
  void listening.then((stop) => stop?.());
  attendLongWork(player.context.store);
  const { warnings, note } = await player.close();
  for (const text of [...warnings, ...(note ? [note] : [])]) printProblem(text);
  if (warnings.length > 0) process.exitCode ??= 1;
}
