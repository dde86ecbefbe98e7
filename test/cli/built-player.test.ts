import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { borrowMpd } from '../support/borrow-mpd.ts';
import { letterSongs } from '../support/player.ts';
import { BUILT_PROGRAM, isolatedEnv, runOnPty } from '../support/pty.ts';

const run = promisify(execFile);

async function playingServer() {
  const mpd = await borrowMpd({ songs: letterSongs(6), audio: true });
  await mpd.send('add A.flac', 'add B.flac', 'add C.flac', 'play');
  return mpd;
}

test('the built player follows mpc, edits the queue and gives the terminal back', async () => {
  const mpd = await playingServer();
  const env = isolatedEnv({ MPD_HOST: mpd.socket });
  const { pty, emulator, shows, exit } = runOnPty([], env);
  await shows('▶ A — Artist 1');
  for (const args of [['next'], ['add', 'F.flac'], ['volume', '42']]) await run('mpc', args, { env });
  await shows(/4 {2}Artist 1 +F[\s\S]*▶ B — .*vol 42%/);
  pty.write('Gkdq');
  expect(await exit).toBe(0);
  expect((await run('mpc', ['playlist', '-f', '%title%'], { env })).stdout).toBe('A\nB\nF\n');
  await expect.poll(() => emulator.xterm.buffer.active.type).toBe('normal');
});

test.each([
  ['SIGTERM', 143],
  ['SIGHUP', 129],
])('%s ends the player and gives the terminal back', async (signal, status) => {
  const { pty, emulator, shows, exit } = runOnPty([]);
  await shows('MPD cannot be reached');
  pty.kill(signal);
  expect(await exit).toBe(status);
  await expect.poll(() => emulator.xterm.buffer.active.type).toBe('normal');
});

test('the demo opens on a playing queue', async () => {
  const { pty, shows, exit } = runOnPty(['--demo']);
  await shows(/\d\d songs[\s\S]*▶ Night Ferry/);
  pty.write('\x03');
  expect(await exit).toBe(0);
});

test('without a terminal it prints the status and the queue', async () => {
  const mpd = await playingServer();
  const { stdout } = await run(process.execPath, [BUILT_PROGRAM, '--host', mpd.socket], {
    env: isolatedEnv(),
  });
  expect(stdout).toMatch(
    /Artist 1 - A[\s\S]*volume: ?100[\s\S]*Artist 1 - A\n.*Artist 1 - B\n.*Artist 1 - C\n$/,
  );
  expect(stdout).not.toContain('\x1b');
});
