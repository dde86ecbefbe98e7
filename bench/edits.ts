// Usage: npm run bench:edits. Whole-queue edits and their undo at 10,000 and 100,000 songs, without a screen.

import { monitorEventLoopDelay } from 'node:perf_hooks';
import { startMpd } from '../test/support/mpd-server.ts';
import { manySongs } from '../test/support/songs.ts';
import { openHeadless } from './headless.ts';

const LINES = ['sort -title', 'undo', 'dedupe', 'undo', 'clear', 'undo'];

/** A tenth of the queue is duplicates. */
async function measure(length: number) {
  const mpd = await startMpd({ songs: manySongs(length * 0.9), config: { max_playlist_length: length } });
  await mpd.send('add many', `findadd "(base \\"many\\")" window 0:${length / 10}`);
  const { runner, tasks, backend } = await openHeadless(mpd);
  const rows = [];
  for (const line of LINES) {
    const stalls = monitorEventLoopDelay({ resolution: 1 });
    stalls.enable();
    await new Promise((resolve) => setTimeout(resolve, 5));
    const [started, before] = [performance.now(), performance.eventLoopUtilization()];
    const { status, message } = await runner.run(line);
    await tasks.settled();
    stalls.disable();
    if (status !== 'done') throw new Error(`${line}: ${message}`);
    rows.push({
      ours: performance.eventLoopUtilization(before).active,
      total: performance.now() - started,
      stall: stalls.max / 1e6,
    });
  }
  await backend.client.close();
  await mpd.stop();
  return rows;
}

await measure(10_000);
const [small, large] = [await measure(10_000), await measure(100_000)];
console.log(
  '| Edit | Our time, 10,000 | 100,000 | Ratio | With MPD, 100,000 | Longest stall |\n|---|---|---|---|---|---|',
);
LINES.forEach((line, index) => {
  const [a, b] = [small[index], large[index]];
  const ms = (time: number) => `${Math.round(time)} ms`;
  console.log(
    `| \`${line}\` | ${ms(a.ours)} | ${ms(b.ours)} | ${(b.ours / a.ours).toFixed(1)}× | ${ms(b.total)} | ${ms(b.stall)} |`,
  );
});
