import { spawn } from '@lydell/node-pty';
import { expect, onTestFinished } from 'vitest';
import { BUILT_PROGRAM } from '../setup/build.ts';
import { createEmulator } from './emulator.ts';
import { temporaryFolder } from './temporary-folder.ts';

export { BUILT_PROGRAM };

/** An environment in which tacet finds no config, state or server but those that the test gives it. */
export function isolatedEnv(extra: NodeJS.ProcessEnv = {}) {
  const home = temporaryFolder();
  return {
    PATH: process.env.PATH,
    HOME: home,
    LANG: 'C.UTF-8',
    TERM: 'xterm-256color',
    MPD_HOST: `${home}/no-mpd`,
    ...extra,
  };
}

/** The built program on a real pty. */
export function runOnPty(args: string[], env: NodeJS.ProcessEnv = isolatedEnv(), columns = 80, rows = 24) {
  const pty = spawn(process.execPath, [BUILT_PROGRAM, ...args], { cols: columns, rows, env });
  const emulator = createEmulator(columns, rows);
  pty.onData(emulator.write);
  const exit = new Promise<number>((resolve) => pty.onExit(({ exitCode }) => resolve(exitCode)));
  onTestFinished(async () => {
    pty.kill('SIGTERM');
    await exit;
  });
  return {
    pty,
    emulator,
    exit,
    shows: (text: string | RegExp) =>
      expect.poll(emulator.text, { timeout: 30_000, interval: 10 }).toMatch(text),
  };
}
