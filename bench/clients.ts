// Usage: npm run bench [-- WORD]. tacet, ncmpcpp and ncmpc on a real pty against one mpd; Linux only.
// WORD keeps only the sections whose name holds it.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { digits } from '../src/text/count.ts';
import { silentFile, startMpd } from '../test/support/mpd-server.ts';
import { manySongs } from '../test/support/songs.ts';
import { type Client, lean, ncmpc, ncmpcpp, tacet } from './clients/clients.ts';
import * as measure from './clients/measures.ts';
import { median, percentile } from './median.ts';

const LARGEST = 100_000;
const SIZES = [1000, 10_000, LARGEST];
const songs = manySongs(LARGEST);
const mpd = await startMpd({
  songs,
  // The others exist only in MPD's database; this one is played.
  files: Object.fromEntries([silentFile({ ...songs[0], duration: 240 })]),
  config: { max_playlist_length: LARGEST + 1, max_output_buffer_size: 262_144 },
});
const home = mkdtempSync(join(tmpdir(), 'tacet-bench-'));
const arena = { mpd, home, columns: 120, rows: 40 };

type Results<T> = Record<'tacet' | 'ncmpcpp' | 'ncmpc', T>;

async function ofEach<T>(run: (client: Client) => Promise<T>): Promise<Results<T>> {
  return { ncmpcpp: await run(ncmpcpp), ncmpc: await run(ncmpc), tacet: await run(tacet) };
}

function picked<T>(results: Results<T>, pick: (result: T) => number): Results<number> {
  return { ncmpcpp: pick(results.ncmpcpp), ncmpc: pick(results.ncmpc), tacet: pick(results.tacet) };
}

function row(
  title: string,
  unit: string,
  values: Partial<Results<number>>,
  against: [string, number],
  target?: number,
): void {
  const shown = (value?: number) =>
    value === undefined
      ? ''
      : `${value < 10 ? value.toFixed(value < 1 ? 2 : 1) : digits(Math.round(value))} ${unit}`;
  const ratio = (values.tacet ?? Number.NaN) / against[1];
  const verdict = target === undefined ? '' : `≤ ${target}× ${ratio <= target ? 'met' : '**missed**'}`;
  const cells = [
    title,
    shown(values.ncmpcpp),
    shown(values.ncmpc),
    shown(values.tacet),
    `${ratio.toFixed(ratio < 0.1 ? 3 : 2)}× ${against[0]}`,
    verdict,
  ];
  console.log(`| ${cells.join(' | ')} |`);
}

function versus(
  title: string,
  unit: string,
  values: Results<number>,
  peer: 'ncmpcpp' | 'ncmpc',
  target?: number,
): void {
  row(title, unit, values, [peer, values[peer]], target);
}

function queue(length: number): Promise<unknown> {
  return mpd.send(
    'clear',
    `add "${songs[0]?.file}"`,
    `findadd "(base \\"many\\")" window ${LARGEST - length + 1}:${LARGEST}`,
  );
}

