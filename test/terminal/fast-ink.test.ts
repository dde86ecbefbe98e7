import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { applyEdits } from '../../scripts/build/fast-ink.mjs';
import { buildProgram } from '../../scripts/build/program.mjs';
import { memoize } from '../../src/system/memoize.ts';
import { createEmulator } from '../support/emulator.ts';
import { bundleForTests } from './bundle.ts';
import { LAYOUT_NAMES, renderLayouts, SIZE } from './layouts.tsx';

vi.hoisted(() => vi.stubEnv('FORCE_COLOR', '3').stubEnv('NO_COLOR', undefined));
vi.setConfig({ testTimeout: 60_000, hookTimeout: 60_000 });

const { program, newFolder } = bundleForTests();

function renderInBundle(cache: string) {
  const env = { ...process.env, XDG_CACHE_HOME: cache };
  return JSON.parse(execFileSync(process.execPath, [program, 'layouts'], { env, encoding: 'utf8' }));
}

async function appearance(frame: string) {
  const emulator = createEmulator(SIZE.columns, SIZE.rows);
  await emulator.write(frame.replaceAll('\n', '\x1b[m\r\n'));
  return emulator.appearance();
}

describe('stock Ink and the fast paths give the same cells', () => {
  let stock: Record<string, string>;
  let fast: Record<string, string>;
  beforeAll(() => {
    stock = renderLayouts();
    fast = renderInBundle(newFolder());
  });

  test.each(LAYOUT_NAMES)('for %s', async (name) => {
    expect(stock[name] === '').toBe(name === 'nothing');
    expect(await appearance(fast[name])).toEqual(await appearance(stock[name]));
  });
});

describe('the build fails', () => {
  const build = (source: string) => {
    const folder = newFolder();
    writeFileSync(join(folder, 'main.ts'), source);
    return buildProgram(join(folder, 'main.ts'), folder);
  };

  test('when a replacement does not apply', async () => {
    await expect(build('console.log(1)')).rejects.toThrow(/replacement for .* did not apply/);
    expect(() => applyEdits('a.js', 'new code', [['old code', '']])).toThrow('a.js should hold "old code"');
  });

  test('when a part of Ink that was left out is used', async () => {
    await expect(build("import { useInput } from 'ink'; useInput()")).rejects.toThrow('useInput');
  });
});

describe('the code cache', () => {
  test('is reused when sound, and replaced when damaged or writable by others', () => {
    const cache = newFolder();
    const frames = renderInBundle(cache);
    const [build = ''] = readdirSync(join(cache, 'tacet/code'));
    const file = join(cache, 'tacet/code', build, 'main.cjs');
    const isReplaced = () => {
      const { ino } = statSync(file);
      expect(renderInBundle(cache)).toEqual(frames);
      return statSync(file).ino !== ino;
    };
    expect(isReplaced()).toBe(false);
    writeFileSync(file, readFileSync(file).fill(0xff, 100, 400));
    expect(isReplaced()).toBe(true);
    chmodSync(file, 0o666);
    expect(isReplaced()).toBe(true);
  });

  test('is done without when it cannot be written', () => {
    const blocked = join(newFolder(), 'file');
    writeFileSync(blocked, '');
    expect(Object.keys(renderInBundle(blocked))).toEqual(LAYOUT_NAMES);
  });
});

test('a bounded cache keeps what is in use and forgets the rest', () => {
  const computed: string[] = [];
  const lookUp = memoize(4, (key) => computed.push(key));
  for (const key of 'a1a2a3a4a5a6a7a8a9a1') lookUp(key);
  expect(computed.join('')).toBe('a1234567891');
});
