import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { spawn as spawnOnPty } from '@lydell/node-pty';
import { expect, onTestFinished, test, vi } from 'vitest';
import { bareTrack } from '../../src/model/track.ts';
import { busSocket } from '../../src/services/mpris/mpris.ts';
import { read, serverWith } from '../release/built.ts';
import { fixedConfig } from '../support/config.ts';
import { eventually, openDaemon } from '../support/daemon.ts';
import { BLUE, pngOf, RED, twoTone } from '../support/images.ts';
import { attachPlayer, field } from '../support/player.ts';
import { BUILT_PROGRAM, isolatedEnv } from '../support/pty.ts';
import { startBus, TACET_NAME } from '../support/session-bus.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

const PLAYER = 'org.mpris.MediaPlayer2.Player';
const PROPERTIES = 'org.freedesktop.DBus.Properties';
const ALBUMS = ['a', 'b', 'c', 'd', 'e', 'f'];
const coverOf = (album: string) => pngOf(twoTone(RED, BLUE, 8 + ALBUMS.indexOf(album)));

async function queuedServer(albums = ALBUMS.slice(0, 3), files = {}) {
  const songs = albums.map((album) => ({
    file: `${album}/song.flac`,
    duration: 100,
    tags: { Title: `Song ${album} 🎵`, Artist: ['One', 'Two'], Album: album, Track: '3/12' },
  }));
  const mpd = await serverWith({ songs, audio: true, files });
  await mpd.send(...albums.map((album) => `add ${album}`));
  return { ...mpd, status: async (name: string) => field(await mpd.send('status'), name)[0] };
}

async function bridged(...library: Parameters<typeof queuedServer>) {
  const [mpd, bus] = await Promise.all([queuedServer(...library), startBus()]);
  const daemon = await openDaemon(mpd, {}, bus.env);
  await eventually(bus.holder).toBeDefined();
  return { mpd, bus, daemon, playerctl: bus.playerctl };
}

test.each([
  [{}, undefined],
  [{ XDG_RUNTIME_DIR: '/r' }, '/r/bus'],
  [{ XDG_RUNTIME_DIR: 'relative' }, undefined],
  [{ XDG_RUNTIME_DIR: '/r', DBUS_SESSION_BUS_ADDRESS: 'disabled:' }, undefined],
  [{ XDG_RUNTIME_DIR: '/r', DBUS_SESSION_BUS_ADDRESS: 'unix:path=/a%20b,guid=1' }, '/a b'],
  [{ DBUS_SESSION_BUS_ADDRESS: 'unixexec:path=/bin/x;unix:guid=1,abstract=/b' }, '\0/b'],
])('with %j the bus is at %j', (env, socket) => {
  expect(busSocket(env)).toBe(socket);
});

test('playerctl reads and drives MPD', async () => {
  const { mpd, bus, daemon, playerctl } = await bridged();
  expect(await playerctl('status')).toBe('Stopped');
  await playerctl('play-pause');
  await eventually(() => mpd.status('state')).toBe('play');
  await playerctl('next');
  await eventually(() =>
    playerctl('metadata', '-f', '{{status}}|{{title}}|{{artist}}|{{xesam:trackNumber}}|{{mpris:length}}'),
  ).toBe('Playing|Song b 🎵|One, Two|3|100000000');
  await playerctl('previous');
  await playerctl('pause');
  await daemon.settled();
  expect([await mpd.status('song'), await mpd.status('state')]).toEqual(['0', 'pause']);

  await playerctl('position', '40');
  await playerctl('position', '10-');
  await daemon.settled();
  expect(Number(await mpd.status('elapsed'))).toBeCloseTo(30, 0);
  expect(Number(await playerctl('position'))).toBeCloseTo(30, 0);
  await bus.call(PLAYER, 'SetPosition', 'ox', '/tacet/track/99', 5e6);
  expect(Number(await mpd.status('elapsed'))).toBeCloseTo(30, 0);
  await playerctl('position', '500+');
  expect(await mpd.status('song')).toBe('1');

  const modes = () => Promise.all(['volume', 'repeat', 'single', 'random'].map(mpd.status));
  await Promise.all([playerctl('volume', '0.35'), playerctl('loop', 'Track'), playerctl('shuffle', 'On')]);
  await eventually(modes).toEqual(['35', '1', '1', '1']);
  await mpd.send('single 0', 'random 0');
  await eventually(() => playerctl('loop')).toBe('Playlist');

  await playerctl('open', pathToFileURL(join(mpd.musicDirectory, 'a/song.flac')).href);
  expect(field(await mpd.send('playlistinfo'), 'Album')).toEqual(['a', 'b', 'a', 'c']);
  expect(await mpd.status('song')).toBe('2');
  await playerctl('stop');
  expect(await mpd.status('state')).toBe('stop');
  expect(daemon.log).toEqual([expect.stringContaining('Connected')]);
});

