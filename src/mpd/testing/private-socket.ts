import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { createServer, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export interface PrivateSocket {
  readonly path: string;
  close(): Promise<void>;
}

/** Leaves room for the names below within the 103 bytes that a socket's path may have on macOS. */
const LONGEST_FOLDER = 80;

/** Listens in a new folder that only this user can enter. */
export async function listenPrivately(serve: (socket: Socket) => void): Promise<PrivateSocket> {
  const parent = Buffer.byteLength(tmpdir()) <= LONGEST_FOLDER ? tmpdir() : '/tmp';
  const folder = await mkdtemp(join(parent, 'tacet-'));
  const path = join(folder, 'socket');
  const sockets = new Set<Socket>();
  const server = createServer((socket) => {
    sockets.add(socket);
    // An error is followed by `close`, which is all that matters here.
    serve(socket.on('error', () => {}).on('close', () => sockets.delete(socket)));
  });
  const close = async (): Promise<void> => {
    server.close();
    for (const socket of sockets) socket.destroy();
    await rm(folder, { recursive: true, force: true });
  };
  await once(server.listen(path), 'listening').catch(async (error: unknown) => {
    await close();
    throw error;
  });
  return { path, close };
}
