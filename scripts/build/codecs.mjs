import { copyFile, mkdir, readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const CODECS = 'src/formats/images/decoders/codecs.json';

/**
 * Puts the WebAssembly picture decoders beside the thread that loads them.
 * @param {string} root
 * @param {string} outdir
 * @returns {Promise<Record<string, string>>} The file that each was copied from.
 */
export async function copyCodecs(root, outdir) {
  const { resolve } = createRequire(import.meta.url);
  const codecs = JSON.parse(await readFile(join(root, CODECS), 'utf8'));
  const sources = Object.entries(codecs).map(([name, file]) => [name, resolve(file)]);
  await mkdir(join(outdir, 'codecs'));
  for (const [name, source] of sources) await copyFile(source, join(outdir, 'codecs', `${name}.wasm`));
  return Object.fromEntries(sources);
}
