import { execFile } from 'node:child_process';
import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join, relative, sep } from 'node:path';
import { promisify } from 'node:util';
import { build } from 'esbuild';

const TSC = join(
  dirname(createRequire(import.meta.url).resolve('@typescript/native/package.json')),
  'bin/tsc',
);
/** Loads Node's types whatever the consumer's `types` option says, or names them in the error. */
const NEEDS_NODE_TYPES = '/// <reference types="node" />\n';

/**
 * @param {string} root
 * @param {string[]} entries
 * @param {string} outdir
 */
async function writeDeclarations(root, entries, outdir) {
  const project = join(outdir, 'tsconfig.json');
  const compilerOptions = {
    noEmit: false,
    declaration: true,
    emitDeclarationOnly: true,
    stripInternal: true,
    // Checking is the job of `npm run typecheck`.
    noCheck: true,
    rootDir: join(root, 'src'),
    outDir: outdir,
    typeRoots: [join(root, 'node_modules/@types')],
  };
  await mkdir(outdir, { recursive: true });
  await writeFile(
    project,
    JSON.stringify({ extends: join(root, 'tsconfig.json'), compilerOptions, files: entries, include: [] }),
  );
  try {
    await promisify(execFile)(process.execPath, [TSC, '--project', project]);
  } catch (error) {
    const { stdout, stderr } = /** @type {{stdout: string, stderr: string}} */ (error);
    throw new Error(`tsc could not write the type declarations:\n${stdout}${stderr}`);
  } finally {
    await rm(project);
  }
}

/**
 * Bundles each `src/X.ts` as the module `X.js`, with declarations. Code they have in common exists once.
 * @param {string} root The project's folder.
 * @param {string[]} sources Paths from there.
 * @param {string} outdir
 * @returns {Promise<import('esbuild').Metafile>}
 */
export async function buildLibrary(root, sources, outdir) {
  const entries = sources.map((source) => join(root, source));
  const [{ metafile }] = await Promise.all([
    build({
      entryPoints: entries,
      outbase: join(root, 'src'),
      outdir,
      chunkNames: 'common/[hash]',
      bundle: true,
      splitting: true,
      format: 'esm',
      platform: 'node',
      target: 'node20',
      metafile: true,
      logLevel: 'silent',
    }),
    writeDeclarations(root, entries, outdir),
  ]);

  const files = await readdir(outdir, { recursive: true });
  const declarations = files.filter((file) => file.endsWith('.d.ts'));
  for (const path of declarations.map((file) => join(outdir, file))) {
    const text = await readFile(path, 'utf8');
    await writeFile(path, text.replace(/((?:from |import\()['"]\.[^'"]*)\.ts(['"])/g, '$1.js$2'));
  }
  for (const source of sources) {
    const path = join(outdir, relative('src', source).replace(/\.ts$/, '.d.ts'));
    await writeFile(path, NEEDS_NODE_TYPES + (await readFile(path, 'utf8')));
  }
  // The folder above says CommonJS, for the program's sake.
  const modules = [...declarations, ...Object.keys(metafile.outputs).map((path) => relative(outdir, path))];
  for (const folder of new Set(modules.map((file) => file.split(sep)[0]))) {
    await writeFile(join(outdir, folder, 'package.json'), '{ "type": "module" }\n');
  }
  return metafile;
}
