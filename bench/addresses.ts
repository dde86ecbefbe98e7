// Usage: npm run bench:addresses. Addressed commands on a queue of 100,000 songs, typed at the `:` line without a screen.

import { monitorEventLoopDelay } from 'node:perf_hooks';
import { startMpd } from '../test/support/mpd-server.ts';
import { manySongs } from '../test/support/songs.ts';
import { openHeadless } from './headless.ts';

const LENGTH = 100_000;
const LINES = [
  '50000,50010 cut',
  '.,+5 move $',
  '10,$ cut',
  '% sort -title',
  '% yank',
  'g/7/ cut',
  'v/77/ cut',
  'g/genre:jazz/ priority 9',
];

const mpd = await startMpd({ songs: manySongs(LENGTH), config: { max_playlist_length: LENGTH } });
await mpd.send('add many');
const { runner, tasks, backend, store, actions } = await openHeadless(mpd);

async function longestStall(work: () => Promise<void>) {
  const stalls = monitorEventLoopDelay({ resolution: 1 });
  const pause = () => new Promise((resolve) => setTimeout(resolve, 5));
  stalls.enable();
  await pause();
  await work();
  await tasks.settled();
  await pause();
  stalls.disable();
  return `${Math.round(stalls.max / 1e6)} ms`;
}

async function run(line: string) {
  const { status, message } = await runner.run(line);
  if (status !== 'done') throw new Error(`${line}: ${message}`);
}

async function type(line: string) {
  await run('command-line');
  for (let caret = 1; caret <= line.length; caret++) {
    actions.setPrompt({ ...store.getState().prompt, text: line.slice(0, caret), caret });
    await new Promise((resolve) => setTimeout(resolve, 30));
  }
  await tasks.settled();
  actions.closePrompt();
}

console.log('| Line | Longest stall while typed | While run |\n|---|---|---|');
for (const line of LINES) {
  await run('top');
  console.log(
    `| \`${line}\` | ${await longestStall(() => type(line))} | ${await longestStall(() => run(line))} |`,
  );
  if (!line.endsWith('yank')) await run('undo');
  await tasks.settled();
}
await backend.client.close();
await mpd.stop();
