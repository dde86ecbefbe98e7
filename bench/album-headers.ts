// Usage: npm run bench:album-headers. A key with album headers on, at 100 and 100,000 songs; and `shuffle-library`.

import { listRows, type PaintedRows, rowMarksOf } from '../src/components/rows/list-rows.ts';
import { DEFAULT_SETTINGS } from '../src/config/settings.ts';
import { DEFAULT_THEME } from '../src/config/theme.ts';
import { until } from '../src/store/session/slice.ts';
import { queueList } from '../src/store/ui/browsers.ts';
import { listHeight } from '../src/store/ui/layout/body.ts';
import { startMpd } from '../test/support/mpd-server.ts';
import { manySongs } from '../test/support/songs.ts';
import { openHeadless } from './headless.ts';
import { median } from './median.ts';

const ROUNDS = 300;
/** Each goes there and back, in the middle of the queue. */
const MOVES = [
  ['down', 'up'],
  ['page-down', 'page-up'],
  ['bottom', 'top'],
];

type Player = Awaited<ReturnType<typeof openHeadless>>;

/** Milliseconds for the command and the painting of its rows. */
async function keyTime({ runner, store }: Player, lines: string[]) {
  const painted: PaintedRows = { rows: new Map(), albums: [] };
  const times = [];
  await runner.run(`row ${(queueList(store.getState())?.shown.length ?? 0) >> 1}`);
  for (let round = 0; round < ROUNDS; round++) {
    const started = performance.now();
    await runner.run(lines[round % lines.length]);
    const state = store.getState();
    const view = { theme: DEFAULT_THEME, settings: DEFAULT_SETTINGS, marks: rowMarksOf(state) };
    listRows(view, queueList(state), 'active', state.size.columns, listHeight(state, 'queue'), painted);
    times.push(performance.now() - started);
  }
  return median(times);
}

async function measure(length: number) {
  const mpd = await startMpd({ songs: manySongs(length), config: { max_playlist_length: length } });
  const player = await openHeadless(mpd);
  const { runner, store, tasks, backend, queue } = player;
  const shuffles = [];
  for (const catalogue of ['unread', 'read']) {
    const started = performance.now();
    const ended = runner.run('shuffle-library');
    await until(store, () => queue.current !== undefined || store.getState().status?.error !== undefined);
    const plays = performance.now() - started;
    const { status, message } = await ended;
    if (status !== 'done') throw new Error(message);
    shuffles.push(
      `| ${catalogue} | ${Math.round(plays)} ms | ${Math.round(performance.now() - started)} ms |`,
    );
    await tasks.settled();
    await runner.run('undo');
    await runner.run('clear-error');
    await tasks.settled();
  }
  await runner.run('add many');
  await tasks.settled();
  const keys = { off: [] as number[], on: [] as number[] };
  for (const headers of ['off', 'on'] as const) {
    await runner.run(`album-headers ${headers}`);
    for (const lines of MOVES) keys[headers].push(await keyTime(player, lines));
  }
  await backend.client.close();
  await mpd.stop();
  return { keys, shuffles };
}

await measure(100);
const [small, large] = [await measure(100), await measure(100_000)];
console.log('| Key, headers on | 100 songs | 100,000 | Ratio | Against headers off |\n|---|---|---|---|---|');
MOVES.forEach(([line], index) => {
  const [a, b, off] = [small.keys.on[index], large.keys.on[index], large.keys.off[index]];
  console.log(
    `| \`${line}\` | ${a.toFixed(2)} ms | ${b.toFixed(2)} ms | ${(b / a).toFixed(1)}× | ${(b / off).toFixed(1)}× |`,
  );
});
console.log('\n| Shuffling 100,000, catalogue | Plays after | All sent after |\n|---|---|---|');
console.log(large.shuffles.join('\n'));
