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

  const { tsImport } = await import('tsx/esm/api');
  const { configDirectory } = await tsImport('../src/server/xdg.ts', import.meta.url);
  const { runningLocal } = await tsImport('../src/server/local.ts', import.meta.url);
  const sockets = [
    await runningLocal(env),
    env.XDG_RUNTIME_DIR && join(env.XDG_RUNTIME_DIR, 'mpd/socket'),
    '/run/mpd/socket',
  ];
  const addresses = [...sockets.filter(Boolean).map((path) => ({ path })), { host: 'localhost', port: 6600 }];
  const demo = await wantsDemo({
    args,
    env,
    configFile: join(configDirectory(env), 'config.toml'),
    addresses,
  });

  // npm moves to the project's root, but a path among the arguments is meant from where it was typed.
  handOver([join(root, 'dist/tacet.js'), ...(demo ? ['--demo'] : []), ...args], env.INIT_CWD);
});
