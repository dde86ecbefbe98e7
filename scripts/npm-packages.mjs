import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { announcedStep, root } from './run.mjs';

/** Whether node_modules lacks something that the lock file lists, or has another version of it. */
export function packagesAreStale(project) {
  const read = (file) => JSON.parse(readFileSync(join(project, file), 'utf8'));
  return Object.entries(read('package-lock.json').packages).some(([folder, { version, optional }]) => {
    if (folder === '') return false;
    const manifest = join(folder, 'package.json');
    // Optional packages are the binaries for other platforms.
    return existsSync(join(project, manifest)) ? read(manifest).version !== version : !optional;
  });
}

export function ensureNpmPackages() {
  if (!packagesAreStale(root)) return;
  // The flags override what an outer npm passes down, such as --global, --dry-run or NODE_ENV=production.
  const here = ['--global=false', '--dry-run=false', '--include=dev'];
  announcedStep(['npm', 'ci', ...here, '--ignore-scripts', '--no-audit', '--no-fund']);
}
