import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The replacements were written against this release. On a new one, compare each with its original. */
const INK_VERSION = '6.8.0';

const FAST_INK = fileURLToPath(new URL('../../src/terminal/fast-ink', import.meta.url));
const INK = dirname(createRequire(import.meta.url).resolve('ink'));
const YOGA = dirname(createRequire(join(INK, 'index.js')).resolve('yoga-layout'));

/** Imports, as they are written, and the module in `src/terminal/fast-ink` that each gets instead. */
const REPLACEMENTS = new Map([
  ['ink', 'index.ts'],
  ['./output.js', 'output.ts'],
  ['./measure-text.js', 'measure-text.ts'],
  ['./wrap-text.js', 'wrap-text.ts'],
  ['./sanitize-ansi.js', 'sanitize-ansi.ts'],
  ['widest-line', 'widest-line.ts'],
  ['string-width', 'string-width.ts'],
]);

/**
 * Edits to files that are otherwise kept. They remove top-level `await`, React DevTools and `fetch`.
 * @type {Map<string, [string, string][]>}
 */
const EDITS = new Map([
  [
    join(INK, 'reconciler.js'),
    [
      ["import { isDev } from './utils.js';", 'const isDev = () => false;'],
      ["await import('./devtools.js');", ''],
      ['await loadPackageJson()', '{}'],
    ],
  ],
  [
    join(YOGA, 'index.js'),
    [
      [
        'import wrapAssembly',
        `import { startYoga } from ${JSON.stringify(join(FAST_INK, 'yoga.ts'))};\nimport wrapAssembly`,
      ],
      ['await loadYoga()', 'startYoga(loadYoga)'],
    ],
  ],
  [
    join(YOGA, '../binaries/yoga-wasm-base64-esm.js'),
    [
      ['import.meta.url', "''"],
      ['h.instantiateWasm(d,\na)', 'h.instantiateWasm(d,a,H)'],
    ],
  ],
]);

/**
 * @param {string} path
 * @param {string} source
 * @param {[string, string][]} edits
 */
export function applyEdits(path, source, edits) {
  return edits.reduce((text, [before, after]) => {
    const parts = text.split(before);
    if (parts.length !== 2) throw new Error(`${path} should hold ${JSON.stringify(before)} exactly once`);
    return parts.join(after);
  }, source);
}

/**
 * Swaps the slow parts of Ink for those in `src/terminal/fast-ink`, and fails the build if one is missed.
 * @returns {import('esbuild').Plugin}
 */
export function fastInk() {
  return {
    name: 'fast-ink',
    setup(build) {
      const { version } = JSON.parse(readFileSync(join(INK, '../package.json'), 'utf8'));
      if (version !== INK_VERSION)
        throw new Error(`The fast paths are for Ink ${INK_VERSION}, not ${version}`);
      const unapplied = new Set([...REPLACEMENTS.keys(), ...EDITS.keys()]);

      build.onResolve(
        { filter: /^(ink|widest-line|string-width|\.\/[a-z-]+\.js)$/ },
        ({ path, resolveDir }) => {
          const replacement = REPLACEMENTS.get(path);
          if (!replacement || (path.startsWith('.') && resolveDir !== INK)) return undefined;
          unapplied.delete(path);
          return { path: join(FAST_INK, replacement) };
        },
      );
      build.onResolve({ filter: /^ink\/build\// }, ({ path }) => ({
        path: join(INK, path.slice('ink/build/'.length)),
      }));
      build.onResolve({ filter: /^(wrap-ansi|cli-truncate)$/ }, ({ path, resolveDir, kind }) =>
        resolveDir === FAST_INK ? build.resolve(path, { resolveDir: INK, kind }) : undefined,
      );
      build.onLoad({ filter: /[\\/](ink|yoga-layout)[\\/].*\.js$/ }, ({ path }) => {
        const edits = EDITS.get(path);
        if (!edits) return undefined;
        unapplied.delete(path);
        return { contents: applyEdits(path, readFileSync(path, 'utf8'), edits) };
      });
      build.onEnd(({ errors }) => ({
        errors:
          errors.length > 0
            ? []
            : [...unapplied].map((name) => ({ text: `The replacement for ${name} did not apply` })),
      }));
    },
  };
}
