import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';

/** Runs inside tacet: counts its writes to the terminal and the timers that fire, and reports memory after a full collection. */
const PROBE = `
if (require('node:worker_threads').isMainThread) {
  const fs = require('node:fs');
  const { writeSync } = fs;
  let frames = 0;
  fs.writeSync = (fd, data, ...rest) => {
    const written = writeSync(fd, data, ...rest);
    if (fd === process.stdout.fd && written === data.length) frames++;
    return written;
  };
  let timers = 0;
  require('node:async_hooks').createHook({ before() {
    if (require('node:async_hooks').executionAsyncResource().constructor.name === 'Timeout') timers++;
  } })[process.env.PROBE_TIMERS ? 'enable' : 'disable']();
  const socket = require('node:net').connect(process.env.PROBE_SOCKET).unref();
  socket.on('data', (question) => {
    if (String(question) === 'collect') { gc(); gc(); }
    const { heapUsed, external, rss } = process.memoryUsage();
    socket.write(JSON.stringify({ frames, timers, live: heapUsed + external, resident: rss }) + '\\n');
  });
}`;

export interface Sample {
  frames: number;
  /** Counted only if PROBE_TIMERS is set. */
  timers: number;
  live: number;
  resident: number;
}

export interface Probe {
  /** For Node, before the program. */
  readonly flags: string[];
  readonly env: Record<string, string>;
  ask(question: 'count' | 'collect'): Promise<Sample>;
}

/** For one process. */
export function openProbe(folder: string, name: string): Probe {
  const [file, path] = [join(folder, `${name}.cjs`), join(folder, name)];
  writeFileSync(file, PROBE);
  const listener = createServer().listen(path);
  const connected = once(listener, 'connection').then(([socket]: Socket[]) => {
    listener.close();
    return { socket, answers: createInterface({ input: socket }) };
  });
  return {
    flags: ['--expose-gc', '--require', file],
    env: { PROBE_SOCKET: path },
    async ask(question): Promise<Sample> {
      const { socket, answers } = await connected;
      socket.write(question);
      return JSON.parse((await once(answers, 'line'))[0]);
    },
  };
}

export const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(1)} MB`;
