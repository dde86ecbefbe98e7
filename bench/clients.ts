// Usage: npm run bench [-- WORD]. tacet, ncmpcpp and ncmpc on a real pty against one mpd; Linux only.
// WORD keeps only the sections whose name holds it.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeFiles } from '../src/system/files.ts';
import { digits } from '../src/text/wording.ts';
import { silentFile, startMpd } from '../test/support/mpd-server.ts';
import { unevenSongs } from '../test/support/songs.ts';
import { startSshd } from '../test/support/sshd.ts';
import * as catalogue from './clients/catalogue.ts';
import { type Client, lean, ncmpc, ncmpcpp, tacet } from './clients/clients.ts';
import * as measure from './clients/measures.ts';
import { spectra } from './clients/visualiser.ts';
import { median, percentile } from './median.ts';

const LARGEST = 100_000;
const MILLION = 1_000_000;
const SIZES = [1000, 10_000, LARGEST];
const ADDED = 100;
const songs = unevenSongs(LARGEST);
const mpd = await startMpd({
  songs,
  // The others exist only in MPD's database; this one is played.
  files: Object.fromEntries([silentFile({ ...songs[0], duration: 240 })]),
  config: { max_playlist_length: MILLION + 1, max_output_buffer_size: 262_144 },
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

/** A figure with a target in its own unit. */
function plainRow(title: string, shown: string, target?: string, isMet?: boolean): void {
  const verdict = target === undefined ? '' : `${target} ${isMet ? 'met' : '**missed**'}`;
  console.log(`| ${title} |  |  | ${shown} |  | ${verdict} |`);
}

function limited(title: string, value: number, unit: string, most: number): void {
  plainRow(title, `${Number(value.toPrecision(3))} ${unit}`, `≤ ${most} ${unit}`, value <= most);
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
          2.3,
        );
      }
    }
  },
  async visualiser() {
    const { tacet: ours, ncmpcpp: theirs } = await spectra(arena);
    const percents = { tacet: ours.cpuPercent, ncmpcpp: theirs.cpuPercent };
    row('Spectrum at 30 frames a second: CPU', '%', percents, ['ncmpcpp', theirs.cpuPercent], 2);
    row('… bytes', 'B/s', { tacet: ours.bytes, ncmpcpp: theirs.bytes }, ['ncmpcpp', theirs.bytes], 1);
    row('… a key to paint', 'ms', { tacet: ours.key }, ['at rest', ours.keyAtRest], 1.5);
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
        2.5,
      );
      if (length < LARGEST) continue;
      catalogue.dropCache(arena);
      const filling = await measure.keysWhileFilling(tacet, arena);
      row(
        '… while reading, on a first start',
        'ms',
        { tacet: median(filling) },
        ['ncmpcpp', keys.ncmpcpp.time],
        4,
      );
      row(
        '… 95th percentile of those',
        'ms',
        { tacet: percentile(filling, 0.95) },
        ['ncmpcpp', keys.ncmpcpp.time],
        8,
      );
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
    }
  },
  async catalogue() {
    await queue(LARGEST);
    const peer = await measure.repeated(3, () => measure.firstScreen(ncmpc, arena));
    const { peakMegabytes } = await measure.cursorKeys(ncmpcpp, arena);
    const listed = await catalogue.megabytesOfTags(arena);
    await catalogue.withRelay(arena, async (relay) => {
      const first = await catalogue.untilReady(arena, relay);
      limited('From MPD until filter and typo search work, first start', first.megabytes, 'MB', 65);
      row(
        '… against its tags listed once',
        'MB',
        { tacet: first.megabytes },
        [`${listed.toFixed(1)} MB`, listed],
        1.57,
      );
      row('… time', 'ms', { ncmpc: peer, tacet: first.time }, ["ncmpc's first screen", peer]);
      const next = await catalogue.untilReady(arena, relay);
      limited('… next start', next.megabytes, 'MB', 0.3);
      row('… time', 'ms', { ncmpc: peer, tacet: next.time }, ["ncmpc's first screen", peer], 1);
    });
    for (const start of ['first', 'next']) {
      await queue(LARGEST);
      if (start === 'first') catalogue.dropCache(arena);
      const ours = await catalogue.workout(arena);
      const peaks = { ncmpcpp: peakMegabytes, tacet: ours.peakMegabytes };
      row(`Peak memory with a search and a sort, ${start} start`, 'MB', peaks, ['ncmpcpp', peakMegabytes], 1);
      limited('… longest stall in filtering or sorting', ours.stall, 'ms', 100);
    }
  },
  async thin() {
    await queue(LARGEST);
    await catalogue.withRelay(arena, async (relay) => {
      const edit = async (title: string, key: string, pause: number) => {
        const { time, saysWaiting } = await catalogue.editOnThinLink(arena, relay, key, pause);
        if (time !== undefined) limited(title, time, 'ms', 2000);
        else
          plainRow(title, saysWaiting ? 'says that it waits' : 'nothing', 'done, or says so:', saysWaiting);
      };
      await edit('At 2 Mbit/s and 80 ms, first start: a cut reaches MPD, at once', 'd', 0);
      await edit('… 20 s later', 'd', 20_000);
      await edit('… `D`', 'D', 0);
      await catalogue.untilReady(arena, relay);
      await edit('… `D` on the next start', 'D', 0);
    });
  },
  async ssh() {
    await queue(LARGEST);
    const cleanUps: (() => Promise<void>)[] = [];
    const sshd = await startSshd({}, (cleanUp) => cleanUps.push(cleanUp));
    try {
      const direct = await catalogue.withRelay(arena, (relay) => catalogue.untilReady(arena, relay));
      const client = {
        ...tacet,
        args: [...tacet.args, '--ssh', 'music', '--host', mpd.socket],
        PATH: sshd.PATH,
      };
      const { megabytes, time } = await catalogue.untilReady(arena, sshd.relay, client);
      row('Through `--ssh`, first start', 'MB', { tacet: megabytes }, [
        'a direct connection',
        direct.megabytes,
      ]);
      row('… time', 'ms', { tacet: time }, ['a direct connection', direct.time]);
    } finally {
      for (const cleanUp of cleanUps) await cleanUp();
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
  async added() {
    await queue(LARGEST);
    const added = unevenSongs(LARGEST + ADDED).slice(LARGEST);
    await catalogue.withRelay(arena, async (relay) => {
      await catalogue.untilReady(arena, relay);
      // Only these folders are scanned: the other songs have no files.
      const folders = added.map((song) => ({ ...song, file: song.file.replace('many/', 'many/New ') }));
      writeFiles(
        mpd.musicDirectory,
        folders.map((song) => silentFile({ ...song, duration: 1 })),
      );
      for (const artist of new Set(folders.map(({ file }) => file.split('/')[1])))
        await mpd.send(`update "many/${artist}"`);
      while ((await mpd.send('status')).some((line) => line.startsWith('updating_db')));
      const { megabytes, time } = await catalogue.untilReady(arena, relay);
      limited(`From MPD after ${ADDED} songs were added`, megabytes, 'MB', 3);
      plainRow('… time', `${digits(Math.round(time))} ms`);
    });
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
  async million() {
    const ofSize = async (size: number) => {
      const library = unevenSongs(size);
      // MPD takes minutes to load millions of distinct values, so titles recur and songs have no ids of their own.
      for (const [index, { tags }] of library.entries()) {
        const { Title } = songs[index % LARGEST].tags;
        Object.assign(tags, { Title, MUSICBRAINZ_TRACKID: undefined, MUSICBRAINZ_RELEASETRACKID: undefined });
      }
      await mpd.restart({}, library);
      await mpd.send('clear', 'add many');
      return catalogue.withRelay(arena, async (relay) => {
        const started = performance.now();
        const { peakMegabytes } = await catalogue.workout(arena, relay.port);
        return { peakMegabytes, time: performance.now() - started };
      });
    };
    const [large, usual] = [await ofSize(MILLION), await ofSize(LARGEST)];
    limited('Peak memory with a search and a sort, 1,000,000, first start', large.peakMegabytes, 'MB', 600);
    row('… time for all that', 's', { tacet: large.time / 1000 }, ['that for 100,000', usual.time / 1000]);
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
