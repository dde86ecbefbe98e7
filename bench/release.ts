// Usage: npm run bench:release -- OTHER/dist/tacet.js [WORD]. Compares this build with that of an earlier release.
// The two take turns against one mpd, so that a busy machine slows both alike. WORD keeps the rows that hold it.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { startMpd } from '../test/support/mpd-server.ts';
import { unevenSongs } from '../test/support/songs.ts';
import { type Client, tacet } from './clients/clients.ts';
import { type Arena, cutUnderLag, firstScreen } from './clients/measures.ts';
import { median } from './median.ts';

const [other, word = ''] = process.argv.slice(2);
if (!other) throw new Error('Name the dist/tacet.js of the build to compare with');

const mpd = await startMpd({ songs: unevenSongs(100_000), config: { max_playlist_length: 100_001 } });
const builds = [{ ...tacet, args: [resolve(other)] }, tacet].map((client) => ({
  client,
  arena: { mpd, home: mkdtempSync(join(tmpdir(), 'tacet-bench-')), columns: 120, rows: 40 },
}));

function shell({ args }: Client, { home }: Arena, ...line: string[]): number {
  const started = performance.now();
  execFileSync(process.execPath, [...args, '--host', mpd.socket, ...line], { env: { HOME: home } });
  return performance.now() - started;
}

const queue = (length: number) => mpd.send('clear', `findadd "(file != \\"\\")" window 0:${length}`);

/** The first round is not counted, as it fills the caches. */
async function compare(
  title: string,
  rounds: number,
  measure: (client: Client, arena: Arena) => Promise<number> | number,
) {
  if (!title.includes(word)) return;
  const times: number[][] = [[], []];
  for (let round = 0; round <= rounds; round++)
    for (const at of round % 2 ? [0, 1] : [1, 0])
      times[at].push(await measure(builds[at].client, builds[at].arena));
  const [old, own] = times.map((each) => median(each.slice(1)));
  console.log(`| ${title} | ${old.toFixed(1)} ms | ${own.toFixed(1)} ms | ${(own / old).toFixed(2)}× |`);
}

try {
  await queue(1000);
  await compare('First screen, 1,000', 41, firstScreen);
  await compare('`tacet status`', 61, (client, arena) => shell(client, arena, 'status'));
  await compare('Cut shown, 100 ms from MPD, 1,000', 3, cutUnderLag);
  await queue(2000);
  let stars = 0;
  await compare('`tacet rate`, 2,000', 5, (client, arena) =>
    shell(client, arena, 'rate', `${1 + (stars++ % 5)}`, '--rows', '1-2000'),
  );
  await queue(100_000);
  await compare('Cut shown, 100 ms from MPD, 100,000', 3, cutUnderLag);
  await compare('`tacet add /`, 100,000', 3, async (client, arena) => {
    await mpd.send('clear');
    return shell(client, arena, 'add', '/');
  });
  await compare('`tacet clear` and `undo`, 100,000', 3, async (client, arena) => {
    await queue(100_000);
    return shell(client, arena, 'clear') + shell(client, arena, 'undo');
  });
} finally {
  await mpd.stop();
  for (const { arena } of builds) rmSync(arena.home, { recursive: true, force: true });
}
