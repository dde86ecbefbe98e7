import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { build } from 'esbuild';

/**
 * Writes `man/tacet.1` from the command table. Node 20 cannot run TypeScript, so that is bundled first.
 * @param {string} root
 * @param {string} outdir
 */
export async function buildManPage(root, outdir) {
  const { outputFiles } = await build({
    entryPoints: [join(root, 'src/cli/manual.ts')],
    bundle: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    write: false,
    logLevel: 'silent',
  });
  const code = Buffer.from(outputFiles[0]?.contents ?? []).toString('base64');
  const { manual } = await import(`data:text/javascript;base64,${code}`);
  await mkdir(join(outdir, 'man'));
  await writeFile(join(outdir, 'man', 'tacet.1'), manual());
}
