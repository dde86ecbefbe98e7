import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { spawn } from '@lydell/node-pty';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createEmulator } from '../support/emulator.ts';
import { isAlive } from '../support/sshd.ts';
import { bundleForTests } from './bundle.ts';

vi.setConfig({ testTimeout: 60_000 });
const { program, newFolder } = bundleForTests();

const until = (check: () => void) => vi.waitFor(check, { timeout: 20_000, interval: 10 });

/** Starts the program from an interactive shell, as a user would. */
async function start() {
  const notes = newFolder();
  const env = {
    PATH: process.env.PATH,
    HOME: notes,
    HISTFILE: '',
    PS1: 'shell> ',
    NODE: process.execPath,
    PROGRAM: program,
  };
  const pty = spawn('bash', ['--norc', '--noprofile', '--noediting', '-i'], { cols: 80, rows: 24, env });
  onTestFinished(async () => {
    // The program goes first. A dying shell takes the terminal back, which can leave its job stopped for good.
    if (existsSync(join(notes, 'pid')) && !existsSync(join(notes, 'exited'))) {
      signal('SIGKILL');
      await until(() => expect(isAlive(Number(read('pid')))).toBe(false));
    }
    pty.kill();
  });
  const emulator = createEmulator(80, 24);
  const modes = { ...emulator.xterm.modes };
  pty.onData(emulator.write);
  const shows = (text: string) => until(() => expect(emulator.text()).toContain(text));
  const noted = (name: string) => until(() => expect(existsSync(join(notes, name))).toBe(true));
  const read = (name: string) => readFileSync(join(notes, name), 'utf8');
  const isGivenBack = () => {
    expect(emulator.xterm.buffer.active.type).toBe('normal');
    expect(emulator.xterm.modes).toEqual(modes);
  };

  pty.write(
    'run() { stty -g >~/before; "$NODE" "$PROGRAM" ~; s=$?; stty -g >~/after; echo "status=$s."; }; run\r',
  );
  await shows('ready 80x24');
  const ends = async (status: number) => {
    await shows(`status=${status}.`);
    isGivenBack();
    expect(read('after')).toBe(read('before'));
  };
  const signal = (name: string) => process.kill(Number(read('pid')), name);
  return { pty, emulator, shows, noted, read, isGivenBack, ends, signal };
}

test('quitting gives the terminal back', async () => {
  const { pty, ends } = await start();
  pty.write('q');
  await ends(0);
});

test.each([
  ['SIGINT', 130],
  ['SIGTERM', 143],
  ['SIGHUP', 129],
])('%s gives the terminal back', async (name, status) => {
  const { signal, ends, read } = await start();
  signal(name);
  await ends(status);
  expect(read('signal')).toBe(name);
});

test.each([
  ['b', 'Error: bad row'],
  ['r', 'Error: bad promise'],
])('after the crash on %s, "%s" is left on the restored screen', async (key, message) => {
  const { pty, ends, shows } = await start();
  pty.write(key);
  await ends(1);
  await shows(message);
});

test('the program ends in order when its terminal is gone', async () => {
  const { pty, noted, read } = await start();
  pty.destroy();
  await noted('exited');
  expect(read('signal')).toBe('SIGHUP');
});

test.each(['Ctrl-Z', 'SIGTSTP'])('%s suspends, and fg resumes at the new size', async (how) => {
  const { pty, shows, isGivenBack, signal } = await start();
  if (how === 'Ctrl-Z') pty.write('\x1a');
  else signal(how);
  await shows('Stopped');
  isGivenBack();
  pty.resize(70, 20);
  pty.write('fg\r');
  await shows('resized 70x20');
  pty.write('j');
  await shows('typed 70x20');
});

test.each([
  ['7\r', 'editor 7'],
  ['\x03', 'editor SIGINT'],
])('%j goes to the program that was handed the terminal', async (keys, outcome) => {
  const { pty, shows, isGivenBack, ends } = await start();
  pty.write('e');
  await shows('editing');
  await until(isGivenBack);
  pty.write(keys);
  await shows(outcome);
  pty.write('q');
  await ends(0);
});

test('a terminal that stops reading blocks nothing, and gets the last frame when it reads again', async () => {
  const { pty, emulator, noted, shows } = await start();
  let received = 0;
  pty.onData((data) => {
    received += data.length;
  });
  pty.pause();
  pty.write('f');
  await noted('flooded');
  pty.resume();
  await shows('flooded 80x24');
  await until(() => expect(emulator.text().trim()).toBe('flooded 80x24'));
  expect(received).toBeLessThan(500_000);
});

test('a signal ends the program while its terminal is not reading', async () => {
  const { pty, noted, signal, read } = await start();
  pty.pause();
  pty.write('f');
  await noted('flooded');
  signal('SIGTERM');
  await noted('exited');
  expect(read('signal')).toBe('SIGTERM');
});
