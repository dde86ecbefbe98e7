import { existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ensureNpmPackages } from './npm-packages.mjs';
import { build, main, root } from './run.mjs';

/**
 * For a global install from git, npm runs a second npm in a temporary clone. That one inherits --global and
 * replaces the destination with a link to the clone, so the package would be deleted along with the clone.
 */
function restoreGlobalDestination(env) {
  const isSecondNpm = env._PACOTE_NO_PREPARE_ !== undefined;
  if (isSecondNpm || !env.npm_config_global_prefix || !basename(root).startsWith('git-clone')) return;
  const destination = join(env.npm_config_global_prefix, 'lib/node_modules', env.npm_package_name);
  if (!existsSync(destination) || realpathSync(destination) !== realpathSync(root)) return;
  unlinkSync(destination);
  mkdirSync(destination);
}

await main(() => {
  // `npm pack` in a fresh clone and a global install from git both get here without the packages.
  ensureNpmPackages();
  build();
  restoreGlobalDestination(process.env);
});
