// Usage: npm run build && npx tsx bench/soak.ts [SONG_CHANGES] [PROGRAM]. Exits 1 unless memory levels off.
// The built player is driven round every screen while another client skips to songs that it has not played yet.
import { dirname } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { spawn } from '@lydell/node-pty';
import { MpdClient } from '../src/mpd/index.ts';
import { pngOf, twoTone } from '../test/support/images.ts';
import { startMpd } from '../test/support/mpd-server.ts';
import { manySongs } from '../test/support/songs.ts';
import { megabytes, openProbe, type Sample } from './probe.ts';

const CHANGES = Number(process.argv[2] ?? 10_000);
const PROGRAM = process.argv[3] ?? fileURLToPath(new URL('../dist/tacet.js', import.meta.url));
const FRAMES_A_CHANGE = 10;
const SAMPLES = 10;
/** The most that the last three samples may exceed the three before them by, on average. */
const MOST_GROWTH = { live: 0.05, resident: 0.15 };

const ESC = '\x1b[27u';
const PAGE_DOWN = '\x1b[6~';
const typed = (text: string): string[] => [...text];
const songs = manySongs(CHANGES).map((song) => ({ ...song, duration: 30 }));

/** One visit to each screen, over other rows each time. It leaves the queue as it was. */
function tour(lap: number): string[] {
  const word = `${songs[(lap * 37) % songs.length]?.tags.Title}`.split(' ').at(-1) ?? '';
  return [
    [...typed('1o'), PAGE_DOWN, ...typed('jjjjdujJuvjjj'), ESC, ...typed('ijj'), ESC],
    lap % 10 === 0 ? [...typed(`/${word}`), ESC] : [],
    typed(`2${lap % 100 === 0 ? 'gg' : ''}jljljjjhh`),
    typed(`3${lap % 100 === 0 ? 'gg' : ''}jljljjjhh`),
    typed('4ljjjjkkkkh'),
    ['5', '\x15', ...typed(`${word}\r`)],
    typed('7jjjjkkkk'),
    [...typed('?jjjjjj'), ESC, ...typed(`:vol`), ESC],
    typed('6-+ggkgj'),
    typed(`1${'j'.repeat(30)}${'k'.repeat(30)}`),
  ].flat();
}

function* keys(): Generator<string, never> {
  for (let lap = 0; ; lap++) yield* tour(lap);
}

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
  config: { max_playlist_length: CHANGES + 100 },
});
await mpd.send('add ""', 'repeat 1', 'setvol 50', 'play');
const other = new MpdClient({ host: mpd.socket });

const { flags, env, ask } = openProbe(mpd.directory, 'probe');
const pty = spawn(process.execPath, [...flags, PROGRAM, '--host', mpd.socket], {
  cols: 80,
  rows: 24,
  env: { HOME: mpd.directory, LANG: 'C.UTF-8', TERM: 'xterm-256color', ...env },
});
let onPaint = (): void => undefined;
let lastOutput = '';
pty.onData((data) => {
  lastOutput = data;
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
const typist = keys();
const samples: Sample[] = [];
console.log('| Song changes | Frames | Live after collection | Resident |\n|---|---|---|---|');
for (let change = 1; change <= CHANGES; change++) {
  await other.next();
  for (let idleRounds = 0, frames = (await ask('count')).frames; frames < change * FRAMES_A_CHANGE; ) {
    for (let key = 0; key < Math.min(change * FRAMES_A_CHANGE - frames, FRAMES_A_CHANGE); key++) {
      pty.write(typist.next().value);
      await painted(5);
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

earlyExit.dispose();
pty.kill('SIGTERM');
await new Promise((resolve) => pty.onExit(resolve));
await other.close();
await mpd.stop();
