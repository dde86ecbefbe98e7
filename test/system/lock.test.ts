import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { withLock } from '../../src/system/lock.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

const LOCK_MODULE = new URL('../../src/system/lock.ts', import.meta.url).href;

/** Leaves the lock of a process that was killed while it held it. */
async function abandon(path: string) {
  const script = `const { withLock } = await import(${JSON.stringify(LOCK_MODULE)});
    await withLock(${JSON.stringify(path)}, () => new Promise(() => console.log('held')));`;
  const holder = spawn(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', script]);
  onTestFinished(() => void holder.kill('SIGKILL'));
  await once(holder.stdout, 'data');
  holder.kill('SIGKILL');
  await once(holder, 'exit');
}

test('twenty waiters take over from a killed holder at once, one at a time, and leave nothing behind', async () => {
  const folder = join(temporaryFolder(), 'not/yet');
  const path = join(folder, 'lock');
  await abandon(path);
  expect(existsSync(path)).toBe(true);
  let inside = 0;
  const startedAt = performance.now();
  const work = async () => {
    const together = ++inside;
    await delay(2);
    inside--;
    return together;
  };
  expect(await Promise.all(Array.from({ length: 20 }, () => withLock(path, work)))).toEqual(
    Array(20).fill(1),
  );
  expect(performance.now() - startedAt).toBeLessThan(4000);
  expect(readdirSync(folder)).toEqual([]);
});

test("a holder that has lost the lock leaves its successor's alone", async () => {
  const path = join(temporaryFolder(), 'lock');
  let finish = () => {};
  let successor: Promise<void> | undefined;
  await withLock(path, async () => {
    rmSync(path, { recursive: true });
    await new Promise<void>((taken) => {
      successor = withLock(path, () => {
        taken();
        return new Promise((resolve) => {
          finish = resolve;
        });
      });
    });
  });
  expect(readdirSync(path)).toHaveLength(1);
  finish();
  await successor;
  expect(existsSync(path)).toBe(false);
});

test('a holder on another machine keeps the lock until its heartbeat has been missing for a while', async () => {
  const path = join(temporaryFolder(), 'lock');
  await abandon(path);
  const [file] = readdirSync(path);
  renameSync(join(path, file), join(path, `${file}-elsewhere`));
  const startedAt = performance.now();
  expect(await withLock(path, async () => performance.now() - startedAt)).toBeGreaterThan(5000);
});
