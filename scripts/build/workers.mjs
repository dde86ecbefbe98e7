import { writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { scriptsWithMaps, WITH_SOURCE_MAPS, writeSourceMap } from './source-maps.mjs';

/**
 * Bundles the threads that decode covers, write tags and read the catalogue, each as one plain file.
 * @param {string} root
 * @param {string} outdir
 * @returns {Promise<import('esbuild').Metafile>}
 */
export async function buildWorkers(root, outdir) {
  const { metafile, outputFiles } = await build({
    entryPoints: {
      'picture-worker': join(root, 'src/terminal/pictures/worker.ts'),
      'tag-worker': join(root, 'src/backend/tag-files/worker.ts'),
      'catalogue-worker': join(root, 'src/store/catalogue/worker.ts'),
    },
    ...WITH_SOURCE_MAPS,
    bundle: true,
    format: 'cjs',
    platform: 'node',
    target: 'node20',
    // The sixel encoder assigns to UPNG without declaring it.
    banner: { js: 'var UPNG, bundleUrl = require("node:url").pathToFileURL(__filename).href;' },
    define: { 'import.meta.url': 'bundleUrl' },
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
    legalComments: 'none',
    metafile: true,
    logLevel: 'silent',
  });
  for (const { path, text, map } of scriptsWithMaps(outputFiles)) {
    await writeFile(join(outdir, basename(path)), text);
    await writeSourceMap(outdir, basename(path), map);
  }
  return metafile;
}
