import { copyFile, readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { applyEdits } from './fast-ink.mjs';

const PACKAGE = dirname(createRequire(import.meta.url).resolve('node-taglib-sharp/package.json'));
const NOTICES = fileURLToPath(new URL('taglib', import.meta.url));
const ENTRY = `Object.assign(exports, require('./dist/index.js'), require('./dist/id3v2/frames/frameFactory.js'));`;

/**
 * The text before and after each hunk of a unified diff, by the path of its file.
 * @param {string} patch
 * @returns {Map<string, [string, string][]>}
 */
function editsIn(patch) {
  const side = (/** @type {string} */ hunk, /** @type {string} */ sign) =>
    hunk
      .split('\n')
      .flatMap((line) => (line[0] === ' ' || line[0] === sign ? `${line.slice(1)}\n` : []))
      .join('');
  const files = patch.split(/^--- a\/.*\n\+\+\+ b\//m).slice(1);
  return new Map(
    files.map((file) => {
      const [name, ...hunks] = file.split(/^@@.*\n/m);
      return [join(PACKAGE, name.trim()), hunks.map((hunk) => [side(hunk, '-'), side(hunk, '+')])];
    }),
  );
}

/**
 * The library that writes tags is under the LGPL, so it becomes a file of its own, beside its licence and our patch.
 * @param {string} outdir
 * @returns {Promise<import('esbuild').Metafile>}
 */
export async function buildTaglib(outdir) {
  const folder = join(outdir, 'taglib');
  const edits = editsIn(await readFile(join(NOTICES, 'tacet.patch'), 'utf8'));
  /** @type {import('esbuild').Plugin} */
  const patching = {
    name: 'patching',
    setup: ({ onLoad }) =>
      onLoad({ filter: /node-taglib-sharp/ }, async ({ path }) => {
        const own = edits.get(path);
        edits.delete(path);
        return own && { contents: applyEdits(path, await readFile(path, 'utf8'), own) };
      }),
  };
  const { metafile } = await build({
    stdin: { contents: ENTRY, resolveDir: PACKAGE },
    outfile: join(folder, 'node-taglib-sharp.cjs'),
    banner: { js: '// node-taglib-sharp, changed by tacet.patch. LGPL-2.1-or-later: see README.txt.' },
    bundle: true,
    format: 'cjs',
    platform: 'node',
    target: 'node20',
    minifyWhitespace: true,
    lineLimit: 200,
    legalComments: 'none',
    plugins: [patching],
    metafile: true,
    logLevel: 'silent',
  });
  if (edits.size > 0) throw new Error(`The patch was not applied to ${[...edits.keys()].join(', ')}`);
  await copyFile(join(PACKAGE, 'LICENSE'), join(folder, 'LICENSE'));
  for (const name of ['README.txt', 'tacet.patch']) await copyFile(join(NOTICES, name), join(folder, name));
  return metafile;
}
