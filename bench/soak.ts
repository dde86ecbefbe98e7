// Usage: npm run build && npx tsx bench/soak.ts [SONG_CHANGES] [PROGRAM]. Exits 1 unless memory levels off.
// The built player is driven round every screen and feature while another client skips to songs not played yet.
import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { spawn } from '@lydell/node-pty';
import { MpdClient } from '../src/mpd/index.ts';
import { createScratch } from '../src/system/scratch.ts';
import { mountingIn, startRadioAndStorage } from '../test/servers/webdav.ts';
import { createEmulator } from '../test/support/emulator.ts';
import { pngOf, twoTone } from '../test/support/images.ts';
import { startMpd } from '../test/support/mpd-server.ts';
import { manySongs } from '../test/support/songs.ts';
import { megabytes, openProbe, type Sample } from './probe.ts';
import { configFor, EDITOR, ERRANDS, keysOfTours, REST } from './soak/tour.ts';

const CHANGES = Number(process.argv[2] ?? 10_000);
const PROGRAM = process.argv[3] ?? fileURLToPath(new URL('../dist/tacet.js', import.meta.url));
const FRAMES_A_CHANGE = 10;
const SAMPLES = 10;
const REST_MS = 1500;
/** An edit that is not undone yet may have cut this many. */
const SPARE_SONGS = 50;
/** The most that the last three samples may exceed the three before them by, on average. */
const MOST_GROWTH = { live: 0.05, resident: 0.15 };

const songs = manySongs(CHANGES + SPARE_SONGS).map((song) => ({ ...song, duration: 30 }));
const words = songs.map(({ tags }) => `${tags.Title}`.split(' ').at(-1) ?? '');

const cleanUps: (() => void)[] = [];
const web = await startRadioAndStorage((cleanUp) => cleanUps.push(cleanUp));
const scratch = createScratch('tacet-soak');
const [fifo, config] = [join(scratch.directory, 'fifo'), join(scratch.directory, 'config.toml')];

const folders = [...new Set(songs.map(({ file }) => dirname(file)))];
const mpd = await startMpd({
  songs: songs.map((song) => ({ ...song, file: song.file.replace('many/', '') })),
  audio: true,
  files: Object.fromEntries(
    folders.map((folder, index) => [
      `${folder.replace('many/', '')}/cover.png`,
      pngOf(twoTone([index % 256, index >> 8, 90], [40, (index * 7) % 256, 200])),
    ]),
  ),
  playlists: { Mix: songs.slice(0, 100).map(({ file }) => file.replace('many/', '')) },
  config: {
    ...mountingIn(scratch.directory),
    max_playlist_length: 2 * songs.length,
    audio_output: [{ type: 'fifo', name: 'Fifo', path: fifo, format: '44100:16:2', mixer_type: 'software' }],
  },
});
writeFileSync(config, configFor(mpd.musicDirectory, fifo));
await mpd.send('add ""', 'setvol 50', 'play');
const other = new MpdClient({ host: mpd.socket });

const { flags, env, ask } = openProbe(mpd.directory, 'probe');
const pty = spawn(process.execPath, [...flags, PROGRAM, '--host', mpd.socket, '--config', config], {
  cols: 80,
  rows: 24,
  env: {
    PATH: process.env.PATH,
    EDITOR,
    HOME: mpd.directory,
    LANG: 'C.UTF-8',
    TERM: 'xterm-256color',
    ...env,
  },
});
let onPaint = (): void => undefined;
let lastOutput = '';
const emulator = createEmulator(80, 24);
const unseen = new Map(Object.entries(ERRANDS));
function lookForSigns(): void {
  const screen = emulator.text();
  for (const [name, { sign }] of unseen) if (sign.test(screen)) unseen.delete(name);
}
pty.onData((data) => {
  lastOutput = data;
  if (unseen.size > 0) emulator.xterm.write(data, lookForSigns);
  onPaint();
});
const earlyExit = pty.onExit(({ exitCode }) => {
  throw new Error(`The player ended with status ${exitCode}: ${lastOutput}`);
});

/** Not every key changes the screen, so the wait is bounded. */
function painted(mostMs: number): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, mostMs);
    onPaint = () => {
      clearTimeout(timer);
      resolve();
    };
  });
}

await delay(2000);
const typist = keysOfTours(words, web);
const samples: Sample[] = [];
console.log('| Song changes | Frames | Live after collection | Resident |\n|---|---|---|---|');
for (let change = 1; change <= CHANGES; change++) {
  // A key of the tour that lands on the Server screen can turn the output off.
  await other.play(change).catch(() => other.enableOutput(0).then(() => other.play(change)));
  for (let idleRounds = 0, frames = (await ask('count')).frames; frames < change * FRAMES_A_CHANGE; ) {
    for (let key = 0; key < Math.min(change * FRAMES_A_CHANGE - frames, FRAMES_A_CHANGE); key++) {
      const { value } = typist.next();
      if (value === REST) await delay(REST_MS);
      else pty.write(value);
      // A sign may last for one frame, which a quick next key would leave out.
      await painted(unseen.size > 0 ? 100 : 5);
    }
    const before = frames;
    ({ frames } = await ask('count'));
    idleRounds = frames > before ? 0 : idleRounds + 1;
    if (idleRounds > 500) throw new Error('The player has stopped painting');
  }
  if (change % Math.floor(CHANGES / SAMPLES) !== 0) continue;
  await delay(300);
  const sample = await ask('collect');
  samples.push(sample);
  const counts = [change, sample.frames].map((count) => count.toLocaleString('en'));
  console.log(`| ${[...counts, megabytes(sample.live), megabytes(sample.resident)].join(' | ')} |`);
}

console.log();
for (const kind of ['live', 'resident'] as const) {
  const sum = (some: Sample[]): number => some.reduce((total, sample) => total + sample[kind], 0);
  const growth = sum(samples.slice(-3)) / sum(samples.slice(-6, -3)) - 1;
  console.log(
    `Late growth of ${kind} memory: ${(100 * growth).toFixed(1)} % (limit ${100 * MOST_GROWTH[kind]} %)`,
  );
  if (growth > MOST_GROWTH[kind]) process.exitCode = 1;
}
if (unseen.size > 0) {
  console.log(`Never seen at work: ${[...unseen.keys()].join(', ')}`);
  process.exitCode = 1;
}

earlyExit.dispose();
pty.kill('SIGTERM');
await new Promise((resolve) => pty.onExit(resolve));
await other.close();
await mpd.stop();
await scratch.discard();
for (const cleanUp of cleanUps) cleanUp();