test('widgets hear of changes and jumps, and neither bad calls nor bad tags end that', async () => {
  const { mpd, bus, daemon, playerctl } = await bridged();
  const changes = () => bus.signals.filter(({ member }) => member !== 'Seeked').map(({ body }) => body[1]);
  const lastJump = () => Number(bus.signals.findLast(({ member }) => member === 'Seeked')?.body[0]) / 1e6;
  await mpd.send('play 0', 'pause 1');
  await eventually(changes).toContainEqual(expect.objectContaining({ PlaybackStatus: 'Paused' }));
  await mpd.send('seekcur 60');
  await eventually(lastJump).toBeCloseTo(60, 0);
  expect(changes()).not.toContainEqual(expect.objectContaining({ Position: expect.anything() }));

  const set = (name: string, value: unknown) => bus.call(PROPERTIES, 'Set', 'ssv', PLAYER, name, value);
  await set('Volume', ['d', 7]);
  await eventually(() => changes().slice(-2)).toEqual([{ Volume: 7 }, { Volume: 1 }]);
  await expect(set('Volume', ['s', 'loud'])).rejects.toThrow('Expected a number');
  await expect(set('LoopStatus', ['s', 'Twice'])).rejects.toThrow('None, Track or Playlist');
  await expect(bus.call(PLAYER, 'Seek')).rejects.toThrow('Expected microseconds');
  await expect(bus.call(PLAYER, 'OpenUri', 's', 'nowhere.flac')).rejects.toThrow('not in the library');

  await daemon.settled();
  const { status, confirmStatus } = daemon.store.getState();
  const common = { Artist: ['\udc80'], Disc: ['99999999999'] };
  if (status) confirmStatus({ ...status }, { ...bareTrack('x'), title: 'a\0b\ud800\uffff', common });
  expect(await playerctl('metadata', '-f', '{{title}}|{{artist}}')).toBe('a␀b\ufffd\uffff|\ufffd');

  await mpd.kill();
  await eventually(() => playerctl('status')).toBe('Stopped');
});

test('covers come from the server into the cache, which keeps the last few', async () => {
  const files = Object.fromEntries(ALBUMS.map((album) => [`${album}/cover.png`, coverOf(album)]));
  const { mpd, bus, playerctl } = await bridged([...ALBUMS, 'g'], { ...files, 'g/cover.png': 'no picture' });
  const art = () => playerctl('metadata', '-f', '{{album}} {{mpris:artUrl}}');
  const folder = join(bus.env.HOME, '.cache/tacet/mpris');
  for (const [position, album] of ALBUMS.entries()) {
    await mpd.send(`play ${position}`);
    await eventually(art).toContain(`${album} ${pathToFileURL(folder)}/`);
    expect(readFileSync(fileURLToPath((await art()).slice(2)))).toEqual(coverOf(album));
  }
  await mpd.send('next');
  await eventually(art).toBe('g');
  expect(readdirSync(folder)).toEqual(Array(4).fill(expect.stringMatching(/^\w+\.png$/)));
});

test('a player goes before any daemon, and all stand down for another bridge', async () => {
  const { mpd, bus, daemon } = await bridged();
  const first = await bus.holder();
  const config = fixedConfig();
  let reload = (): void => undefined;
  const settings = { ...config.settings };
  const watch = (onChange: () => void) => {
    reload = onChange;
    return () => undefined;
  };
  attachPlayer({ host: mpd.socket }, { env: bus.env, liveConfig: { ...config, settings, watch } });
  await eventually(bus.holder).not.toBe(first);
  const player = await bus.holder();
  await openDaemon(mpd, {}, bus.env);
  const waiting = () =>
    bus.client.invokeDbus({ member: 'ListQueuedOwners', signature: 's', body: [TACET_NAME] }).catch(() => []);
  await eventually(waiting).toEqual([player, first, expect.any(String)]);

  await bus.client.requestName('org.mpris.MediaPlayer2.vlc', 0);
  for (const bridge of ['mpd.instance7', 'rmpcd']) {
    const other = await bus.client.ownName(`org.mpris.MediaPlayer2.${bridge}`);
    await eventually(waiting).toEqual([]);
    await other.release();
    await eventually(waiting).toEqual([player, expect.any(String), expect.any(String)]);
  }

  settings.mpris = false;
  reload();
  await eventually(waiting).toHaveLength(2);
  await daemon.stop();
  await eventually(waiting).toHaveLength(1);
  expect([first, player]).not.toContain(await bus.holder());
  await bus.playerctl('play');
  expect(await mpd.status('state')).toBe('play');
});

test('the bus of the process is not used, nor any when it is off', async () => {
  const [mpd, bus] = await Promise.all([queuedServer(), startBus()]);
  vi.stubEnv('DBUS_SESSION_BUS_ADDRESS', bus.env.DBUS_SESSION_BUS_ADDRESS);
  const before = await bus.client.listNames();
  await Promise.all([openDaemon(mpd), openDaemon(mpd, { mpris: false }, bus.env)]);
  await openDaemon(mpd, {}, bus.env);
  await eventually(bus.holder).toBeDefined();
  // The last daemon's connection, and the name.
  expect(await bus.client.listNames()).toHaveLength(before.length + 2);
});

