// Usage: npm run bench:tags. Needs Linux, ffmpeg and 3 GB of temporary space.
// The built `tacet tag` sets the album of every song, beside `cp` and `sync` of the same files.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createScratch } from '../src/system/scratch.ts';
import { startMpd } from '../test/support/mpd-server.ts';

const PROGRAM = fileURLToPath(new URL('../dist/tacet.js', import.meta.url));
const ENDINGS = ['flac', 'mp3', 'ogg', 'opus', 'm4a'];
const SONGS_PER_FOLDER = 10;
const MEMORY_POLL_MS = 20;

/** A minute of noise is about a megabyte in the lossy formats, and four in FLAC. */
async function encode(minutes: number): Promise<Buffer[]> {
  const { directory, discard } = createScratch('tacet-bench');
  const names = ENDINGS.map((ending) => `song.${ending}`);
  const outputs = names.flatMap((name) => [
    ...(name.endsWith('flac') ? ['-sample_fmt', 's16'] : ['-b:a', '128k']),
    '-metadata',
    'album=Old',
    name,
  ]);
  execFileSync(
    'ffmpeg',
    ['-v', 'error', '-f', 'lavfi', '-i', `anoisesrc=d=${minutes * 60}:c=brown:a=0.05`, ...outputs],
    { cwd: directory },
  );
  const songs = names.map((name) => readFileSync(join(directory, name)));
  await discard();
  return songs;
}

async function timed(
  command: string,
  args: string[],
  home: string,
): Promise<{ seconds: number; megabytes: number }> {
  const start = performance.now();
  const child = spawn(command, args, {
    env: { PATH: process.env.PATH, HOME: home },
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  let megabytes = 0;
  const poll = setInterval(() => {
    const peak = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))?.[1];
    megabytes = Math.max(megabytes, (Number(peak ?? 0) * 1024) / 1e6);
  }, MEMORY_POLL_MS);
  const [status] = await once(child, 'exit');
  clearInterval(poll);
  if (status !== 0) throw new Error(`${command} ended with status ${status}`);
  return { seconds: (performance.now() - start) / 1000, megabytes };
}

async function measure(count: number, songs: Buffer[]): Promise<Record<string, number>> {
  const files = Array.from({ length: count }, (_, at): [string, Buffer] => [
    `${Math.floor(at / SONGS_PER_FOLDER)}/${at}.${ENDINGS[at % ENDINGS.length]}`,
    songs[at % songs.length] as Buffer,
  ]);
  const mpd = await startMpd({ audio: true, files: Object.fromEntries(files) });
  try {
    execFileSync('sync', ['-f', mpd.directory]);
    const copy = join(mpd.directory, 'copy');
    const plain = await timed(
      'sh',
      ['-c', 'cp -r --reflink=never "$1" "$2" && sync -f "$2"', 'sh', mpd.musicDirectory, copy],
      mpd.directory,
    );
    rmSync(copy, { recursive: true });
    const line = [PROGRAM, '--host', mpd.socket, 'tag', 'album', 'A longer name', '--where', 'album:Old'];
    const tagged = await timed(process.execPath, line, mpd.directory);
    if (!(await mpd.send('count album "A longer name"')).includes(`songs: ${count}`))
      throw new Error('Not all were tagged');
    return {
      files: count,
      MB: files.reduce((sum, [, bytes]) => sum + bytes.length, 0) / 1e6,
      seconds: tagged.seconds,
      'against cp': tagged.seconds / plain.seconds,
      'peak MB': tagged.megabytes,
    };
  } finally {
    await mpd.stop();
  }
}

const [short, long] = [await encode(1), await encode(10)];
const rows = [await measure(100, short), await measure(1000, short), await measure(100, long)];
const ratio = (row: Record<string, number>, name: string): number =>
  (row[name] ?? 0) / (rows[0]?.[name] ?? 1);
console.table(
  rows.map((row) => {
    const all = { ...row, 'time ×': ratio(row, 'seconds'), 'memory ×': ratio(row, 'peak MB') };
    return Object.fromEntries(Object.entries(all).map(([name, value]) => [name, Number(value.toFixed(2))]));
  }),
);
