import {
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openBackend } from '../../src/backend/open-backend.ts';
import { MpdClient, type MpdClientOptions } from '../../src/mpd/index.ts';
import { ServerChanges } from '../../src/store/session/server-changes.ts';
import { ServerIdentity } from '../../src/store/session/server-identity.ts';
import { writeFiles } from '../../src/system/files.ts';
import { Tasks } from '../../src/system/tasks.ts';
import { shellWith } from '../cli/shell.ts';
import { type MpdOptions, silentFile, startMpd, type TestMpd } from '../support/mpd-server.ts';
import { attachPlayer, letterSongs } from '../support/player.ts';
import { isolatedEnv } from '../support/pty.ts';
import { startRelay } from '../support/relay.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

async function server(options: MpdOptions = {}) {
  const mpd = await startMpd({ songs: letterSongs(4), ...options });
  onTestFinished(() => mpd.stop());
  return mpd;
}

/** What a new tacet makes of the server at an address. */
async function visit(state: string, address: MpdClientOptions, name?: string, isTunnelled = false) {
  const client = new MpdClient(address);
  onTestFinished(() => client.close());
  await client.connect();
  const tasks = new Tasks((error) => expect.unreachable(String(error)));
  const identity = new ServerIdentity({
    backend: openBackend(client, { findPlaylistFolders: async () => [] }),
    changes: new ServerChanges(),
    tasks,
    stateDirectory: state,
    isTunnelled,
    name: () => name ?? client.address,
  });
  const askedAt = performance.now();
  await identity.identified();
  const tookMs = performance.now() - askedAt;
  await client.close();
  return Object.assign(identity, { tasks, tookMs });
}

const bySocket = ({ socket }: TestMpd) => ({ host: socket });
const byPort = ({ port }: { port: number }, host = '127.0.0.1') => ({ host, port });
const keyOf = (identity: ServerIdentity) => [identity.mark, identity.folderFor('undo/2')];

async function scan(mpd: TestMpd) {
  await mpd.send('update');
  await expect.poll(async () => (await mpd.send('status')).join()).not.toContain('updating_db');
}

/** One TCP address that leads to whichever server it is pointed at. */
async function sharedAddress() {
  const link = join(temporaryFolder(), 'socket');
  const relay = await startRelay(link);
  onTestFinished(() => relay.close());
  return (mpd: TestMpd) => {
    rmSync(link, { force: true });
    symlinkSync(mpd.socket, link);
    return byPort(relay);
  };
}

test('a server is the same by socket, loopback name, config name and tunnel, and with few rights', async () => {
  const config = { password: 'guest@read', default_permissions: '' };
  const [state, mpd] = [temporaryFolder(), await server({ config })];
  const relay = await startRelay(mpd);
  onTestFinished(() => relay.close());
  const password = 'guest';
  const first = await visit(state, { ...byPort(mpd), password });
  const later = [
    await visit(state, { ...bySocket(mpd), password }),
    await visit(state, { ...byPort(mpd, 'localhost'), password }),
    await visit(state, { ...bySocket(mpd), password }, 'attic'),
    await visit(state, { ...byPort(relay), password }, 'pi@cabin', true),
  ];
  expect(later.map(keyOf)).toEqual(Array(4).fill(keyOf(first)));
  expect(later[3].formerFolders('undo/1').map((path) => decodeURIComponent(basename(path)))).toEqual(
    expect.arrayContaining([
      `localhost:${mpd.port}`,
      `127.0.0.1:${mpd.port}`,
      mpd.socket,
      'attic',
      'pi@cabin',
    ]),
  );
});

test('new music, a restart and a clock that is set back raise no question, by whichever route', async () => {
  const [state, mpd] = [temporaryFolder(), await server({ audio: true })];
  const first = await visit(state, bySocket(mpd));
  await delay(1100);
  const added = ['0', '1', '2'].map((name) => silentFile({ file: `${name}/new.flac`, tags: {} }));
  writeFiles(mpd.musicDirectory, added);
  await scan(mpd);
  await mpd.restart();
  expect(keyOf(await visit(state, bySocket(mpd)))).toEqual(keyOf(first));

  const now = Date.now;
  vi.spyOn(Date, 'now').mockImplementation(() => now() - 3_600_000);
  expect(keyOf(await visit(state, bySocket(mpd)))).toEqual(keyOf(first));
  await mpd.restart();
  expect(keyOf(await visit(state, byPort(mpd)))).toEqual(keyOf(first));
});

test('twins are two servers at their sockets, and in doubt where only their ports tell them apart', async () => {
  const [a, b] = await Promise.all([server(), server()]);
  const state = temporaryFolder();
  const [first, second] = [await visit(state, bySocket(a)), await visit(state, bySocket(b))];
  expect(second.folderFor('undo/2')).not.toBe(first.folderFor('undo/2'));
  expect(keyOf(await visit(state, bySocket(a)))).toEqual(keyOf(first));

  const other = temporaryFolder();
  const [one, two] = [await visit(other, byPort(a)), await visit(other, byPort(b))];
  expect(two.ownFolderFor('history')).not.toBe(one.ownFolderFor('history'));
  expect(two.doubtAbout(one.mark)).toContain('may be another server');
});

test('a server with the same paths that takes over an address gets none of the records', async () => {
  const [a, b] = await Promise.all([server({ audio: true }), server()]);
  const [state, pointAt] = [temporaryFolder(), await sharedAddress()];
  await a.send('add A.flac', 'add B.flac');
  const first = await visit(state, pointAt(a));
  await delay(50);
  const second = await visit(state, pointAt(b));
  expect(second.folderFor('undo/2')).toBe(`${first.folderFor('undo/2')}+2`);
  expect(second.formerFolders('undo/1')).toEqual([second.folderFor('undo/1')]);
  expect(keyOf(await visit(state, pointAt(a)))).toEqual(keyOf(first));
});

