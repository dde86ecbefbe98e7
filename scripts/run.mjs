import { spawn, spawnSync } from 'node:child_process';
import { constants } from 'node:os';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** Runs one step of setting up. Its output goes to stderr, so that stdout is the player's alone. */
export function step([command, ...args]) {
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: ['inherit', 2, 2] });
  if (status !== 0)
    throw new Error(`\`${[command, ...args].join(' ')}\` failed${error ? `: ${error.message}` : '.'}`);
}

export function announcedStep(command) {
  console.error(`+ ${command.join(' ')}`);
  step(command);
}

export function build() {
  step([process.execPath, 'scripts/build.mjs']);
}

/** Gives the terminal to a Node program, and ends as it does. */
export function handOver(args, cwd) {
  const child = spawn(process.execPath, args, { cwd, stdio: 'inherit' });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => child.kill(signal));
  child.on('exit', (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));
}

/** A failed step has printed its own details; a stack trace would bury them. */
export async function main(work) {
  try {
    await work();
  } catch (error) {
    console.error(error.message);
    process.exitCode = 1;
  }
}
