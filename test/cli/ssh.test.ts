import { existsSync, mkdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Tunnel } from '../../src/host/tunnel.ts';
import { type MpdOptions, startMpd } from '../support/mpd-server.ts';
import { letterSongs } from '../support/player.ts';
import { isolatedEnv, runOnPty } from '../support/pty.ts';
import { startRelay } from '../support/relay.ts';
import { unevenSongs } from '../support/songs.ts';
import { isAlive, type SshdOptions, startSshd, unusedPort } from '../support/sshd.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';
import { failure, shellWith } from './shell.ts';

const PATIENCE = { timeout: 40_000, interval: 20 };

async function musicHost(options: SshdOptions = {}, mpdOptions: MpdOptions = {}) {
  const [sshd, mpd] = await Promise.all([
    startSshd(options, onTestFinished),
    startMpd({ songs: letterSongs(3), ...mpdOptions }),
  ]);
  onTestFinished(() => mpd.stop());
  await mpd.send('add A.flac');
  const env = isolatedEnv({ PATH: sshd.PATH });
  const flags = ['--ssh', 'music', '--host', mpd.socket];
  return { sshd, mpd, flags, ...shellWith(env), play: () => runOnPty(flags, env) };
}

test('a one-shot command reaches a far port or socket, and leaves no ssh behind', async () => {
  const { sshd, mpd, output } = await musicHost();
  symlinkSync(mpd.socket, join(sshd.directory, 'odd: [name]'));
  for (const far of [
    ['--port', `${mpd.port}`],
    ['--host', `127.0.0.1:${mpd.port}`],
    ['--host', '~/odd: [name]'],
  ])
    expect(await output('--ssh', 'music', ...far, 'queue', '--format', '%title%')).toBe('A\n');
  expect(sshd.pids().map(isAlive)).toEqual([false, false, false]);
});

test('a library crosses the tunnel compressed, and the next command takes it from the cache', async () => {
  const songs = [...letterSongs(1), ...unevenSongs(3100)];
  const { sshd, output, flags } = await musicHost({ client: ['Compression no'] }, { songs });
  const bytesOfSearch = async () => {
    const before = sshd.relay.received();
    expect(await output(...flags, 'search', 'title:quiet', 'harbuor')).toContain('Quiet Harbour');
    return (sshd.relay.received() - before) / songs.length;
  };
  // A song's tags take some 500 bytes.
  expect(await bytesOfSearch()).toBeLessThan(150);
  await bytesOfSearch();
  expect(await bytesOfSearch()).toBeLessThan(10);
});

test("without an address, the far account's own socket is tried first", async () => {
  const { sshd, mpd, output } = await musicHost();
  mkdirSync(join(sshd.directory, 'mpd'));
  symlinkSync(mpd.socket, join(sshd.directory, 'mpd/socket'));
  expect(await output('--ssh', 'music', 'queue')).toContain('A');
});

test('a config written for logins does not get in the way', async () => {
  const taken = await startRelay(await unusedPort());
  onTestFinished(() => taken.close());
  const master = join(temporaryFolder(), 'master');
  const client = [
    'ControlMaster auto',
    `ControlPath ${master}`,
    'ControlPersist 1h',
    'ForkAfterAuthentication yes',
    'RemoteCommand exit 3',
    'RequestTTY force',
    `LocalForward 127.0.0.1:${taken.port} 127.0.0.1:${taken.port}`,
    'ExitOnForwardFailure yes',
  ];
  const { sshd, flags, output } = await musicHost({ client });
  expect(await output(...flags, 'queue')).toContain('A');
  expect(sshd.pids().map(isAlive)).toEqual([false]);
  expect(existsSync(master)).toBe(false);
});

test('a far password is used, and the one in MPD_HOST is not sent there', async () => {
  const { mpd, flags, env, output } = await musicHost({}, { config: { password: 'sesame@read' } });
  expect(await output('--ssh', 'music', '--host', `sesame@${mpd.socket}`, 'queue')).toContain('A');
  const inherited = shellWith({ ...env, MPD_HOST: `sesame@${env.MPD_HOST}` });
  expect(await inherited.tacet(...flags, 'queue')).toEqual(failure(1, 'wants a password'));
});

test('no MPD, no forwarding and no login are told apart', async () => {
  const { sshd, tacet, flags } = await musicHost();
  const port = await unusedPort();
  expect(await tacet('--ssh', 'music', '--port', `${port}`, 'status')).toEqual(
    failure(1, `Logged in to music, but MPD is not listening there on localhost:${port}`),
  );
  writeFileSync(join(sshd.directory, 'key.pub'), '');
  expect(await tacet(...flags, 'status')).toEqual(failure(1, /Permission denied[\s\S]*tacet: ssh /));
  const closed = await musicHost({ server: ['AllowTcpForwarding no'] });
  expect(await closed.tacet('--ssh', 'music', '--port', `${closed.mpd.port}`, 'status')).toEqual(
    failure(1, 'does not allow forwarding'),
  );
});

