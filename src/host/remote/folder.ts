import { lstatSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { fitsSocketAddress } from '../../system/paths.ts';
import { isAlive } from '../../system/processes.ts';

/** Linux has no longer one. */
export const HIGHEST_PID = 4_194_304;

export function socketOf(folder: string, pid: number): string {
  return join(folder, `${pid}.sock`);
}

/** Where the players' sockets may be, the best place first. */
export function possibleFolders({ XDG_RUNTIME_DIR, TMPDIR }: NodeJS.ProcessEnv): string[] {
  const own = `tacet-${process.getuid?.()}`;
  const temporary = [TMPDIR, '/tmp'].map((base) => base && join(base, own));
  const isUsable = (folder: string | undefined): folder is string =>
    folder !== undefined && isAbsolute(folder) && fitsSocketAddress(socketOf(folder, HIGHEST_PID));
  return [XDG_RUNTIME_DIR && join(XDG_RUNTIME_DIR, 'tacet'), temporary.find(isUsable)].filter(isUsable);
}

/** Anyone may have put something of that name into /tmp, a link included. */
function whyUnfit(folder: string): string | undefined {
  try {
    mkdirSync(folder, { mode: 0o700 });
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== 'EEXIST') return `${folder} cannot be made (${code})`;
  }
  const found = lstatSync(folder);
  const isPrivate = found.isDirectory() && found.uid === process.getuid?.() && (found.mode & 0o077) === 0;
  return isPrivate ? undefined : `${folder} is not a folder that only you can open`;
}

/** Makes it if need be. A player and `tacet remote` choose alike, so the second can tell why the first has none. */
export function socketFolder(env: NodeJS.ProcessEnv): string {
  const problems: string[] = [];
  for (const folder of possibleFolders(env)) {
    const problem = whyUnfit(folder);
    if (problem === undefined) return folder;
    problems.push(problem);
  }
  throw new Error(`Players have no safe place for their sockets: ${problems.join('; ')}`);
}

/** The processes that have a socket there. The sockets that killed players have left are removed. */
export function sweepSockets(folder: string): number[] {
  const alive: number[] = [];
  for (const name of readdirSync(folder)) {
    if (!/^[1-9]\d{0,6}\.sock$/.test(name)) continue;
    const pid = Number.parseInt(name, 10);
    if (isAlive(pid)) alive.push(pid);
    else rmSync(join(folder, name), { force: true });
  }
  return alive.sort((a, b) => a - b);
}
