import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** @param {import('esbuild').Metafile[]} metafiles */
function bundledFiles(metafiles) {
  return metafiles
    .flatMap(({ outputs }) => Object.values(outputs))
    .flatMap(({ inputs }) => Object.entries(inputs))
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .map(([path]) => path);
}

/** @param {string[]} paths */
function packagesOf(paths) {
  return [...new Set(paths.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []))];
}

/**
 * A package of WebAssembly does not carry the licences of the C libraries in it, so they are kept in `notices`.
 * @param {string} codec
 */
function codecNotice(codec) {
  return readFileSync(new URL(`notices/${codec}.txt`, import.meta.url), 'utf8');
}

/** @param {string} folder */
function notice(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
    .map((file) => readFileSync(join(folder, file), 'utf8').trim());
  if (texts.length === 0) {
    if (license !== 'MIT') throw new Error(`${name} is bundled but has no licence file`);
    // Such a package names its copyright holder in the header of its source.
    const main = readdirSync(folder, { recursive: true, encoding: 'utf8' }).find((file) =>
      /index\.js$/.test(file),
    );
    const header = main && /^\/\*[\s\S]*?\*\//.exec(readFileSync(join(folder, main), 'utf8'))?.[0];
    const isCredit = header && !header.startsWith('/* global');
    texts.push(isCredit ? header : `By ${author?.name ?? author ?? `the authors of ${name}`}.`);
    const ownLicense = readFileSync(new URL('../../LICENSE', import.meta.url), 'utf8');
    texts.push(ownLicense.slice(ownLicense.indexOf('Permission is hereby granted')).trim());
  }
  return `${name} ${version} (${license ?? 'see below'})\n\n${texts.join('\n\n')}\n`;
}

/**
 * The licences of all packages with code in the bundles.
 * @param {import('esbuild').Metafile[]} metafiles
 * @param {Record<string, string>} codecs The file that each codec was copied from.
 */
export function thirdPartyLicenses(metafiles, codecs) {
  const packages = packagesOf([...bundledFiles(metafiles), ...Object.values(codecs)]);
  const notices = [...[...new Set(packages.map(notice))].sort(), ...Object.keys(codecs).map(codecNotice)];
  return ['tacet includes code from these packages.\n', ...notices].join(`\n${'-'.repeat(80)}\n\n`);
}
