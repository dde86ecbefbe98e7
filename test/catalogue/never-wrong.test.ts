import { execFileSync } from 'node:child_process';
import { mkdirSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { exchange } from '../support/exchange.ts';
import { formatDatabase } from '../support/mpd-database.ts';
import { silentFile, startMpd, type TestMpd } from '../support/mpd-server.ts';
import { startRelay } from '../support/relay.ts';
import { describeReply, describeTrack, startSession } from '../support/session.ts';
import { awkwardSongs, type TestSong, unevenSongs } from '../support/songs.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

// A few hundred songs are treated as a large library is, on this thread, where the seed reaches the probes.
vi.mock('../../src/store/catalogue/sizes.ts', () => ({ SMALL_LIBRARY: 0, LONG_QUEUE: 20 }));
vi.mock('../../src/store/catalogue/thread.ts', () => ({ renewInThread: async () => undefined }));

const BINARY = process.env.TACET_TEST_MPD || 'mpd';
const CAN_MOUNT = /Storage plugins:\n.*curl/.test(execFileSync(BINARY, ['--version'], { encoding: 'utf8' }));
const [FIRST_SEED, LAST_SEED] = (process.env.TACET_MONKEY_SEEDS ?? '1-2').split('-').map(Number);
const LONG_AGO = 1_600_000_000;
const SONGS = [...unevenSongs(300), ...awkwardSongs].map((song) => ({ ...song, duration: 2 }));

/** A music folder, and what people do to one. */
class Collection {
  songs = [...SONGS];
  isMounted = false;
  #made = 0;

  constructor(readonly mpd: TestMpd) {}

  pick() {
    return this.songs[Math.floor(Math.random() * this.songs.length)];
  }

  path({ file }: TestSong) {
    return join(this.mpd.musicDirectory, file);
  }

  write(song: TestSong, time: number | Date) {
    mkdirSync(dirname(this.path(song)), { recursive: true });
    writeFileSync(this.path(song), silentFile(song)[1]);
    utimesSync(this.path(song), time, time);
    this.songs = [...this.songs.filter(({ file }) => file !== song.file), song];
  }

  move(song: TestSong, file: string) {
    mkdirSync(dirname(this.path({ ...song, file })), { recursive: true });
    renameSync(this.path(song), this.path({ ...song, file }));
    this.songs = this.songs.map((other) => (other === song ? { ...song, file } : other));
  }

  retagUnnoticed(song: TestSong, tags: TestSong['tags']) {
    this.write({ ...song, tags: { ...song.tags, ...tags } }, statSync(this.path(song)).mtime);
    return this.scan('rescan');
  }

  fresh(text: string) {
    return `${text} ${++this.#made}`;
  }

  async scan(command = 'update') {
    await this.mpd.send(command);
    while ((await this.mpd.send('status')).some((line) => line.startsWith('updating_db')));
  }
}

const CHANGES: Record<string, (music: Collection) => Promise<unknown>> = {
  nothing: async () => undefined,
  'old files added': (music) => {
    const folder = Math.random() < 0.5 ? dirname(music.pick().file) : music.fresh('new/Ärtist');
    music.write({ ...music.pick(), file: join(folder, `${music.fresh('added')}.flac`) }, LONG_AGO);
    return music.scan();
  },
  deleted: (music) => {
    const gone = music.pick();
    rmSync(music.path(gone));
    music.songs = music.songs.filter((song) => song !== gone);
    return music.scan();
  },
  renamed: (music) => {
    const song = music.pick();
    music.move(song, song.file.replace(/\.flac$/, 'x.flac'));
    return music.scan();
  },
  moved: (music) => {
    music.move(music.pick(), join(dirname(music.pick().file), `${music.fresh('moved')}.flac`));
    return music.scan();
  },
  retagged: (music) => {
    const song = music.pick();
    const later = new Date(statSync(music.path(song)).mtimeMs + 5000);
    music.write({ ...song, tags: { ...song.tags, Album: music.fresh('Reissue') } }, later);
    return music.scan();
  },
  'title rescanned': (music) => {
    const song = music.pick();
    return music.retagUnnoticed(song, { Title: `${song.tags.Title}ё` });
  },
  'new tag rescanned': (music) =>
    music.retagUnnoticed(music.pick(), { Performer: ['One', music.fresh('Two')] }),
  'mount came or went': async (music) => {
    const { mpd } = music;
    if (!CAN_MOUNT) return;
    // MPD finds the mount's database in its cache, and so never asks this address.
    const uri = `http://127.0.0.1:${mpd.port}/`;
    const songs = [{ file: 'far/away.flac', duration: 9, tags: { Title: music.fresh('Mounted') } }];
    writeFileSync(
      join(mpd.directory, 'mounts', uri.replace(/[^\w-]/g, '_')),
      formatDatabase(BINARY, songs, []),
    );
    await mpd.send(music.isMounted ? 'unmount usb' : `mount usb "${uri}"`);
    music.isMounted = !music.isMounted;
  },
  restarted: ({ mpd }) => mpd.restart(),
  'restarted with the same ids for other songs': async ({ mpd }) => {
    await mpd.send('shuffle');
    await mpd.restart();
  },
  'queue refilled': ({ mpd }) => mpd.send('clear', 'add ""'),
  'queue edited': ({ mpd }) => mpd.send('swap 40 90', 'prio 7 60', 'delete 200'),
};

function seedRandom(seed: number) {
  const numbers = fc.sample(fc.infiniteStream(fc.noBias(fc.nat(2 ** 30 - 1))), { seed, numRuns: 1 })[0];
  const random = Math.random;
  Math.random = () => numbers.next().value / 2 ** 30;
  onTestFinished(() => {
    Math.random = random;
  });
}

async function startCollection() {
  const mpd = await startMpd({ songs: SONGS, audio: true });
  onTestFinished(() => mpd.stop());
  mkdirSync(join(mpd.directory, 'mounts'));
  const database = { plugin: 'simple', path: join(mpd.directory, 'database') };
  await mpd.restart({
    db_file: undefined,
    database: [{ ...database, cache_directory: join(mpd.directory, 'mounts') }],
  });
  await mpd.send('add ""');
  return new Collection(mpd);
}

async function expectEqualToServer(
  session: Awaited<ReturnType<typeof startSession>>,
  mpd: TestMpd,
  after: string,
) {
  await session.settled();
  const { table } = await session.catalogue.read();
  const held = Array.from({ length: table.size }, (_, row) => describeTrack(table.track(row)));
  expect(held, after).toEqual(await describeReply(mpd, 'find "(file != \\"\\")"'));
  const queue = (await mpd.send('playlistinfo')).filter((line) => /^(file|Id|Prio): /.test(line));
  const rows = session.queue.rows.flatMap(({ track, id, priority }) => [
    `file: ${track.file}`,
    `Id: ${id}`,
    ...(priority > 0 ? [`Prio: ${priority}`] : []),
  ]);
  expect(rows, after).toEqual(queue);
}

const seeds = Array.from({ length: LAST_SEED - FIRST_SEED + 1 }, (_, index) => FIRST_SEED + index);

test.each(seeds)('the cache equals the server after any changes, seen or unseen, seed %i', async (seed) => {
  const names = Object.keys(CHANGES);
  // Every change comes up, alone or together with one that could hide it.
  const order = fc.sample(fc.shuffledSubarray(names, { minLength: names.length }), { seed, numRuns: 1 })[0];
  const companions = fc.sample(fc.constantFrom(...names, 'nothing', 'old files added'), {
    seed,
    numRuns: names.length,
  });
  seedRandom(seed);
  const [music, cache] = [await startCollection(), temporaryFolder()];
  const start = () => startSession({ host: music.mpd.socket }, cache);
  let session = await start();
  for (const [index, name] of order.entries()) {
    const changes = [name, companions[index]];
    const isSeen = Math.random() < 0.3 && !changes.join().includes('restarted');
    if (!isSeen) await session.close();
    for (const change of changes) await CHANGES[change](music);
    if (!isSeen) session = await start();
    await expectEqualToServer(session, music.mpd, `${changes.join(' and ')}, ${isSeen ? 'seen' : 'unseen'}`);
  }
});

test.each(['renamed', 'moved', 'retagged', 'title rescanned', 'new tag rescanned'])(
  'a song that was %s while others were added is found without reading the library',
  async (name) => {
    seedRandom(1);
    const [music, cache] = [await startCollection(), temporaryFolder()];
    const relay = await startRelay(music.mpd);
    onTestFinished(() => relay.close());
    const start = () => startSession({ host: '127.0.0.1', port: relay.port }, cache);
    await (await start()).close();
    await CHANGES[name](music);
    await CHANGES['old files added'](music);
    const sent = relay.sent().length;
    await expectEqualToServer(await start(), music.mpd, name);
    expect(relay.sent().slice(0, sent)).toContain('find "(base \\"\\")" "window" "0:50"');
    expect(relay.sent().slice(sent)).not.toContain('find "(base \\"\\")" "window" "0:50"');
  },
);

test('a restart that gives the same version and ids to other songs is noticed, though a sample would miss it', async () => {
  seedRandom(1);
  const [{ mpd }, cache] = [await startCollection(), temporaryFolder()];
  for (const step of ['first', 'second']) {
    await mpd.send('swap 319 320');
    await mpd.restart();
    const session = await startSession({ host: mpd.socket }, cache);
    await expectEqualToServer(session, mpd, `the ${step} restart`);
    await session.close();
  }
});

test('a mount that came and went is noticed, though MPD keeps its old totals', async () => {
  seedRandom(1);
  const [music, cache] = [await startCollection(), temporaryFolder()];
  await expect.poll(async () => (await music.mpd.send('stats')).join()).not.toContain('uptime: 0');
  for (const step of ['came', 'went']) {
    await CHANGES['mount came or went'](music);
    const session = await startSession({ host: music.mpd.socket }, cache);
    await expectEqualToServer(session, music.mpd, `it ${step}`);
    await session.close();
  }
});

test.runIf(CAN_MOUNT)('an unchanged library with a mount is not read again', async () => {
  seedRandom(1);
  const [music, cache] = [await startCollection(), temporaryFolder()];
  await CHANGES['mount came or went'](music);
  const relay = await startRelay(music.mpd);
  onTestFinished(() => relay.close());
  for (const start of ['first', 'second']) {
    const sent = relay.sent().length;
    const session = await startSession({ host: '127.0.0.1', port: relay.port }, cache);
    await expectEqualToServer(session, music.mpd, `the ${start} start`);
    expect(relay.sent().slice(sent).includes('"window" "0:50"')).toBe(start === 'first');
    await session.close();
  }
});

test.each([0, 2])(
  'another server with the same totals, %i s younger, is not taken for the first at its address',
  async (younger) => {
    seedRandom(1);
    const others = SONGS.map((song, index) => ({ ...song, tags: { ...song.tags, Title: `Other ${index}` } }));
    const servers = await Promise.all([
      startMpd({ songs: SONGS }),
      delay(younger * 1100).then(() => startMpd({ songs: others })),
    ]);
    const cache = temporaryFolder();
    const address = join(cache, 'socket');
    for (const mpd of servers) onTestFinished(() => mpd.stop());
    // Each queue has the same ids and version, and an order of its own.
    for (const mpd of servers) await mpd.send('findadd "(file != \\"\\")" sort Title');
    // Only a server that has been up for a second can be recognised at all.
    await expect.poll(async () => (await servers[1].send('stats')).join()).toMatch(/uptime: [2-9]/);
    for (const mpd of servers) {
      renameSync(mpd.socket, address);
      const session = await startSession({ host: address }, cache);
      await expectEqualToServer(session, { send: (line) => exchange(address, [line]) }, 'the swap');
      await session.close();
    }
  },
);
