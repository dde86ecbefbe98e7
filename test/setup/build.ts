import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { build, root } from '../../scripts/run.mjs';

export const BUILT_PROGRAM = join(root, 'dist/tacet.js');

const changedAt = (path: string) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Runs once before all files, so that no test meets an older build than the source. */
export function setup() {
  const sources = ['src', 'scripts'].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' }).map((path) =>
      join(root, folder, path),
    ),
  );
  const builtAt = changedAt(BUILT_PROGRAM);
  if (sources.some((path) => changedAt(path) > builtAt)) build();
}