test('a restart with every song changed is doubted until the user confirms, but not its own steps', async () => {
  const [state, mpd] = [temporaryFolder(), await server({ audio: true })];
  await mpd.send('add A.flac', 'add B.flac', 'clear');
  const before = await visit(state, bySocket(mpd));
  const later = Date.now() / 1000 + 100;
  for (const name of readdirSync(mpd.musicDirectory))
    utimesSync(join(mpd.musicDirectory, name), later, later);
  await scan(mpd);
  await mpd.restart();

  const unsure = await visit(state, bySocket(mpd));
  expect(unsure.folderFor('undo/2')).toBe(before.folderFor('undo/2'));
  const again = await visit(state, bySocket(mpd));
  expect(again.doubtAbout(before.mark)).toContain('other modification times');
  expect(again.doubtAbout(unsure.mark)).toBeUndefined();
  writeFiles(unsure.ownFolderFor('history') ?? '', [['saved.m3u', 'A.flac\n']]);

  again.confirm(before.mark);
  expect(again.doubtAbout(before.mark)).toBeUndefined();
  await again.tasks.settled();
  const next = await visit(state, bySocket(mpd));
  expect([before, unsure].map(({ mark }) => next.doubtAbout(mark))).toEqual([undefined, undefined]);
  expect(unsure.doubtAbout(before.mark)).toBeUndefined();
  expect(readdirSync(before.ownFolderFor('history') ?? '')).toEqual(['saved.m3u']);
});

test('an unwritable state folder stops nothing, and a damaged list of servers makes old marks doubtful', async () => {
  const [state, mpd] = [temporaryFolder(), await server()];
  writeFileSync(join(state, 'file'), '');
  expect((await visit(join(state, 'file'), bySocket(mpd))).startedAt).toBeGreaterThan(0);

  const first = await visit(state, bySocket(mpd));
  writeFileSync(join(state, 'servers/1.json'), '{"servers":[{');
  const second = await visit(state, bySocket(mpd));
  expect(second.folderFor('undo/2')).toBe(first.folderFor('undo/2'));
  expect(second.doubtAbout(first.mark)).toContain('no longer knows');
});

test('identifying takes one round trip, also the first time', async () => {
  const relay = await startRelay(await server());
  onTestFinished(() => relay.close());
  const state = temporaryFolder();
  await visit(temporaryFolder(), byPort(relay));
  relay.setLag(800);
  const trips = async () => Math.floor((await visit(state, byPort(relay))).tookMs / 790);
  expect([await trips(), await trips()]).toEqual([1, 1]);
});

test('each folder of --local is a server of its own, though they have one socket', async () => {
  const [state, mpd] = [temporaryFolder(), await server()];
  const [jazz, folk] = [
    await visit(state, bySocket(mpd), 'local:/jazz'),
    await visit(state, bySocket(mpd), 'local:/folk'),
  ];
  expect(folk.folderFor('undo/2')).not.toBe(jazz.folderFor('undo/2'));
  expect(keyOf(await visit(state, bySocket(mpd), 'local:/jazz'))).toEqual(keyOf(jazz));
});

test('twenty first commands agree on one server, and merge the history of its old addresses', async () => {
  const [state, mpd] = [temporaryFolder(), await server()];
  const { output, json } = shellWith(isolatedEnv({ MPD_HOST: mpd.socket, XDG_STATE_HOME: state }));
  await output('status');
  await output('volume', '50');
  expect(readdirSync(state)).toEqual([]);

  for (const [index, name] of [mpd.socket, `localhost:${mpd.port}`, `127.0.0.1:${mpd.port}`].entries()) {
    const folder = join(state, 'tacet/history', encodeURIComponent(name));
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, `2026-01-0${index + 1}T00-00-00.000Z_1.m3u`), '#EXTM3U\nA.flac\n');
  }
  const hosts = [mpd.socket, `127.0.0.1:${mpd.port}`];
  await Promise.all(Array.from({ length: 20 }, (_, at) => output('--host', hosts[at % 2], 'history')));
  expect(JSON.parse(readFileSync(join(state, 'tacet/servers/1.json'), 'utf8')).servers).toHaveLength(1);
  expect(await json('history')).toHaveLength(3);
}, 120_000);

test('the player identifies the server unasked, and leaves its endless play with the server that had it', async () => {
  const songs = [{ file: 'other.flac', tags: { Title: 'Other' } }];
  const outputs = { audio_output: [{ type: 'null', name: 'Elsewhere' }] };
  const [a, b] = await Promise.all([
    server({ audio: true }),
    server({ songs, audio: true, config: outputs }),
  ]);
  const pointAt = await sharedAddress();
  const t = attachPlayer(pointAt(a));
  await t.shows('The queue is empty');
  await t.settled();
  expect(t.context.server.identified()).toBeUndefined();
  const { mark } = t.context.server;
  const folder = t.context.server.ownFolderFor('endless/1') ?? '';
  await t.press(':endless<Enter>');
  expect(t.context.store.getState().endless).toBeDefined();

  pointAt(b);
  await a.kill();
  await expect.poll(() => t.context.server.mark).not.toBe(mark);
  await t.settled();
  expect(t.context.store.getState().endless).toBeUndefined();
  expect(await b.send('playlist')).toEqual([]);
  expect(readdirSync(folder)).toEqual(['default.json']);
});
