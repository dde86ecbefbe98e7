import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { exchange } from '../support/exchange.ts';
import { formatDatabase } from '../support/mpd-database.ts';
import { isolatedEnv, runOnPty } from '../support/pty.ts';
import { importBuilt, ROOT, serverWith, tacet } from './built.ts';
import { HIT, kept, LIVE, named, ORCHARD, RELEASES, SONGS, sampleHome, samplesOf } from './sample-home.ts';

const SAMPLES = samplesOf('0.1.0');

/** The sample's server, which is both `attic` and a socket in the home folder. */
async function withServer() {
  const server = await serverWith({ songs: SONGS });
  const { env, home } = sampleHome('0.1.0');
  const [socket, config] = [join(home, 'mpd.socket'), join(home, 'config.toml')];
  symlinkSync(server.socket, socket);
  writeFileSync(config, `servers.attic.host = "${socket}"`);
  return { server, env, socket, attic: ['--config', config, '--server', 'attic'] };
}

describe('queue history', () => {
  test("a named server's queue comes back with priorities, ranges, streams and odd names", async () => {
    const { server, env, attic } = await withServer();
    expect(JSON.parse(await tacet(env, ...attic, 'history', '--json'))).toMatchObject([
      // The release kept this one apart, under the server's socket.
      { number: 1, songs: 1, first: 'Hit' },
      { number: 2, savedAt: '2026-12-20T05:51:07.045Z', songs: 6, first: 'Oda Vinter - Glass Orchard' },
    ]);
    await tacet(env, ...attic, 'history', '2');
    expect(kept(await server.send('playlistinfo'))).toEqual([
      ...[`file: ${ORCHARD}`, 'Prio: 255'],
      `file: ${HIT}`,
      ...[`file: ${LIVE}`, 'Range: 5.000-12.500', 'Prio: 7'],
      ...[`file: ${ORCHARD}`, 'Range: 30.000-'],
      ...['file: http://radio.example/night.mp3', 'Name: Night Radio'],
      'file: http://radio.example/plain',
    ]);
  });

  test('that of a server without a name is found by its address', async () => {
    const { server, env, socket } = await withServer();
    await tacet(env, '--host', socket, 'history', '1');
    expect(kept(await server.send('playlistinfo'))).toEqual(named(HIT));
  });

  test('a partition has its own', async () => {
    const { server, env, attic } = await withServer();
    await server.send('newpartition kitchen', 'partition kitchen', `add "${HIT}"`);
    const { pty, shows } = runOnPty(attic, env);
    await shows('Queue');
    pty.write(':partition switch kitchen\r');
    await shows('Hit');
    pty.write(':history 1\r');
    await expect
      .poll(async () => kept(await server.send('partition kitchen', 'playlistinfo')))
      .toEqual(named(LIVE, ORCHARD));
  });
});

test('the command history is recalled line by line', async () => {
  const { env, attic } = await withServer();
  const lines = readFileSync(join(SAMPLES, 'state/command-history'), 'utf8').trimEnd().split('\n');
  expect(lines).toHaveLength(5);
  const { pty, shows } = runOnPty(attic, env);
  await shows('Queue');
  pty.write(':');
  for (const line of lines.reverse()) {
    pty.write('\x1b[A');
    await shows(`:${line}`);
  }
});

describe('--local', () => {
  /** The music folder is empty, like a drive that is away, so nothing is scanned again. */
  function withLocalState() {
    const sample = sampleHome('0.1.0');
    mkdirSync(sample.music);
    writeFileSync(join(sample.localFolder, 'database'), formatDatabase('mpd', SONGS, []));
    return sample;
  }

  test('the same music folder has its queue, playlists, ratings and history', async () => {
    const { env, music, localSocket } = withLocalState();
    onTestFinished(async () => void (await tacet(env, 'stop-local')));
    const local = (...args: string[]) => tacet(env, '--local', music, ...args);
    expect(await local('queue', '-f', '%file%')).toBe(`${LIVE}\n${HIT}\n`);
    expect(await local('playlists')).toBe('Evening\n');
    expect(await local('history', '-f', '%first%')).toBe('Oda Vinter - Glass Orchard\n');
    expect(await exchange(localSocket, ['sticker find song "" rating'])).toEqual([
      ...named(LIVE),
      'sticker: rating=8',
    ]);
  });

  test('an mpd that the release left running is rejoined and stopped', async () => {
    const { env, localFolder, localSocket, setPid } = withLocalState();
    const mpd = spawn('mpd', ['--no-daemon', '--stderr', join(localFolder, 'mpd.conf')], {
      env,
      stdio: 'ignore',
    });
    const exit = once(mpd, 'exit');
    onTestFinished(async () => {
      mpd.kill('SIGKILL');
      await exit;
      // In case another one was started in its place.
      await tacet(env, 'stop-local');
    });
    setPid(Number(mpd.pid));
    await vi.waitFor(() => exchange(localSocket, ['ping']), 20_000);

    expect(await tacet(env, 'queue', '-f', '%file%', '--local')).toBe(`${LIVE}\n${HIT}\n`);
    expect(mpd.exitCode).toBeNull();
    expect(await tacet(env, 'stop-local')).toBe('Stopped the local mpd.\n');
    expect(await exit).toEqual([0, null]);
  });
});

describe('config', () => {
  test('each sample is fine, and so is each example with its comments switched on', async () => {
    const env = isolatedEnv();
    const examples = RELEASES.flatMap((release) => {
      const [example, switchedOn] = [
        join(samplesOf(release), 'example.toml'),
        join(env.HOME, `${release}.toml`),
      ];
      writeFileSync(switchedOn, readFileSync(example, 'utf8').replace(/^# /gm, ''));
      return [example, switchedOn];
    });
    const samples = readdirSync(join(ROOT, 'fixtures/config')).map((name) =>
      join(ROOT, 'fixtures/config', name),
    );
    for (const file of [...samples, ...examples])
      expect(await tacet(env, 'config', 'check', file)).toContain(`${file} is fine.`);
  });

  test('the player takes its columns and keys from the sample', async () => {
    const server = await serverWith({ songs: SONGS });
    await server.send(`add "${ORCHARD}"`);
    const config = join(ROOT, 'fixtures/config/0.1.0.toml');
    const { pty, shows } = runOnPty(['--config', config, '--host', server.socket], isolatedEnv(), 120);
    await shows(/Style[\s\S]*Glass Orchard/);
    pty.write('\x13');
    await shows(':save');
  });
});

test('every exchange of a recording is replayed', async () => {
  const { commands, MpdClient } = await importBuilt('./mpd');
  const { replay } = await importBuilt('./mpd/testing');
  const server = await replay(join(SAMPLES, 'recording'));
  const mpd = new MpdClient({ host: server.host });
  onTestFinished(async () => {
    await mpd.close();
    await server.close();
  });
  expect(await mpd.getVol()).toBe(100);
  const changed = mpd.waitFor('mixer');
  expect(await mpd.batch([commands.setVol(30), commands.addId(LIVE)])).toEqual([undefined, 1]);
  expect(await changed).toBe('mixer');
  expect(await mpd.getVol()).toBe(30);
  expect((await mpd.albumArt(ORCHARD)).data.toString('hex')).toBe('89504e470d0a1a0a00ff0a4f4b0a');
  await expect(mpd.add('Nowhere.flac')).rejects.toThrow('No such directory');
  expect(server.unrecorded).toEqual([]);
});
