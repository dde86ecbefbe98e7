import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { encodeFlac } from '../../src/host/demo/flac.ts';
import { composeTune } from '../../src/host/demo/tune.ts';
import { startMpd } from '../../test/support/mpd-server.ts';
import { median } from '../median.ts';
import { type Client, ncmpcpp, tacet } from './clients.ts';
import { type Arena, open } from './measures.ts';
import type { Program } from './program.ts';

const [WARM_UP_SECONDS, SECONDS, KEYS] = [6, 8, 60];
const BACKSPACE = '\x7f';

/** The time until the command line has opened or closed. Other frames are being drawn, so bytes are no sign. */
async function keyTime(program: Program): Promise<number> {
  const times: number[] = [];
  while (times.length < KEYS) {
    const [opens, sent] = [times.length % 2 === 0, performance.now()];
    program.type(opens ? '/' : BACKSPACE);
    times.push((await program.shows((screen) => /\n ?\/.*$/.test(screen) === opens)) - sent);
    await delay(41);
  }
  return median(times);
}

async function rates(program: Program): Promise<{ cpuPercent: number; bytes: number }> {
  await program.shows((screen) => screen.includes('█'));
  await delay(WARM_UP_SECONDS * 1000);
  const { cpuMilliseconds, bytes } = program;
  await delay(SECONDS * 1000);
  return {
    cpuPercent: (program.cpuMilliseconds - cpuMilliseconds) / SECONDS / 10,
    bytes: (program.bytes - bytes) / SECONDS,
  };
}

/** Both draw the same tune from one fifo, in turn, over the whole window at 30 frames a second. */
export async function spectra({ home, columns, rows }: Arena) {
  const [fifo, ours, theirs] = ['sound', 'visualiser.toml', 'visualiser.conf'].map((name) =>
    join(home, name),
  );
  const layouts = 'bars = "spectrum"\nqueue = "queue:4 / spectrum"';
  const settings = `data_source = ${fifo}|type = spectrum|in_stereo = no|fps = 30|spectrum_smooth_look = yes`;
  writeFileSync(theirs, settings.replace(/^|\|/g, '\nvisualizer_'));
  const mpd = await startMpd({
    audio: true,
    files: { 'tune.flac': encodeFlac({ ...composeTune(0, 200), tags: { Title: 'Tune' } }) },
    config: { audio_output: [{ type: 'fifo', name: 'Fifo', path: fifo, format: '44100:16:1' }] },
  });
  writeFileSync(ours, `[visualiser]\nsource = "${fifo}"\nformat = "44100:16:1"\n[layout]\n${layouts}\n`);
  const run = async <T>(client: Client, args: string[], use: (program: Program) => Promise<T>) => {
    await mpd.send('clear', 'add tune.flac', 'play');
    return open({ ...client, args: [...client.args, ...args] }, { mpd, home, columns, rows }, use);
  };
  const drawn = (program: Program) => {
    program.type('8');
    return rates(program);
  };
  try {
    return {
      ncmpcpp: await run(ncmpcpp, ['--config', theirs], drawn),
      tacet: await run(tacet, ['--config', ours], async (program) => {
        const measured = await drawn(program);
        program.type('1');
        // The first keys are slow either way.
        await keyTime(program);
        const key = await keyTime(program);
        await mpd.send('pause 1');
        return { ...measured, key, keyAtRest: await keyTime(program) };
      }),
    };
  } finally {
    await mpd.stop();
  }
}
