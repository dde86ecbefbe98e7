import { cpSync, readdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { spawn } from '@lydell/node-pty';
import { expect, onTestFinished, test } from 'vitest';
import { root } from '../../scripts/run.mjs';
import { createEmulator } from '../support/emulator.ts';
import { isolatedEnv } from '../support/pty.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

const SLOWLY = { timeout: 60_000 };

test('npm run dev restarts on a change, waits after an error, and leaves nothing behind', async () => {
  const project = temporaryFolder();
  for (const name of ['src', 'scripts', 'package.json', 'package-lock.json', 'tsconfig.json'])
    cpSync(join(root, name), join(project, name), { recursive: true });
  symlinkSync(join(root, 'node_modules'), join(project, 'node_modules'));
  const entry = join(project, 'src/cli/main.ts');
  const original = readFileSync(entry, 'utf8');
  const saveWith = (code: string) => {
    writeFileSync(`${entry}~`, `${code}\n${original}`);
    renameSync(`${entry}~`, entry);
  };

  const TMPDIR = temporaryFolder();
  const demos = () => readdirSync(TMPDIR).filter((name) => name.startsWith('tacet-demo'));
  const env = isolatedEnv({ TMPDIR, TACET_AUDIO_OUTPUT: 'null' });
  const pty = spawn(process.execPath, ['scripts/dev.mjs'], { cols: 100, rows: 40, cwd: project, env });
  const emulator = createEmulator(100, 40);
  pty.onData(emulator.write);
  const exit = new Promise<number>((resolve) => pty.onExit(({ exitCode }) => resolve(exitCode)));
  onTestFinished(async () => {
    pty.kill('SIGTERM');
    await exit;
  });
  const shows = (text: RegExp) => expect.poll(emulator.text, SLOWLY).toMatch(text);

  await shows(/Queue.*Library/);
  expect(demos()).toHaveLength(1);

  saveWith('const = 1;');
  await shows(/src\/cli\/main\.ts:1:.*Waiting for a change/s);
  expect(emulator.xterm.buffer.active.type).toBe('normal');
  await expect.poll(demos).toEqual([]);

  saveWith("throw new Error('broken on purpose');");
  await shows(/Error: broken on purpose.*src\/cli\/main\.ts:1:.*Waiting for a change/s);

  saveWith('');
  await shows(/Queue.*Library/);
  pty.write('q');
  expect(await exit).toBe(0);
  await expect.poll(demos).toEqual([]);
}, 180_000);
