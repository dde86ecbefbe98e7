import { createHash } from 'node:crypto';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { build, transform } from 'esbuild';
import { applyEdits, fastInk } from './fast-ink.mjs';

/**
 * Node 20 can cache compiled scripts but not modules, and esbuild splits only modules,
 * so each chunk is turned into a script that evaluates to a function for the launcher to call.
 * @param {import('esbuild').OutputFile} chunk
 */
async function toScript({ path, text }) {
  const { code } = await transform(text, {
    sourcefile: basename(path),
    format: 'cjs',
    target: 'node20',
    supported: { 'dynamic-import': false },
    define: { 'import.meta': 'importMeta' },
    // Names stay, so that a crash report can be read.
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
  });
  return { name: basename(path), code: `(function(module,require,importMeta){"use strict";${code}})\n` };
}

/**
 * Bundles a program as `tacet.js` and `chunks/`. Each dynamic import is a chunk that loads on first use.
 * @param {string} entry
 * @param {string} outdir
 * @returns {Promise<import('esbuild').Metafile>}
 */
export async function buildProgram(entry, outdir) {
  const chunks = join(outdir, 'chunks');
  const { outputFiles, metafile } = await build({
    entryPoints: { main: entry },
    outdir: chunks,
    outExtension: { '.js': '.cjs' },
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    jsx: 'automatic',
    define: { 'process.env.NODE_ENV': '"production"' },
    minifySyntax: true,
    legalComments: 'none',
    plugins: [fastInk()],
    metafile: true,
    write: false,
    logLevel: 'silent',
  });
  const scripts = await Promise.all(outputFiles.map(toScript));
  const hash = createHash('sha256').update(JSON.stringify(scripts)).digest('hex').slice(0, 16);
  const launcher = await readFile(new URL('launcher.cjs', import.meta.url), 'utf8');

  await mkdir(chunks, { recursive: true });
  await Promise.all(scripts.map(({ name, code }) => writeFile(join(chunks, name), code)));
  await writeFile(join(outdir, 'tacet.js'), applyEdits('launcher.cjs', launcher, [['%BUILD%', hash]]), {
    mode: 0o755,
  });
  // Node starts a CommonJS file sooner than a module.
  await writeFile(join(outdir, 'package.json'), '{ "type": "commonjs" }\n');
  return metafile;
}
