import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll } from 'vitest';
import { buildProgram } from '../../scripts/build/program.mjs';

/** Bundles `program.tsx` as tacet is bundled, for the tests of one file. */
export function bundleForTests() {
  const folder = mkdtempSync(join(tmpdir(), 'tacet-terminal-'));
  beforeAll(async () => {
    await buildProgram(fileURLToPath(new URL('program.tsx', import.meta.url)), join(folder, 'dist'));
  }, 60_000);
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return { program: join(folder, 'dist/tacet.js'), newFolder: () => mkdtempSync(join(folder, 'test-')) };
}
