import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { root } from '../run.mjs';

/**
 * Options for an esbuild run whose files the caller writes. With the project as the nominal output folder, maps name
 * their sources as `src/…`, and the hashes in the chunks' names do not depend on where the build goes.
 */
export const WITH_SOURCE_MAPS = /** @type {const} */ ({
  outdir: root,
  write: false,
  sourcemap: 'external',
  sourcesContent: false,
});

/**
 * Pairs each script of such a run with its map.
 * @param {import('esbuild').OutputFile[]} outputFiles
 */
export function scriptsWithMaps(outputFiles) {
  const texts = new Map(outputFiles.map(({ path, text }) => [path, text]));
  return [...texts].flatMap(([path, text]) => {
    const map = texts.get(`${path}.map`);
    return map ? [{ path, text, map }] : [];
  });
}

/**
 * Only `npm run trace` reads the maps. The program never loads them, and the npm package leaves them out.
 * @param {string} outdir
 * @param {string} script The name of the built file, without its folder.
 * @param {string} map
 */
export async function writeSourceMap(outdir, script, map) {
  const folder = join(outdir, 'maps');
  await mkdir(folder, { recursive: true });
  await writeFile(join(folder, '.npmignore'), '*\n');
  await writeFile(join(folder, `${script}.map`), map);
}
