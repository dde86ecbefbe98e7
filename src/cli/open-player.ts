import { openServer, type ServerFlags } from './open-server.ts';

/** Without a terminal, the status and the queue are printed in its place. */
export async function openPlayer(flags: ServerFlags): Promise<void> {
  const server = await openServer(flags, process.env);
  try {
    if (process.stdin.isTTY && process.stdout.isTTY)
      await (await import('./interactive.ts')).runInteractive(server);
    else await (await import('./one-shot.ts')).printReport(server);
  } finally {
    await server.close();
  }
}
