import { createHash } from 'node:crypto';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { basename, join, parse, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, transform } from 'esbuild';
import { applyEdits, fastInk } from './fast-ink.mjs';
import { scriptsWithMaps, WITH_SOURCE_MAPS, writeSourceMap } from './source-maps.mjs';

const MARK_MODULE = 'var __markModule=exports=>Object.defineProperty(exports,"__esModule",{value:true});';

/**
 * Node 20 can cache compiled scripts but not modules, and esbuild splits only modules,
 * so each chunk is turned into a function for the launcher to call.
 * @param {{path: string, text: string, map: string}} chunk
 */
async function toFunction({ path, text, map }) {
  // esbuild leaves other characters only in regular expressions. The launcher reads ASCII, which is quicker.
  const ascii = text.replace(
    /[^\0-\x7f]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  const inlineMap = `//# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString('base64')}`;
  const result = await transform(`${ascii}\n${inlineMap}`, {
    sourcefile: basename(path),
    sourcemap: 'external',
    sourcesContent: false,
    format: 'cjs',
    target: 'node20',
    supported: { 'dynamic-import': false },
    define: { 'import.meta': 'importMeta' },
    // Names stay, so that a crash report can be read.
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
  });
  // esbuild copies the exports, which costs each start time, and each use of one a second getter.
  // The new name is as long as the old one, so that the columns of the source map stay right.
  const direct = result.code
    .replace(/(?<=module\.\s*exports=\s*)__toCommonJS/, '__markModule')
    .replace(/(?<=__markModule)\d+/, (digits) => ' '.repeat(digits.length));
  return {
    name: basename(path),
    // The chunk starts on a line of its own for the same reason.
    code: `function(module,require,importMeta){"use strict";${MARK_MODULE}\n${direct}}`,
    map: JSON.parse(result.map),
  };
}

/**
 * Joins chunks into one script, whose source map has a section for each.
 * @param {Awaited<ReturnType<typeof toFunction>>[]} functions
 */
function toScript(functions) {
  let line = 0;
  const sections = functions.map(({ code, map }) => {
    const section = { offset: { line: line + 1, column: 0 }, map };
    line += code.split('\n').length;
    return section;
  });
  return {
    code: `({${functions.map(({ name, code }) => `"${name}":(${code})`).join(',\n')}})\n`,
    map: JSON.stringify({ version: 3, sections }),
  };
}

/**
 * Each file costs start-up time, so the chunks that the same starts need share one. Gives each chunk's file.
 * @param {import('esbuild').Metafile} metafile
 * @param {string[]} starts Sources, the entry first.
 */
function filesOfChunks({ outputs }, starts) {
  /** @type {(path: string) => string[]} */
  const closure = (path) => [
    path,
    ...outputs[path].imports.flatMap((other) =>
      other.kind === 'import-statement' && !other.external ? closure(other.path) : [],
    ),
  ];
  const paths = Object.keys(outputs).filter((path) => !path.endsWith('.map'));
  const needs = starts.map((source) => {
    const path = paths.find((each) => resolve(outputs[each].entryPoint ?? '') === source);
    if (!path) throw new Error(`${source} is not the start of a chunk`);
    return new Set(closure(path));
  });
  const fileOf = (/** @type {string} */ path) => {
    const users = starts.filter((_, index) => needs[index].has(path)).map((source) => parse(source).name);
    return needs[0].has(path) ? 'main.cjs' : users.length > 0 ? `${users.join('+')}.cjs` : basename(path);
  };
  return Object.fromEntries(paths.map((path) => [basename(path), fileOf(path)]));
}

/**
 * Bundles a program as `tacet.js` and `chunks/`. Each dynamic import is a chunk that loads on first use.
 * @param {string} entry
 * @param {string} outdir
 * @param {string[]} [usualImports] Sources that nearly every start imports, one or another.
 * @returns {Promise<import('esbuild').Metafile>}
 */
export async function buildProgram(entry, outdir, usualImports = []) {
  const chunks = join(outdir, 'chunks');
  const { outputFiles, metafile } = await build({
    entryPoints: { main: entry },
    ...WITH_SOURCE_MAPS,
    outExtension: { '.js': '.cjs' },
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    jsx: 'automatic',
    define: { 'process.env.NODE_ENV': '"production"' },
    // dbus-native parses XML only to call on other programs, which tacet never does.
    alias: { xml2js: fileURLToPath(new URL('empty.cjs', import.meta.url)) },
    minifySyntax: true,
    legalComments: 'none',
    plugins: [fastInk()],
    metafile: true,
    logLevel: 'silent',
  });
  const functions = await Promise.all(scriptsWithMaps(outputFiles).map(toFunction));
  const files = filesOfChunks(metafile, [entry, ...usualImports]);
  const scripts = [...new Set(Object.values(files))].map((file) => ({
    name: file,
    ...toScript(functions.filter(({ name }) => files[name] === file)),
  }));
  const contents = JSON.stringify(scripts.map(({ name, code }) => [name, code]));
  const hash = createHash('sha256').update(contents).digest('hex').slice(0, 16);
  const launcher = await readFile(new URL('launcher.cjs', import.meta.url), 'utf8');

  await mkdir(chunks, { recursive: true });
  await Promise.all(scripts.map(({ name, code }) => writeFile(join(chunks, name), code)));
  await Promise.all(scripts.map(({ name, map }) => writeSourceMap(outdir, name, map)));
  await writeFile(
    join(outdir, 'tacet.js'),
    applyEdits('launcher.cjs', launcher, [
      ['%BUILD%', hash],
      ["'%FILES%'", `'${JSON.stringify(files)}'`],
    ]),
    {
      mode: 0o755,
    },
  );
  // Node starts a CommonJS file sooner than a module.
  await writeFile(join(outdir, 'package.json'), '{ "type": "commonjs" }\n');
  return metafile;
}