test('the built daemon outlives its bus in silence, finds the next, and ends on a signal', async () => {
  const [mpd, bus] = await Promise.all([queuedServer(), startBus()]);
  const daemon = spawn(process.execPath, [BUILT_PROGRAM, 'daemon'], {
    env: isolatedEnv({ MPD_HOST: mpd.socket, XDG_RUNTIME_DIR: bus.folder }),
  });
  onTestFinished(() => void daemon.kill('SIGKILL'));
  const log = daemon.stderr.toArray();
  await eventually(() => bus.playerctl('volume')).toBe('1.000000');
  expect(await bus.call('org.freedesktop.DBus.Introspectable', 'Introspect')).toContain('name="Seeked"');
  await bus.kill();
  await mpd.send('play 0');
  const next = await startBus(bus.folder);
  await mpd.send('play 1');
  await eventually(() => next.playerctl('metadata', 'album')).toBe('b');
  daemon.kill('SIGTERM');
  expect(await once(daemon, 'close')).toEqual([0, null]);
  expect((await log).join('')).toMatch(/^tacet: Connected to .*\n$/);
});

test('Next, Previous and a seek past the end leave paused music paused', async () => {
  const { mpd, bus, daemon, playerctl } = await bridged();
  await mpd.send('play 0', 'pause 1');
  await eventually(() => playerctl('status')).toBe('Paused');
  const after = async (...members: string[]) => {
    await Promise.all(members.map((member) => bus.call(PLAYER, member)));
    await daemon.settled();
    return [await mpd.status('song'), await mpd.status('state')];
  };
  expect(await after('Next', 'Next')).toEqual(['2', 'pause']);
  expect(await after('Previous')).toEqual(['1', 'pause']);
  await playerctl('position', '500+');
  expect(await after()).toEqual(['2', 'pause']);
  expect(await after('Previous', 'Play')).toEqual(['1', 'play']);
  await after('Pause');
  expect(await after('Next', 'Next')).toEqual([undefined, 'stop']);
});

test('a bus that starts late or restarts is found while the music is paused', async () => {
  const [mpd, folder] = [await queuedServer(), temporaryFolder()];
  await mpd.send('play 0', 'pause 1');
  await openDaemon(mpd, {}, isolatedEnv({ DBUS_SESSION_BUS_ADDRESS: `unix:path=${folder}/bus` }));
  for (let start = 0; start < 3; start++) {
    const bus = await startBus(folder);
    await eventually(() => bus.playerctl('status')).toBe('Paused');
    await bus.kill();
  }
});

test('a bus whose socket file stays, as under systemd, is tried again after it hangs up', async () => {
  const [mpd, path] = [await queuedServer(), join(temporaryFolder(), 'bus')];
  let connections = 0;
  const listener = createServer((socket) => {
    if (++connections === 1) socket.destroy();
    else socket.on('error', () => undefined).resume();
  });
  onTestFinished(() => void listener.close());
  await once(listener.listen(path), 'listening');
  await openDaemon(mpd, {}, isolatedEnv({ DBUS_SESSION_BUS_ADDRESS: `unix:path=${path}` }));
  await eventually(() => connections).toBe(2);
});

test.each(['the player', 'its editor'])('after Ctrl-Z in %s the daemon answers, until fg', async (where) => {
  const { mpd, bus, playerctl } = await bridged();
  const daemon = await bus.holder();
  const editor = join(temporaryFolder(), 'editor');
  writeFileSync(editor, '#!/bin/sh\necho editing\nread line\n', { mode: 0o755 });
  const env = {
    ...bus.env,
    MPD_HOST: mpd.socket,
    EDITOR: editor,
    HISTFILE: '',
    NODE: process.execPath,
    PROGRAM: BUILT_PROGRAM,
  };
  const shell = spawnOnPty('bash', ['--norc', '--noprofile', '--noediting', '-i'], { env });
  onTestFinished(() => shell.kill());
  let output = '';
  shell.onData((data) => {
    output += data;
  });
  shell.write('"$NODE" "$PROGRAM"\r');
  await eventually(bus.holder).not.toBe(daemon);
  const body = [TACET_NAME];
  const pid = await bus.client.invokeDbus({ member: 'GetConnectionUnixProcessID', signature: 's', body });
  onTestFinished(() => void process.kill(-Number(pid), 'SIGKILL'));
  if (where === 'its editor') {
    shell.write(':edit\r');
    await eventually(() => output).toContain('editing');
  }

  shell.write('\x1a');
  await eventually(() => output).toMatch(/\[1\]\+ +Stopped/);
  await eventually(bus.holder).toBe(daemon);
  await playerctl('play');
  expect(await mpd.status('state')).toBe('play');
  shell.write('fg\r');
  await eventually(bus.holder).not.toBe(daemon);
  await eventually(() => playerctl('status')).toBe('Playing');
});

test('the notices name dbus-native, and no XML parser came with it', () => {
  const notices = read('dist/THIRD-PARTY-LICENSES.txt');
  expect(notices).toContain('dbus-native 0.13.0 (MIT)');
  expect(notices).not.toContain('xml2js');
});
