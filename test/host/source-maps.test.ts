import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../../scripts/run.mjs';
import { BUILT_PROGRAM, isolatedEnv } from '../support/pty.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

const read = (path: string) => readFileSync(join(root, path), 'utf8');
const trace = (input: string) =>
  spawnSync(process.execPath, [join(root, 'scripts/trace.mjs')], { input, encoding: 'utf8' });

/** The source text at each position that a mapped trace names, to the end of its line. */
const sourceAt = (mapped: string) =>
  Array.from(mapped.matchAll(/(?<=[ (])(src\/\S+\.tsx?):(\d+):(\d+)/g), ([, file, line, column]) =>
    read(file)
      .split('\n')
      [Number(line) - 1].slice(Number(column) - 1),
  );

test('a stack trace of the built program is mapped to its place in the source', () => {
  const env = isolatedEnv();
  const preload = join(env.HOME, 'break.cjs');
  writeFileSync(preload, "process.stderr.on = () => { throw new Error('broken on purpose'); };");
  const { stderr } = spawnSync(process.execPath, ['-r', preload, BUILT_PROGRAM, '--version'], {
    env,
    encoding: 'utf8',
  });
  expect(stderr).toMatch(/chunks\/main\.cjs:\d+:\d+/);
  const { stdout } = trace(stderr);
  expect(stdout).toContain('broken on purpose');
  expect(stdout).toMatch(/\(src\/cli\/main\.ts:\d+:\d+\)/);
  expect(sourceAt(stdout)[0]).toMatch(/^on\('error'/);
});

test('in every chunk and worker, wherever it is installed, a new error is mapped to a new error', () => {
  const workers = readdirSync(join(root, 'dist')).filter((name) => name.endsWith('-worker.js'));
  const chunks = readdirSync(join(root, 'dist/chunks')).map((name) => `chunks/${name}`);
  const framesOf = (script: string) =>
    read(`dist/${script}`)
      .split('\n')
      .flatMap((line, at) =>
        Array.from(
          line.matchAll(/new \w+Error\(|new Refusal\(/g),
          ({ index }) => `    at /my apps/tacet/dist/${script}:${at + 1}:${index + 1}\n`,
        ),
      );
  for (const scripts of [workers, chunks]) {
    const found = sourceAt(trace(scripts.flatMap(framesOf).join('')).stdout);
    expect(found.length).toBeGreaterThan(20);
    expect(found.filter((text) => !/^new \w*(Error|Refusal)\(/.test(text))).toEqual([]);
  }
});

test('a frame from another build is left as it is, with a warning', () => {
  const frame = '    at run (/opt/tacet/dist/chunks/run-AAAAAAAA.cjs:3:7)\n';
  expect(trace(frame)).toMatchObject({
    stdout: frame,
    stderr: expect.stringContaining('has no run-AAAAAAAA.cjs'),
  });
});

test('the npm package holds no source maps', () => {
  // A copy without scripts, since packing would build again under the other tests.
  const folder = temporaryFolder();
  cpSync(join(root, 'dist'), join(folder, 'dist'), { recursive: true });
  writeFileSync(
    join(folder, 'package.json'),
    JSON.stringify({ ...JSON.parse(read('package.json')), scripts: {} }),
  );
  const flags = ['--dry-run', '--json', '--offline', '--no-update-notifier', '--cache', temporaryFolder()];
  const [{ files }] = JSON.parse(execFileSync('npm', ['pack', ...flags], { cwd: folder, encoding: 'utf8' }));
  const packed: string[] = files.map(({ path }: { path: string }) => path);
  expect(packed).toContain('dist/chunks/main.cjs');
  expect(packed.filter((path) => path.startsWith('dist/maps'))).toEqual([]);
});
