// Usage: npm run bench:covers [-- PROGRAM]. Needs Linux, ffmpeg and ImageMagick. Exits 1 if a peak passes the limit.
// The built player shows two different 4096 × 4096 covers in a row, as kitty graphics of 1000 × 1000 pixels.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { spawn } from '@lydell/node-pty';
import { startMpd } from '../test/support/mpd-server.ts';

const PROGRAM = process.argv[2] ?? fileURLToPath(new URL('../dist/tacet.js', import.meta.url));
const MOST_MEGABYTES = 250;
const REST_MS = 5000;
const PATIENCE_MS = 60_000;
const KITTY_WITH_LARGE_CELLS = '\x1b_Gi=31;OK\x1b\\\x1b[6;48;24t\x1b[?62;c';
const LAST_CHUNK = 'q=2,m=0;';

const run = (program: string, args: string, input?: Buffer): Buffer =>
  execFileSync(program, args.split(' '), { input, maxBuffer: 2 ** 26 });
const draw = (format: string, grain = ''): Buffer =>
  run(
    'ffmpeg',
    `-v error -f lavfi -i mandelbrot=s=512x512,scale=4096:4096${grain} -frames:v 1 ${format} -f image2pipe -`,
  );

const jpeg = draw('-c:v mjpeg -q:v 2 -pix_fmt yuvj444p', ',noise=alls=6');
const covers: Record<string, Buffer> = {
  'JPEG, baseline': jpeg,
  'JPEG, progressive 4:4:4': run('convert', '- -interlace JPEG -sampling-factor 1x1 jpg:-', jpeg),
  'PNG, 8 bits': draw('-c:v png -pix_fmt rgb24'),
  'PNG, 16 bits with opacity': draw('-c:v png -pred up -pix_fmt rgba64be', ',format=rgb24,lutrgb=b=0'),
  'WebP, lossy': draw('-c:v libwebp -compression_level 0 -quality 90', ',noise=alls=6'),
  'WebP, lossless': draw('-c:v libwebp -compression_level 0 -lossless 1'),
};

async function measure(cover: Buffer): Promise<Record<string, number>> {
  const mpd = await startMpd({
    songs: ['a', 'b'].map((folder) => ({ file: `${folder}/song.flac`, tags: { Album: folder } })),
    audio: true,
    // The last byte makes it another picture to the cache.
    files: { 'a/cover.png': cover, 'b/cover.png': Buffer.concat([cover, Buffer.of(0)]) },
  });
  await mpd.send('add a', 'add b', 'play 0', 'pause 1');
  const pty = spawn(process.execPath, [PROGRAM, '--host', mpd.socket], {
    cols: 200,
    rows: 50,
    env: { HOME: mpd.directory, LANG: 'C.UTF-8', TERM: 'xterm-256color' },
  });
  let output = '';
  pty.onData((data) => {
    output = output.slice(-20_000) + data;
    if (data.includes('\x1b[c')) pty.write(KITTY_WITH_LARGE_CELLS);
  });
  const megabytes = (field: string): number => {
    const status = readFileSync(`/proc/${pty.pid}/status`, 'utf8');
    return Math.round((Number(new RegExp(`${field}:\\s*(\\d+)`).exec(status)?.[1]) * 1024) / 1e6);
  };
  const timeToShow = async (key: string): Promise<number> => {
    const start = performance.now();
    output = '';
    pty.write(key);
    while (!output.includes(LAST_CHUNK)) {
      if (performance.now() - start > PATIENCE_MS) throw new Error(`No cover came: ${output.slice(-2000)}`);
      await delay(10);
    }
    return Math.round(performance.now() - start);
  };
  try {
    await delay(REST_MS);
    const before = megabytes('VmRSS');
    const milliseconds = await timeToShow('6');
    await timeToShow('>');
    await delay(REST_MS);
    return {
      'file MB': Math.round(cover.length / 1e5) / 10,
      'first ms': milliseconds,
      'before MB': before,
      'peak MB': megabytes('VmHWM'),
      'after MB': megabytes('VmRSS'),
    };
  } finally {
    pty.kill();
    await mpd.stop();
  }
}

const results: Record<string, Record<string, number>> = {};
for (const [name, cover] of Object.entries(covers)) results[name] = await measure(cover);
console.table(results);
if (Object.values(results).some((result) => (result['peak MB'] as number) > MOST_MEGABYTES)) {
  console.error(`A peak is over ${MOST_MEGABYTES} MB`);
  process.exitCode = 1;
}
