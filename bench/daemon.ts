// Usage: npm run bench:daemon [SONG_CHANGES]. The built daemon, counting plays, beside a Node that does nothing.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { MpdClient } from '../src/mpd/index.ts';
import { startMpd } from '../test/support/mpd-server.ts';
import { manySongs } from '../test/support/songs.ts';
import { megabytes, openProbe, type Probe } from './probe.ts';

const CHANGES = Number(process.argv[2] ?? 10_000);
const PROGRAM = fileURLToPath(new URL('../dist/tacet.js', import.meta.url));
const REST_SECONDS = 60;
/** Long enough for the code cache to be written, and for V8 to tidy up after the start. */
const SETTLING_MS = 12_000;

const mpd = await startMpd({ songs: manySongs(20), audio: true });
await mpd.send('add ""', 'repeat 1');
const config = join(mpd.directory, 'config.toml');
writeFileSync(config, '[listening]\ncount = true\n');

function start(name: string, args: string[], extra = {}): Probe & { stop(): Promise<unknown> } {
  const probe = openProbe(mpd.directory, name);
  const env = { HOME: mpd.directory, ...probe.env, ...extra };
  const child = spawn(process.execPath, [...probe.flags, ...args], { env, stdio: 'ignore' });
  return { ...probe, stop: () => Promise.all([once(child, 'exit'), child.kill()]) };
}

const args = [PROGRAM, 'daemon', '--host', mpd.socket, '--config', config];
const watched = start('watched', args, { PROBE_TIMERS: '1' });
await delay(SETTLING_MS);
const before = (await watched.ask('count')).timers;
await delay(1000 * REST_SECONDS);
console.log(
  `Timers that fired in ${REST_SECONDS} s while stopped: ${(await watched.ask('count')).timers - before}\n`,
);
await watched.stop();

const [bare, daemon] = [start('bare', ['-e', 'setInterval(() => {}, 1e9)']), start('daemon', args)];
await delay(SETTLING_MS);
const base = (await bare.ask('count')).resident;
console.log(
  `| Song changes | Resident | Against bare Node (${megabytes(base)}) | Live after collection |\n|--:|--:|--:|--:|`,
);
const other = new MpdClient({ host: mpd.socket });
for (let change = 0; change <= CHANGES; change++) {
  if (change % Math.floor(CHANGES / 5) === 0) {
    const { resident } = await daemon.ask('count');
    const { live } = await daemon.ask('collect');
    console.log(
      `| ${change.toLocaleString('en')} | ${megabytes(resident)} | ${(resident / base).toFixed(2)}× | ${megabytes(live)} |`,
    );
  }
  await other.play(change % 20);
  // So that the daemon sees each change.
  await delay(4);
}
await Promise.all([bare.stop(), daemon.stop(), other.close()]);
await mpd.stop();
