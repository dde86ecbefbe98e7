import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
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
