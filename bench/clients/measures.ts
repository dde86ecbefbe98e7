import { setTimeout as delay } from 'node:timers/promises';
import type { TestMpd } from '../../test/support/mpd-server.ts';
import { startRelay } from '../../test/support/relay.ts';
import { median } from '../median.ts';
import type { Client } from './clients.ts';
import { Program } from './program.ts';

const [DOWN, UP] = ['\x1bOB', '\x1bOA'];
/** The mean includes the collections with which V8 tidies up after reading the queue; the median does not. */
const [SAMPLES, SAMPLE_SECONDS] = [9, 8];

export interface Arena {
  mpd: TestMpd;
  home: string;
  columns: number;
  rows: number;
}

/** As much of the title at a position as every client's column has room for. */
async function titleAt(mpd: TestMpd, position: number): Promise<string> {
  const lines = await mpd.send(`playlistinfo ${position}`);
  return (lines.find((line) => line.startsWith('Title: ')) ?? '').slice(7, 31);
}

export async function open<T>(
  client: Client,
  arena: Arena,
  use: (program: Program, firstScreen: number) => Promise<T>,
  port = arena.mpd.port,
): Promise<T> {
  const { mpd, home, columns, rows } = arena;
  const title = await titleAt(mpd, 0);
  const env = {
    PATH: client.PATH ?? process.env.PATH,
    HOME: home,
    LANG: 'C.UTF-8',
    TERM: 'xterm-256color',
    MPD_HOST: '127.0.0.1',
    MPD_PORT: `${port}`,
  };
  const program = new Program({ ...client, env, columns, rows });
  try {
    return await use(program, (await program.shows((screen) => screen.includes(title))) - program.started);
  } finally {
    await program.stop();
  }
}

export function loaded<T>(
  client: Client,
  arena: Arena,
  use: (program: Program) => Promise<T>,
  port?: number,
): Promise<T> {
  const afterLoading = async (program: Program) => {
    await program.shows(client.loaded);
    await program.quiet(300);
    return use(program);
  };
  return open(client, arena, afterLoading, port);
}

export async function repeated(times: number, measure: () => Promise<number>): Promise<number> {
  const values: number[] = [];
  while (values.length < times) values.push(await measure());
  return median(values);
}

export async function bareNode({ columns, rows }: Arena): Promise<number> {
  const args = ['-e', 'process.stdout.write("ready"); setTimeout(() => {}, 9000)'];
  const program = new Program({ file: process.execPath, args, env: {}, columns, rows });
  const shown = await program.shows((screen) => screen.includes('ready'));
  await program.stop();
  return shown - program.started;
}

export function firstScreen(client: Client, arena: Arena): Promise<number> {
  return open(client, arena, async (_, time) => time);
}

/** Moves down through the first page and scrolls on beyond it. */
export function cursorKeys(client: Client, arena: Arena) {
  return loaded(client, arena, async (program) => {
    const presses = [];
    for (let row = 0; row < arena.rows + 60; row++) presses.push(await program.press(DOWN));
    const [moves, scrolls] = [presses.slice(1, arena.rows - 10), presses.slice(arena.rows)];
    return {
      time: median(presses.map(({ time }) => time)),
      moveBytes: median(moves.map(({ bytes }) => bytes)),
      scrollBytes: median(scrolls.map(({ bytes }) => bytes)),
      peakMegabytes: program.peakMegabytes,
    };
  });
}

/** The time of each key from the first screen until the whole queue has been read. */
export function keysWhileFilling(client: Client, arena: Arena): Promise<number[]> {
  return open(client, arena, async (program) => {
    const times: number[] = [];
    while (!client.loaded(program.screen))
      times.push((await program.press(times.length % 20 < 10 ? DOWN : UP)).time);
    return times;
  });
}

export function foreignMove(client: Client, arena: Arena, length: number): Promise<number> {
  return loaded(client, arena, (program) =>
    repeated(5, async () => {
      const title = await titleAt(arena.mpd, length - 1);
      const sent = performance.now();
      const [shown] = await Promise.all([
        program.shows((screen) => screen.includes(title)),
        arena.mpd.send(`move ${length - 1} 0`),
      ]);
      await program.quiet(1000);
      return shown - sent;
    }),
  );
}

export async function cutUnderLag(client: Client, arena: Arena): Promise<number> {
  const relay = await startRelay(arena.mpd);
  const cuts = (program: Program) => {
    relay.setLag(100);
    return repeated(7, async () => {
      const title = await titleAt(arena.mpd, 0);
      const sent = performance.now();
      program.type(client.cutKey);
      // tacet also names the song in its message, on the last line.
      const shown = await program.shows(
        (screen) => !screen.slice(0, screen.lastIndexOf('\n')).includes(title),
      );
      await program.quiet(900);
      return shown - sent;
    });
  };
  return loaded(client, arena, cuts, relay.port).finally(() => relay.close());
}

export function whilePlaying(client: Client, arena: Arena) {
  return loaded(client, arena, async (program) => {
    await arena.mpd.send('play 0');
    await delay(1000);
    const { bytes } = program;
    const percents: number[] = [];
    while (percents.length < SAMPLES) {
      const before = program.cpuMilliseconds;
      await delay(SAMPLE_SECONDS * 1000);
      percents.push((program.cpuMilliseconds - before) / SAMPLE_SECONDS / 10);
    }
    const rates = {
      bytes: (program.bytes - bytes) / SAMPLES / SAMPLE_SECONDS,
      cpuPercent: median(percents),
      meanCpuPercent: percents.reduce((sum, percent) => sum + percent) / SAMPLES,
    };
    await arena.mpd.send('stop');
    return rates;
  });
}
