import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** @param {import('esbuild').Metafile[]} metafiles */
function bundledPackages(metafiles) {
  const folders = metafiles
    .flatMap(({ outputs }) => Object.values(outputs))
    .flatMap(({ inputs }) => Object.entries(inputs))
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .flatMap(([path]) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  return [...new Set(folders)];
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
    texts.push(header ?? `By ${author?.name ?? author ?? `the authors of ${name}`}.`);
    const ownLicense = readFileSync(new URL('../../LICENSE', import.meta.url), 'utf8');
    texts.push(ownLicense.slice(ownLicense.indexOf('Permission is hereby granted')).trim());
  }
  return `${name} ${version} (${license ?? 'see below'})\n\n${texts.join('\n\n')}\n`;
}

/**
 * The licences of all packages with code in the bundles.
 * @param {import('esbuild').Metafile[]} metafiles
 */
export function thirdPartyLicenses(metafiles) {
  const notices = [...new Set(bundledPackages(metafiles).map(notice))].sort();
  return ['tacet includes code from these packages.\n', ...notices].join(`\n${'-'.repeat(80)}\n\n`);
}
