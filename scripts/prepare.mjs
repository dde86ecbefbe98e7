import { ensureNpmPackages } from './npm-packages.mjs';
import { build, main } from './run.mjs';

// `npm pack` in a fresh clone and a global install from git both get here without the packages.
await main(() => {
  ensureNpmPackages();
  build();
});