test('a host that could be read as an option or by a shell never reaches ssh', async () => {
  const { sshd, mpd, tacet } = await musicHost();
  for (const host of ['-V', 'me@-V', 'ssh://-V', 'music -V', 'a;b', '$(a)', ''])
    expect(await tacet(`--ssh=${host}`, '--host', mpd.socket, 'status')).toEqual(
      failure(1, 'is not an SSH host'),
    );
  expect(sshd.pids()).toEqual([]);
});

test('the near end is private, and a silent link is noticed and made again', async () => {
  const { sshd, mpd, env } = await musicHost();
  const tunnel = await Tunnel.open({ destination: 'music', host: mpd.socket, env, terminal: undefined });
  onTestFinished(() => tunnel.close());
  expect(statSync(dirname(tunnel.socket)).mode & 0o077).toBe(0);
  sshd.relay.silence();
  await expect.poll(() => tunnel.problem, PATIENCE).toContain('not responding');
  sshd.relay.resume();
  await expect.poll(() => tunnel.problem, PATIENCE).toBeUndefined();
  await tunnel.close();
  expect(existsSync(dirname(tunnel.socket))).toBe(false);
}, 90_000);

test("the player shows ssh's error while the tunnel is down, keeps its keys, and comes back", async () => {
  const { sshd, mpd, play } = await musicHost();
  const { shows, pty, emulator } = play();
  await shows('Album 1');
  const file = join(sshd.directory, 'config');
  const config = readFileSync(file, 'utf8');
  writeFileSync(file, `Port ${await unusedPort()}\n${config}`);
  sshd.relay.cut();
  await shows(/Reconnecting… ssh failed: connect to host/);
  pty.write(':typed');
  await shows(':typed');
  expect(emulator.xterm.buffer.active.type).toBe('alternate');
  await mpd.send('add B.flac');
  writeFileSync(file, config);
  await shows('2 songs');
});

test('a passphrase is asked for at the start and after a drop, and :reconnect asks again', async () => {
  const { sshd, mpd, play } = await musicHost({ passphrase: 'open sesame' });
  const { shows, pty } = play();
  await shows('Enter passphrase');
  pty.write('open sesame\r');
  await shows('Album 1');
  sshd.relay.cut();
  await shows(/logging in to music.*\nEnter passphrase/);
  pty.write('\x03');
  await shows('Type :reconnect to log in. The login was cancelled');
  await mpd.send('add B.flac');
  pty.write(':reconnect\r');
  await shows(/logging in to music[\s\S]*logging in to music.*\nEnter passphrase/);
  pty.write('open sesame\r');
  await shows('2 songs');
});

test('the tunnel ignores Ctrl-C and Ctrl-Z, but does not outlive a killed tacet', async () => {
  const { sshd, mpd, play } = await musicHost();
  const { shows, pty } = play();
  await shows('Album 1');
  const [ssh = 0] = sshd.pids();
  for (const signal of ['SIGINT', 'SIGQUIT', 'SIGTSTP']) process.kill(ssh, signal);
  await mpd.send('add B.flac');
  await shows('2 songs');
  expect(sshd.pids()).toEqual([ssh]);
  pty.kill('SIGKILL');
  await expect.poll(() => isAlive(ssh), PATIENCE).toBe(false);
});

test("the far MPD's music folder is not taken for one of this machine", async () => {
  const { mpd, tacet, output, flags, home } = await musicHost({}, { audio: true });
  // The far side is this machine, so its path does lead to a copy of the library.
  const song = join(mpd.musicDirectory, 'A.flac');
  const before = readFileSync(song);
  const retag = [...flags, 'tag', 'album', 'New', '--where', 'title:A'];
  expect(await tacet(...retag)).toEqual(failure(1, 'needs the music folder: mount it here'));
  expect(readFileSync(song).equals(before)).toBe(true);

  // MPD would look for this path on its own machine, so the library's song of that name is meant.
  const elsewhere = join(temporaryFolder(), 'B.flac');
  writeFileSync(elsewhere, before);
  await output(...flags, 'add', elsewhere);
  expect(await mpd.send('playlist')).toEqual(['0:file: A.flac', '1:file: B.flac']);

  mkdirSync(join(home, '.config/tacet'), { recursive: true });
  writeFileSync(join(home, '.config/tacet/config.toml'), `music_directory = "${mpd.musicDirectory}"\n`);
  await output(...retag);
  expect(await mpd.send('find album New')).toContain('file: A.flac');
});
