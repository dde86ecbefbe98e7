import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, realpathSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { commandLine } from '../../src/host/local-record.ts';
import { serverWith, tacet } from '../release/built.ts';
import { eventually } from '../support/daemon.ts';
import { BUILT_PROGRAM, isolatedEnv } from '../support/pty.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

test('the daemon waits for MPD, logs, and ends cleanly on a signal', async () => {
  const mpd = await serverWith({});
  await mpd.kill();
  const daemon = spawn(process.execPath, [BUILT_PROGRAM, 'daemon'], {
    env: isolatedEnv({ MPD_HOST: mpd.socket }),
  });
  onTestFinished(() => void daemon.kill('SIGKILL'));
  let log = '';
  daemon.stderr.on('data', (data) => {
    log += data;
  });
  await eventually(() => log).toContain('trying again');
  await mpd.restart();
  await eventually(async () => (await mpd.send('channels')).join()).toContain('tacet:timers:daemon');
  daemon.kill('SIGTERM');
  expect(await once(daemon, 'close')).toEqual([0, null]);
  expect(log).toMatch(/^tacet: .*trying again\ntacet: Connected to .*\n$/);
});

function daemonIn(partition: string, socket: string) {
  const daemon = spawn(process.execPath, [BUILT_PROGRAM, 'daemon', '--partition', partition], {
    env: isolatedEnv({ MPD_HOST: socket }),
  });
  onTestFinished(() => void daemon.kill('SIGKILL'));
  let log = '';
  daemon.stderr.on('data', (data) => {
    log += data;
  });
  return { log: () => log, closed: once(daemon, 'close'), end: () => daemon.kill('SIGTERM') };
}

test('a daemon waits for MPD and then for its partition, at the start and after a restart', async () => {
  const mpd = await serverWith({});
  await mpd.kill();
  const daemon = daemonIn('attic', mpd.socket);
  await eventually(daemon.log).toContain('trying again');
  for (const waits of [1, 2]) {
    await mpd.restart();
    await eventually(() => daemon.log().match(/no partition "attic"; waiting/g)).toHaveLength(waits);
    await eventually(() => mpd.send('channels')).toEqual([]);
    await mpd.send('newpartition attic');
    await eventually(async () => (await mpd.send('partition attic', 'channels')).join()).toContain(
      'tacet:timers:daemon',
    );
    await mpd.kill();
  }
  daemon.end();
  expect(await daemon.closed).toEqual([0, null]);
});

test('a wrong partition ends the daemon at once, and a signal ends its wait cleanly', async () => {
  const mpd = await serverWith({});
  const mistaken = daemonIn('attic', mpd.socket);
  expect(await mistaken.closed).toEqual([1, null]);
  expect(mistaken.log()).toContain('There is no partition "attic"');
  await mpd.kill();
  const waiting = daemonIn('attic', mpd.socket);
  await eventually(waiting.log).toContain('trying again');
  waiting.end();
  expect(await waiting.closed).toEqual([0, null]);
});

test.each([
  ['state/fnm_multishells/12_34', false],
  ['runtime/shell-12', false],
  ['tmp/shell-12', false],
  ['local', true],
])('the unit keeps links in %s: %s', (place, isKept) => {
  const root = temporaryFolder();
  const bin = join(root, place, 'bin');
  const links = [join(bin, 'node'), join(bin, 'tacet')] as const;
  const targets = [process.execPath, realpathSync(BUILT_PROGRAM)] as const;
  mkdirSync(bin, { recursive: true });
  symlinkSync(targets[0], links[0]);
  symlinkSync(targets[1], links[1]);
  const env = isolatedEnv({ PATH: bin, XDG_RUNTIME_DIR: join(root, 'runtime'), TMPDIR: join(root, 'tmp') });
  const unit = execFileSync(links[0], [links[1], 'daemon', 'unit'], { env, encoding: 'utf8' });
  expect(unit).toContain(`\nExecStart=${(isKept ? links : targets).join(' ')} daemon\n`);
});

test('the unit keeps the choice of server, quoted as systemd reads it', async () => {
  const unit = await tacet(
    isolatedEnv({ MPD_HOST: '/run/my mpd/100%' }),
    'daemon',
    'unit',
    '--partition',
    'a "$b"',
  );
  expect(unit).toContain('\nEnvironment="MPD_HOST=/run/my mpd/100%%"\n');
  expect(unit).toContain(`${BUILT_PROGRAM} daemon --partition "a \\"$$b\\""\n`);
});

test('--local keeps one daemon, which ends with stop-local and with its mpd', async () => {
  const env = isolatedEnv({ TACET_AUDIO_OUTPUT: 'null' });
  const music = temporaryFolder();
  const stored = (name: string) => readFileSync(join(env.HOME, '.local/state/tacet/local', name), 'utf8');
  onTestFinished(async () => void (await tacet(env, 'stop-local')));
  await tacet(env, '--local', music, 'sleep', '1h');
  const first = Number(stored('daemon.pid'));
  await tacet(env, '--local', music, 'status');
  expect(Number(stored('daemon.pid'))).toBe(first);
  await tacet(env, 'stop-local');
  expect(commandLine(first)).toBe('');

  await tacet(env, '--local', music, 'sleep', '1h');
  const second = Number(stored('daemon.pid'));
  expect(commandLine(second)).toContain('daemon');
  process.kill(JSON.parse(stored('running.json')).pid, 'SIGKILL');
  await eventually(() => commandLine(second)).toBe('');
});
