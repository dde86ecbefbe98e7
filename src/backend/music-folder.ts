import { stat } from 'node:fs/promises';
import { relative, resolve } from 'node:path';

/** The path of `name` in a folder; undefined if there is no folder, or the name leads out of it. */
export function inside(folder: string | undefined, name: string): string | undefined {
  if (!folder) return undefined;
  const path = resolve(folder, name);
  return /^\.\.(?:\/|$)/.test(relative(folder, path)) ? undefined : path;
}

/** Opening a pipe would wait for ever. */
export async function isFile(path: string): Promise<boolean> {
  return (await stat(path).catch(() => undefined))?.isFile() ?? false;
}
