// Usage: npx tsx bench/search.ts. A keystroke in the index against MPD's own search, on 100,000 songs.

import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import UFuzzy from '@leeoniya/ufuzzy';
import { arraysIn } from '../src/model/catalogue/packed.ts';
import { Filter } from '../src/mpd/index.ts';
import { startMpd } from '../test/support/mpd-server.ts';
import { manySongs } from '../test/support/songs.ts';
import { openHeadless } from './headless.ts';
import { median } from './median.ts';

const SONGS = 100_000;
const LINES = [
  'quiet harbour',
  'golden rivre',
  'e a o',
  '"silver mirror" -bafi',
  'genre:jazz year:1990-1999 slow',
  'genre:jazz|folk time:3:00-5:00 | quiet added:2000+',
];

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc');

function heap() {
  collect();
  return process.memoryUsage().heapUsed;
}

async function timed(work: () => unknown) {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

const ms = (time: number) => `${time.toFixed(1)} ms`;

const songs = manySongs(SONGS);
const mpd = await startMpd({ songs });
const { store, actions, tasks, searchView, backend, catalogue } = await openHeadless(mpd);
await import('../src/store/search/engine.ts');
await tasks.settled();

const before = heap();
const stalls = monitorEventLoopDelay({ resolution: 1 });
stalls.enable();
const build = await timed(() => {
  actions.showScreen('search');
  searchView.openQuery();
  return tasks.settled();
});
stalls.disable();
const arrays = arraysIn([catalogue.contents?.columns, catalogue.contents?.words]);
const size = arrays.reduce((sum, { byteLength }) => sum + byteLength, heap() - before) / 2 ** 20;

console.log(
  '| Typed key by key | Found | Median key | Slowest key | MPD, median key | Ratio | Ratio, slowest |',
);
console.log('|---|---|---|---|---|---|---|');
for (const line of LINES) {
  const [ours, theirs]: number[][] = [[], []];
  for (let end = 1; end <= line.length; end++) {
    const typed = line.slice(0, end);
    ours.push(
      await timed(() => {
        searchView.setQuery(typed);
        return tasks.settled();
      }),
    );
  }
  // MPD gets the bare words, and sends no more songs than a list of ours shows.
  for (let end = 1; end <= line.length; end += 2) {
    const words = line
      .slice(0, end)
      .replace(/\w+:|["-]/g, ' ')
      .split(' ')
      .filter(Boolean);
    const filter = Filter.and(...words.map((word) => Filter.contains('any', word)));
    theirs.push(await timed(() => backend.mpd.search(filter, { window: { end: 300 } })));
  }
  const [usual, worst, server] = [median(ours), Math.max(...ours), median(theirs)];
  const ratios = [usual, worst].map((time) => `${(time / server).toFixed(3)}×`);
  const cells = [`\`${line}\``, store.getState().queryNote, ms(usual), ms(worst), ms(server), ...ratios];
  console.log(`| ${cells.join(' | ')} |`);
}

const haystack = songs.map(({ file, tags }) => [tags.Artist, tags.Album, tags.Title, file].join(' '));
const fuzzy = new UFuzzy({ intraMode: 1 });
const fuzzyTimes: number[] = [];
for (let end = 1; end <= LINES[1].length; end++)
  fuzzyTimes.push(await timed(() => fuzzy.search(haystack, LINES[1].slice(0, end), 5)));

console.log(
  '\n| Catalogue | Build | Stalls while building, 99th percentile | Memory | uFuzzy instead, median key |',
);
console.log('|---|---|---|---|---|');
console.log(
  `| 100,000 songs | ${(build / 1000).toFixed(1)} s | ${ms(stalls.percentile(99) / 1e6)} | ${size.toFixed(1)} MB | ${ms(median(fuzzyTimes))} |`,
);
await backend.client.close();
await mpd.stop();
