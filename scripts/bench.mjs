import { ensureNpmPackages } from './npm-packages.mjs';
import { build, handOver, main, root } from './run.mjs';
import { ensureSystemPackages, FOR_BENCHMARKS } from './system-packages.mjs';

await main(() => {
  ensureNpmPackages();
  ensureSystemPackages(FOR_BENCHMARKS);
  build();
  handOver(['--import', 'tsx', 'bench/clients.ts', ...process.argv.slice(2)], root);
});
