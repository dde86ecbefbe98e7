import { join } from 'node:path';
import { wantsDemo } from './demo-choice.mjs';
import { ensureNpmPackages } from './npm-packages.mjs';
import { build, handOver, main, root } from './run.mjs';
import { ensureSystemPackages, FOR_PLAYING } from './system-packages.mjs';

await main(async () => {
  const { env } = process;
  const args = process.argv.slice(2);
  ensureNpmPackages();
  try {
    ensureSystemPackages(FOR_PLAYING);
  } catch (error) {
    // A server on another machine needs no mpd here.
    console.error(error.message);
  }
  build();

  (await import('tsx/esm/api')).register();
  const { resolveAddresses } = await import('../src/mpd/index.ts');
  const { runningLocal } = await import('../src/host/local.ts');
  const { configDirectory } = await import('../src/system/paths.ts');
  const { addresses } = resolveAddresses({}, { XDG_RUNTIME_DIR: env.XDG_RUNTIME_DIR });
  const local = runningLocal(env);
  if (local) addresses.push({ path: local.socket });
  const demo = await wantsDemo({
    args,
    env,
    configFile: join(configDirectory(env), 'config.toml'),
    addresses,
  });

  // npm moves to the project's root, but a path among the arguments is meant from where it was typed.
  handOver([join(root, 'dist/tacet.js'), ...(demo ? ['--demo'] : []), ...args], env.INIT_CWD);
});
