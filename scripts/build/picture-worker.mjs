import { join } from 'node:path';
import { build } from 'esbuild';

/**
 * Bundles the thread that decodes covers. It shares no code with the program, so it is one plain file.
 * @param {string} root
 * @param {string} outdir
 * @returns {Promise<import('esbuild').Metafile>}
 */
export async function buildPictureWorker(root, outdir) {
  const { metafile } = await build({
    entryPoints: [join(root, 'src/terminal/pictures/worker.ts')],
    outfile: join(outdir, 'picture-worker.js'),
    bundle: true,
    format: 'cjs',
    platform: 'node',
    target: 'node20',
    // The sixel encoder assigns to this name without declaring it.
    banner: { js: 'var UPNG;' },
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
    legalComments: 'none',
    metafile: true,
    logLevel: 'silent',
  });
  return metafile;
}
