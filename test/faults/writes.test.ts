import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startMpd } from '../support/mpd-server.ts';
import { attachPlayer, field, letterSongs, openPlayer, type TestPlayer } from '../support/player.ts';
import { flacs, listed } from '../support/playlists.ts';
import { startRelay } from '../support/relay.ts';
import { manySongs } from '../support/songs.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';
import { phase, reconnectAtOnce, recovered } from './recovery.ts';

const START = 'ABCDEFGHIJKL';
const playlists = { mix: flacs('ABC'), other: flacs('K') };

async function ratings(t: Pick<TestPlayer, 'mpd'>) {
  return field(await t.mpd.send('sticker find song "" rating'), 'sticker');
}

async function everything(t: TestPlayer) {
  const names = field(await t.mpd.send('listplaylists'), 'playlist').sort();
  const lists = await Promise.all(names.map(async (name) => [name, await listed(t, name)]));
  return { queue: await t.serverLetters(), ratings: await ratings(t), lists };
}

const KINDS = [
  ['a cut from the queue', 'd', /^addid/m],
  ['a cut from a playlist', '4ld', /^rename/m],
  ['a deleted playlist', '4d', /^rename/m],
  ['two deleted playlists', '4Vd', /^rename/m],
  ['a new playlist', '4nnew<Enter>', /^rename/m],
  ['a renamed playlist', '4c2<Enter>', /^rename/m],
  ['a playlist saved over', ':save mix<Enter>', /^rename/m],
  ['a rating', '*4', /^sticker "?(set|delete)/m],
] as const;

describe.each(['before', 'after'] as const)('an undo that is cut off %s MPD gets it', (when) => {
  test.each(KINDS)('can be tried again, and redone, for %s', async (_, keys, request) => {
    const t = await openPlayer({ playlists, columns: 140 });
    reconnectAtOnce(t);
    const start = await everything(t);
    await t.press(keys);
    const edited = await everything(t);
    t.relay.cutOnRequest(request, when);
    await t.send('u');
    await t.shows(/Perhaps not done.*Undid[\s\S]*Connected to/);
    await recovered(t);
    await t.press('u');
    expect(await everything(t)).toEqual(start);
    expect(t.screen()).not.toContain('Perhaps not done');
    await t.press('U');
    expect(await everything(t)).toEqual(edited);
  });
});

test('several undos that are cut off together can all be tried again, even after another edit', async () => {
  const t = await openPlayer({ columns: 120 });
  await t.press('ddd');
  t.relay.silence();
  await t.send('uuu');
  await t.send('Gd');
  t.relay.cut();
  t.relay.resume();
  await t.shows('Connected to');
  await t.press('uuuu');
  expect(await t.serverLetters()).toBe(START);
});

test('a warning stays in sight through later messages, reconnects and a change of song, until Esc', async () => {
  const t = await openPlayer({ columns: 120, audio: true });
  t.relay.cutOnRequest('deleteid', 'after');
  await t.send('d');
  await t.shows('Connected to');
  await t.other('play 3');
  await t.press('r');
  expect(t.screen()).toMatch(/Perhaps not done: .*\(Cut "A"\)[\s\S]*Repeat on/);
  await t.press('<Esc>');
  expect(t.screen()).not.toContain('Perhaps');
});

describe('two tacets', () => {
  async function pair(lag = 0) {
    const t = await openPlayer({ lag });
    const second = attachPlayer({ host: '127.0.0.1', port: t.relay.port });
    await second.shows('12 songs');
    await t.press('D');
    await second.shows("another client's clear");
    await second.settled();
    return [t, second] as const;
  }

  test.each([0, 1])('bring a cleared queue back once, if number %i undoes first', async (first) => {
    const both = await pair();
    for (const t of first === 0 ? both : both.toReversed()) {
      await t.settled();
      await t.press('u');
    }
    expect(await both[0].serverLetters()).toBe(START);
  });

  test('bring it back once if both undo at the same moment', async () => {
    const both = await pair(60);
    await Promise.all(both.map((t) => t.send('u')));
    for (const t of [...both, ...both]) await t.settled();
    expect(await both[0].serverLetters()).toBe(START);
  });

  test('a song that was queued twice comes back twice', async () => {
    const t = await openPlayer({ setup: [] });
    await t.other('add A.flac', 'add B.flac', 'add A.flac');
    await t.press('du');
    expect(await t.serverLetters()).toBe('ABA');
  });
});

describe('ratings', () => {
  test('a song that has left the library is skipped, and the others are rated', async () => {
    const songs = letterSongs(3);
    const t = await openPlayer({ songs, setup: [], audio: true, playlists: { mix: flacs('ABC') } });
    await t.press('4lV');
    t.relay.overtake('sticker', async () => {
      rmSync(join(t.mpd.musicDirectory, 'A.flac'));
      await t.mpd.send('update');
      await expect.poll(async () => field(await t.mpd.send('stats'), 'songs')).toEqual(['2']);
    });
    await t.press('*5');
    expect([await ratings(t), t.screen()]).toEqual([
      ['rating=10', 'rating=10'],
      expect.stringContaining('skipped 1'),
    ]);
  });

  test("undo gives back another client's value, even on another scale", async () => {
    const t = await openPlayer({ setup: ['add A.flac', 'sticker set song A.flac rating 80'] });
    await t.press('*3');
    await t.press('u');
    expect(await ratings(t)).toEqual(['rating=80']);
  });
});

describe('quitting', () => {
  test('waits for 300 ratings on a slow link', async () => {
    const t = await openPlayer({ songs: manySongs(300), lag: 100 });
    await t.send('V*5');
    expect(await t.player.close()).toEqual({ warnings: [], note: undefined });
    expect(await ratings(t)).toHaveLength(300);
  });

  test.each([
    ['an edit to a playlist', '4l', 'd', 'mix', 'BC'],
    ['the undo of a deletion', '4d', 'u', 'mix', 'ABC'],
    ['a playlist named at a prompt', 'L<Enter>', 'new<Enter>', 'new', 'A'],
  ])('waits for %s', async (_, first, last, name, songs) => {
    const t = await openPlayer({ playlists });
    await t.press(first);
    t.relay.setLag(60);
    await t.send(last);
    expect((await t.player.close()).warnings).toEqual([]);
    expect(await listed(t, name)).toEqual(flacs(songs));
  });

  test('warns of ratings that were cut off', async () => {
    const t = await openPlayer({ songs: manySongs(300), lag: 100 });
    t.relay.cutOnRequest(/^sticker "?set/m, 'after');
    await t.send('V*5');
    expect((await t.player.close()).warnings).toEqual([
      expect.stringMatching(/Perhaps not done.*Rated 300 songs/),
    ]);
  });

  test('warns of an edit that would have needed an answer', async () => {
    const t = await openPlayer({ playlists: { mix: flacs('XA') } });
    await t.press('4ld');
    expect((await t.player.close()).warnings).toEqual([expect.stringMatching(/^Not done: "X.flac"/)]);
  });

  test('says that the sleep timer ends', async () => {
    const t = await openPlayer();
    await t.press(':sleep 30m<Enter>');
    expect(await t.player.close()).toEqual({
      warnings: [],
      note: expect.stringContaining('sleep timer is off'),
    });
  });
});

describe('switching', () => {
  async function withAttic() {
    const attic = await startMpd({ songs: letterSongs(3) });
    onTestFinished(() => attic.stop());
    await attic.send('add ""');
    const route = await startRelay(attic);
    onTestFinished(() => route.close());
    route.setLag(60);
    const servers = {
      attic: { host: '127.0.0.1', port: route.port },
      gone: { host: join(attic.directory, 'none') },
    };
    return { attic, ...(await openPlayer({ settings: { servers }, columns: 120 })) };
  }

  test('keys typed ahead wait for the new server', async () => {
    const t = await withAttic();
    await t.send(':server attic<Enter>D');
    await t.shows('Cleared 3 songs');
    await t.settled();
    expect([await t.serverLetters(), await t.attic.send('playlist')]).toEqual([START, []]);
  });

  test.each([':server gone', ':partition switch gone'])(
    'keys typed ahead of a failing %s are dropped',
    async (line) => {
      const t = await withAttic();
      t.relay.setLag(40);
      await t.press(`${line}<Enter>D`);
      expect([await t.serverLetters(), t.footer()]).toEqual([
        START,
        expect.stringContaining('1 key typed ahead'),
      ]);
    },
  );

  test('a write that the old server may have missed is told of on the new', async () => {
    const t = await withAttic();
    t.relay.setLag(300);
    t.relay.cutOnRequest(/^sticker "?set/m, 'after');
    await t.send('*5:server attic<Enter>');
    await t.shows(/On the last server: .*not done[\s\S]*Switched to attic/);
  });

  test('a partition is left only when the ratings are written', async () => {
    const t = await openPlayer({ songs: manySongs(300), setup: ['add ""', 'newpartition den'], lag: 30 });
    await t.press('V*5:partition switch den<Enter>');
    expect(await ratings(t)).toHaveLength(300);
    const sent = t.relay.sent();
    expect(sent.search(/^partition "?den/m)).toBeGreaterThan(sent.lastIndexOf('"rating" "10"'));
    expect(sent).toContain('"rating" "10"');
  });
});

describe(':edit', () => {
  /** The editor deletes the first song, once the test lets it end. */
  async function editing() {
    const folder = temporaryFolder();
    const EDITOR = `f() { echo "$1" > ${folder}/open; until [ -e ${folder}/done ]; do sleep 0.02; done; sed -i 3d "$1"; }; f`;
    const t = await openPlayer({ env: { EDITOR }, columns: 160 });
    await t.send(':edit<Enter>');
    await expect
      .poll(() => existsSync(`${folder}/open`) && readFileSync(`${folder}/open`, 'utf8'))
      .toMatch(/\n$/);
    const file = readFileSync(`${folder}/open`, 'utf8').trim();
    return { ...t, file, finish: () => writeFileSync(`${folder}/done`, '') };
  }

  test('is applied though MPD has restarted meanwhile', async () => {
    const t = await editing();
    await t.mpd.restart();
    await expect.poll(() => t.context.store.getState().message?.text).toContain('Connected to');
    t.finish();
    await t.settled();
    expect([await t.serverLetters(), existsSync(t.file)]).toEqual([START.slice(1), false]);
  });

  test('keeps its file, and names it, while MPD is away', async () => {
    const t = await editing();
    await t.mpd.kill();
    await expect.poll(() => phase(t)).toBe('down');
    t.finish();
    await t.shows(`see ${t.file}`);
    expect(existsSync(t.file)).toBe(true);
  });
});

test('a subscription that gets no answer holds up no later request', async () => {
  const t = await openPlayer();
  const { client } = t.context.backend;
  t.relay.silence();
  client.subscribe('lights').catch(() => undefined);
  await expect(client.with({ timeout: 50 }).ping()).rejects.toThrow(/no answer for 0\.05 s|50 ms/);
});
