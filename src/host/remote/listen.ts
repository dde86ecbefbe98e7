import { once } from 'node:events';
import { chmodSync, rmSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { socketFolder, socketOf, sweepSockets } from './folder.ts';
import { type Answer, type Greeting, Request, receive, send } from './messages.ts';

export interface Driven {
  describe(): Greeting;
  /** Never rejects. */
  run(line: string): Promise<Answer>;
}

/** Longer than a caller waits for the other players' greetings. */
const REQUEST_WITHIN_MS = 15_000;
const MOST_CALLERS = 128;

async function serve(socket: Socket, player: Driven): Promise<void> {
  send(socket, player.describe());
  const line = (await receive(socket, Request, REQUEST_WITHIN_MS))?.line;
  const unreadable = { done: false, message: 'The request could not be read' };
  send(socket, line === undefined ? unreadable : await player.run(line));
  socket.destroySoon();
}

/** Takes lines from `tacet remote`. Gives the function that ends that. */
export async function listenForLines(env: NodeJS.ProcessEnv, player: Driven): Promise<() => void> {
  const folder = socketFolder(env);
  const path = socketOf(folder, process.pid);
  const remove = (): void => rmSync(path, { force: true });
  sweepSockets(folder);
  // A killed player may have had this pid.
  remove();
  const callers = new Set<Socket>();
  const server = createServer((socket) => {
    callers.add(socket);
    // A caller that has gone needs no answer.
    socket.on('error', () => undefined).on('close', () => callers.delete(socket));
    void serve(socket, player);
  });
  server.maxConnections = MOST_CALLERS;
  await once(server.listen(path), 'listening');
  // Failing to accept one caller must not end the player.
  server.on('error', () => undefined).unref();
  chmodSync(path, 0o600);
  process.on('exit', remove);
  return () => {
    process.off('exit', remove);
    server.close();
    // Those whose lines are still running get their answers, if the player lasts that long.
    for (const socket of callers) socket.unref();
  };
}
