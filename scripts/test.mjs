import { ensureNpmPackages } from './npm-packages.mjs';
import { build, handOver, main, root } from './run.mjs';
import { ensureSystemPackages, FOR_TESTING } from './system-packages.mjs';

await main(() => {
  ensureNpmPackages();
  ensureSystemPackages(FOR_TESTING);
  build();
  handOver(['node_modules/vitest/vitest.mjs', 'run', ...process.argv.slice(2)], root);
});
