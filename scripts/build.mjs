// Usage: node scripts/build.mjs [FOLDER]. Builds the program, its man page and the library into FOLDER, by default dist.
import { existsSync, readdirSync } from 'node:fs';
import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { copyCodecs } from './build/codecs.mjs';
import { buildLibrary } from './build/library.mjs';
import { thirdPartyLicenses } from './build/licenses.mjs';
import { buildManPage } from './build/man.mjs';
import { buildProgram } from './build/program.mjs';
import { buildTaglib } from './build/taglib.mjs';
import { buildWorkers } from './build/workers.mjs';

const PROGRAM = 'src/cli/main.ts';
const USUAL_IMPORTS = ['src/cli/interactive.ts', 'src/cli/program.ts'];
/** Each also needs an entry under `exports` in package.json. */
const LIBRARY = ['src/mpd/index.ts', 'src/mpd/testing/index.ts'];

const root = fileURLToPath(new URL('..', import.meta.url));
const dist = join(root, 'dist');
const target = resolve(process.argv[2] ?? dist);
// Built beside the target and then swapped in, so that a failed build leaves the last good one.
const draft = `${target}.${process.pid}`;

try {
  if (target !== dist && existsSync(target) && readdirSync(target).length > 0) {
    throw new Error(`${target} is not empty`);
  }
  await mkdir(draft, { recursive: true });
  const results = await Promise.allSettled([
    buildProgram(
      join(root, PROGRAM),
      draft,
      USUAL_IMPORTS.map((source) => join(root, source)),
    ),
    buildWorkers(root, draft),
    buildTaglib(draft),
    buildLibrary(root, LIBRARY, draft),
  ]);
  const metafiles = results.map((result) => {
    if (result.status === 'rejected') throw result.reason;
    return result.value;
  });
  await buildManPage(root, draft);
  const codecs = await copyCodecs(root, draft);
  await writeFile(join(draft, 'THIRD-PARTY-LICENSES.txt'), thirdPartyLicenses(metafiles, codecs));
  await rm(target, { recursive: true, force: true });
  await rename(draft, target);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
} finally {
  await rm(draft, { recursive: true, force: true });
}
