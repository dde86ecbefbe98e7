// Usage: npm run dev [-- FLAGS]. Runs the demo from source, and starts it again whenever a file in src changes.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { ensureNpmPackages } from './npm-packages.mjs';
import { main, root } from './run.mjs';
import { ensureSystemPackages, FOR_PLAYING } from './system-packages.mjs';

const SOURCE = join(root, 'src');
const POLL_MS = 250;
/** A player that is stuck in a loop never gets to handle SIGTERM. */
const KILL_AFTER_MS = 3000;
/** Turns off the mouse, bracketed paste and the alternate screen, and turns wrapping and the cursor back on. */
const RESET_TERMINAL = '\x1b[?1006l\x1b[?1002l\x1b[m\x1b[r\x1b[?2004l\x1b[?7h\x1b[?25h\x1b[?1049l';
/** The exit status of a player that crashed. Any other means that the user quit, or gave a wrong flag. */
const CRASHED = 1;

const quitting = new AbortController();

/** Polling also sees an editor that saves by renaming, which the recursive `fs.watch` of Node 20 loses track of. */
function sourceStamp() {
  try {
    const files = readdirSync(SOURCE, { recursive: true }).filter((path) =>
      /(^|\/)\w[^/]*\.(tsx?|json)$/.test(path),
    );
    return files.map((path) => `${path} ${statSync(join(SOURCE, path)).mtimeMs}`).join('\n');
  } catch {
    // A file went while the folder was being read, which is a change too.
    return '';
  }
}

/** Resolves when the source differs from `stamp`, when the user quits, or when `isOver` says so. */
async function untilChange(stamp, isOver = () => false) {
  while (!quitting.signal.aborted && !isOver() && sourceStamp() === stamp) await delay(POLL_MS);
}

/** Prints syntax errors and broken imports now, even those in a module that the player would load only later. */
async function sourceCompiles() {
  const { build } = await import('esbuild');
  const options = { bundle: true, packages: 'external', platform: 'node', format: 'esm', write: false };
  const entryPoints = ['src/cli/main.ts', 'src/**/worker.ts'];
  return build({ ...options, entryPoints, absWorkingDir: root, outdir: 'dist', logLevel: 'error' }).then(
    () => true,
    () => false,
  );
}

/** Gives the terminal to the player until it ends or has to restart. Returns its exit status if it ended by itself. */
async function runPlayer(stamp) {
  const args = process.argv.slice(2);
  const isForNode = (arg) => arg.startsWith('--inspect');
  const node = [...args.filter(isForNode), '--enable-source-maps', '--import', import.meta.resolve('tsx')];
  const program = [join(SOURCE, 'cli/main.ts'), '--demo', ...args.filter((arg) => !isForNode(arg))];
  const stty = (setting) =>
    spawnSync('stty', [setting], { stdio: ['inherit', 'pipe', 'ignore'], encoding: 'utf8' });
  const modes = stty('-g').stdout?.trim();
  const player = spawn(process.execPath, [...node, ...program], {
    // npm moves to the project's root, but a path among the arguments is meant from where it was typed.
    cwd: process.env.INIT_CWD,
    env: { ...process.env, TSX_TSCONFIG_PATH: join(root, 'tsconfig.json') },
    stdio: 'inherit',
  });
  const exited = once(player, 'exit');
  const hasEnded = () => player.exitCode !== null || player.signalCode !== null;
  await untilChange(stamp, hasEnded);

  const endedByItself = hasEnded();
  player.kill('SIGTERM');
  const killer = setTimeout(() => player.kill('SIGKILL'), KILL_AFTER_MS);
  const [status, signal] = await exited;
  clearTimeout(killer);
  // The player restores the terminal itself, unless it dies without running its handlers. Its mpd goes either way.
  if (signal === 'SIGKILL' || signal === 'SIGABRT' || signal === 'SIGSEGV') {
    process.stdout.write(RESET_TERMINAL);
    if (modes) stty(modes);
  }
  if (!endedByItself) return undefined;
  return signal === 'SIGINT' ? 128 + constants.signals.SIGINT : (status ?? CRASHED);
}

/** Leaves an error on the screen until the next change. Only here does this process read the keyboard. */
async function waitForFix(stamp) {
  const { stdin } = process;
  const onKeys = (keys) => /[q\x03\x04]/.test(keys) && quitting.abort();
  stdin.setRawMode(true).on('data', onKeys).resume();
  console.error('Waiting for a change in src. Press q to quit.');
  await untilChange(stamp);
  stdin.off('data', onKeys).pause().setRawMode(false);
}

await main(async () => {
  if (!process.stdin.isTTY || !process.stdout.isTTY) throw new Error('`npm run dev` needs a terminal.');
  ensureNpmPackages();
  ensureSystemPackages(FOR_PLAYING);
  // Even from source, tags are written by the patched library that the build makes.
  if (!existsSync(join(root, 'dist/taglib')))
    await (await import('./build/taglib.mjs')).buildTaglib(join(root, 'dist'));

  let playerIsRunning = false;
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
    process.on(signal, () => {
      // The player gets Ctrl-C as well, and ignores it while an editor or a shell command has the terminal.
      if (signal === 'SIGINT' && playerIsRunning) return;
      process.exitCode = 128 + constants.signals[signal];
      quitting.abort();
    });

  while (!quitting.signal.aborted) {
    const stamp = sourceStamp();
    let status = CRASHED;
    if (await sourceCompiles()) {
      playerIsRunning = true;
      status = await runPlayer(stamp);
      playerIsRunning = false;
    }
    if (status === CRASHED) await waitForFix(stamp);
    else if (status !== undefined) process.exit(status);
    if (!quitting.signal.aborted) console.error('The source has changed. Starting again.');
  }
});
