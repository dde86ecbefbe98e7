// Usage: npm run bench:queries. The longest stall that a query causes, in a queue and a library of 100,000 songs.

import { monitorEventLoopDelay } from 'node:perf_hooks';
import { startMpd } from '../test/support/mpd-server.ts';
import { manySongs } from '../test/support/songs.ts';
import { openHeadless } from './headless.ts';
import { median } from './median.ts';

const SONGS = 100_000;
const RUNS = 3;
const QUERIES = [
  'harbour',
  'genre:jazz|folk year:1990-1999',
  'quiet river | "silver mirror" -bafi',
  'artist:ba title:e',
  'file:harbour',
  'time:3:00-5:00 added:2000+ rating:0',
  'sort:random limit:50',
  'sort:artist,-year limit:50',
  'sort:title limit:50',
];

const mpd = await startMpd({ songs: manySongs(SONGS), config: { max_playlist_length: SONGS } });
await mpd.send('add many');
const { runner, tasks, backend, catalogue } = await openHeadless(mpd);
await catalogue.read();

async function run(line: string) {
  const { status, message } = await runner.run(line);
  await tasks.settled();
  if (status !== 'done') throw new Error(`${line}: ${message}`);
}

const pause = () => new Promise((resolve) => setTimeout(resolve, 5));

async function stallOf(line: string, reset: string) {
  const stalls: number[] = [];
  for (let round = 0; round < RUNS; round++) {
    const delays = monitorEventLoopDelay({ resolution: 1 });
    delays.enable();
    await pause();
    await run(line);
    await pause();
    delays.disable();
    stalls.push(delays.max / 1e6);
    await run(reset);
  }
  return median(stalls);
}

console.log(
  '| Query | Longest stall, `/` | Against a plain word | `:find` | Search |\n|---|---|---|---|---|',
);
let plain: number | undefined;
for (const query of QUERIES) {
  const filter = await stallOf(`filter ${query}`, 'back');
  plain ??= filter;
  const others = [await stallOf(`find ${query}`, 'top'), await stallOf(`search ${query}`, 'screen queue')];
  const [first, ...rest] = [filter, ...others].map((time) => `${Math.round(time)} ms`);
  const cells = [`\`${query.replaceAll('|', '\\|')}\``, first, `${(filter / plain).toFixed(1)}×`, ...rest];
  console.log(`| ${cells.join(' | ')} |`);
}
await backend.client.close();
await mpd.stop();
