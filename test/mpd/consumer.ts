import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { temporaryFolder } from '../support/temporary-folder.ts';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** A project with these files, a copy of the built package and Node's types, and nothing else. */
export function consumerWith(files: Record<string, string>) {
  const folder = temporaryFolder();
  for (const name of ['package.json', 'dist'])
    cpSync(join(ROOT, name), join(folder, 'node_modules/tacet', name), { recursive: true });
  mkdirSync(join(folder, 'node_modules/@types'));
  symlinkSync(join(ROOT, 'node_modules/@types/node'), join(folder, 'node_modules/@types/node'));
  const compilerOptions = {
    strict: true,
    exactOptionalPropertyTypes: true,
    noEmit: true,
    target: 'es2023',
    module: 'nodenext',
    types: [],
  };
  const project = {
    'package.json': '{ "type": "module" }',
    'tsconfig.json': JSON.stringify({ compilerOptions }),
  };
  for (const [name, text] of Object.entries({ ...project, ...files }))
    writeFileSync(join(folder, name), text);
  return folder;
}

/** What the compiler says about the project, our declarations included. */
export function typeCheck(folder: string) {
  const tsc = join(ROOT, 'node_modules/@typescript/native/bin/tsc');
  const { status, stdout, stderr } = spawnSync(process.execPath, [tsc], { cwd: folder, encoding: 'utf8' });
  return { status, output: stdout + stderr };
}
