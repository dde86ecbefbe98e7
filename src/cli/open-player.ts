import { type ServerFlags, withServer } from './open-server.ts';

export function hasTerminal(): boolean {
  return process.stdin.isTTY && process.stdout.isTTY;
}

export function openPlayer(flags: ServerFlags): Promise<void> {
  return withServer(flags, async (server) => (await import('./interactive.ts')).runInteractive(server));
}