const SECTIONS: Record<string, () => Promise<void>> = {
  async start() {
    for (const length of SIZES) {
      await queue(length);
      const times = await ofEach((client) =>
        measure.repeated(length === LARGEST ? 5 : 11, () => measure.firstScreen(client, arena)),
      );
      const title = `First screen, ${digits(length)}`;
      if (length > 1000) versus(title, 'ms', times, 'ncmpc', length === LARGEST ? 0.25 : undefined);
      else {
        // In turns, so that a change in the machine's speed hits both.
        const [ours, bare]: number[][] = [[], []];
        while (ours.length < 21) {
          ours.push(await measure.firstScreen(tacet, arena));
          bare.push(await measure.bareNode(arena));
        }
        const node = median(bare);
        row(
          title,
          'ms',
          { ...times, tacet: median(ours) },
          [`bare node (${Math.round(node)} ms)`, node],
          2.5,
        );
      }
    }
  },
  async move() {
    await queue(LARGEST);
    const times = await ofEach((client) => measure.foreignMove(client, arena, LARGEST));
    versus('Another client moves the last song to the top, 100,000', 'ms', times, 'ncmpc', 0.05);
  },
  async cut() {
    for (const length of [1000, LARGEST]) {
      const times = await ofEach((client) => queue(length).then(() => measure.cutUnderLag(client, arena)));
      versus(`Cut shown, 100 ms from MPD, ${digits(length)}`, 'ms', times, 'ncmpc', 0.1);
    }
  },
  async keys() {
    for (const length of SIZES) {
      await queue(length);
      const keys = await ofEach((client) => measure.cursorKeys(client, arena));
      versus(
        `Cursor key to paint, ${digits(length)}`,
        'ms',
        picked(keys, ({ time }) => time),
        'ncmpcpp',
        6,
      );
      if (length < LARGEST) continue;
      const filling = await measure.keysWhileFilling(tacet, arena);
      row('… while the mirror fills', 'ms', { tacet: median(filling) }, ['ncmpcpp', keys.ncmpcpp.time], 6);
      row('… 95th percentile of those', 'ms', { tacet: percentile(filling, 0.95) }, [
        'ncmpcpp',
        keys.ncmpcpp.time,
      ]);
      const large = await ofEach((client) =>
        measure.cursorKeys(client, { ...arena, columns: 240, rows: 70 }),
      );
      versus(
        '… at 240×70',
        'ms',
        picked(large, ({ time }) => time),
        'ncmpcpp',
      );
      const frugal = await measure.cursorKeys(lean, arena);
      for (const [name, field] of [
        ['cursor move', 'moveBytes'],
        ['scrolled row', 'scrollBytes'],
      ] as const) {
        versus(
          `Bytes per ${name}`,
          'B',
          picked(keys, (result) => result[field]),
          'ncmpcpp',
          1,
        );
        versus(
          '… at 240×70',
          'B',
          picked(large, (result) => result[field]),
          'ncmpcpp',
        );
        row('… with `--lean`', 'B', { tacet: frugal[field] }, ['ncmpc', keys.ncmpc[field]], 0.5);
      }
      versus(
        'Peak memory, 100,000, mirror full',
        'MB',
        picked(keys, ({ peakMegabytes }) => peakMegabytes),
        'ncmpcpp',
        1,
      );
    }
  },
  async playing() {
    await queue(LARGEST);
    const rates = await ofEach((client) => measure.whilePlaying(client, arena));
    versus(
      'Bytes a second while playing',
      'B',
      picked(rates, ({ bytes }) => bytes),
      'ncmpc',
      1,
    );
    versus(
      'CPU while playing, 100,000',
      '%',
      picked(rates, ({ cpuPercent }) => cpuPercent),
      'ncmpcpp',
      1,
    );
    versus(
      '… mean over the first 72 s',
      '%',
      picked(rates, ({ meanCpuPercent }) => meanCpuPercent),
      'ncmpcpp',
    );
  },
  async buffers() {
    await queue(LARGEST);
    const peer = await measure.repeated(5, () => measure.firstScreen(ncmpc, arena));
    await mpd.restart({ max_output_buffer_size: undefined });
    await queue(LARGEST);
    await measure.cursorKeys(tacet, arena);
    const time = await measure.repeated(5, () => measure.firstScreen(tacet, arena));
    row(
      "First screen, 100,000, MPD's default buffers",
      'ms',
      { tacet: time },
      ['ncmpc with raised ones', peer],
      0.25,
    );
  },
};

try {
  // As on any start but a user's first, tacet's code cache exists.
  await queue(1000);
  await measure.cursorKeys(tacet, arena);
  console.log('| | ncmpcpp | ncmpc | tacet | Ratio | Target |\n|---|--:|--:|--:|---|---|');
  for (const [name, section] of Object.entries(SECTIONS))
    if (name.includes(process.argv[2] ?? '')) await section();
} finally {
  await mpd.stop();
  rmSync(home, { recursive: true, force: true });
}
