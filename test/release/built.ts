import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { onTestFinished } from 'vitest';
import { type MpdOptions, startMpd } from '../support/mpd-server.ts';
import { BUILT_PROGRAM } from '../support/pty.ts';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export const read = (path: string) => readFileSync(join(ROOT, path), 'utf8');

export const ENTRY_POINTS: Record<string, string | { types: string; default: string }> = JSON.parse(
  read('package.json'),
).exports;

/** Loads an entry point, such as `./mpd`, from the file that the package names for it. */
export function importBuilt(entry: string) {
  const target = ENTRY_POINTS[entry];
  return import(pathToFileURL(join(ROOT, typeof target === 'string' ? target : target.default)).href);
}

/** What the built program prints. Rejects, with `stderr`, if it fails. */
export async function tacet(env: NodeJS.ProcessEnv, ...args: string[]) {
  return (await promisify(execFile)(process.execPath, [BUILT_PROGRAM, ...args], { env })).stdout;
}

export async function serverWith(options: MpdOptions) {
  const server = await startMpd(options);
  onTestFinished(() => server.stop());
  return server;
}

/** The first group of each match. */
export const captures = (text: string, pattern: RegExp) =>
  Array.from(text.matchAll(pattern), ([, found]) => found);
