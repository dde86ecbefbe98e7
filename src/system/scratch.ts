import { type ChildProcess, spawn } from 'node:child_process';
import { mkdtempSync } from 'node:fs';
import type { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fitsSocketAddress } from './paths.ts';

/** A private temporary folder for one mpd at a time. Neither outlives this process. */
export interface Scratch {
  directory: string;
  socket: string;
  adopt(pid: number, mpd: ChildProcess): void;
  /** Kills the adopted mpd and deletes the folder now. */
  discard(): Promise<void>;
}

// No handler of ours runs after SIGKILL, but the kernel still closes our end of this script's input.
const SWEEPER = `
trap '' HUP INT TERM
pid=
while read -r line; do pid=$line; done
[ -z "$pid" ] || kill -KILL "$pid"
PATH=$PATH:/usr/bin:/bin
rm -rf -- "$1" || { sleep 1; rm -rf -- "$1"; }
`;

export function createScratch(name: string): Scratch {
  const roomy = fitsSocketAddress(resolve(tmpdir(), `${name}-XXXXXX`, 'socket'));
  const directory = mkdtempSync(resolve(roomy ? tmpdir() : '/tmp', `${name}-`));
  const sweeper = spawn('/bin/sh', ['-c', SWEEPER, 'sweeper', directory], {
    cwd: '/',
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  const swept = new Promise((done) => sweeper.once('exit', done).once('error', done));
  const input = sweeper.stdin as Socket;
  input.on('error', () => {}); // A sweeper that has finished needs no more news.
  input.unref();
  sweeper.unref();

  return {
    directory,
    socket: join(directory, 'socket'),
    adopt(pid: number, mpd: ChildProcess): void {
      input.write(`${pid}\n`);
      // Its process id may go to someone else next.
      mpd.once('exit', () => input.writable && input.write('\n'));
    },
    async discard(): Promise<void> {
      sweeper.ref();
      input.end();
      await swept;
    },
  };
}
