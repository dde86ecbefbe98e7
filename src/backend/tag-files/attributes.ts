import { spawnSync } from 'node:child_process';
import {
  accessSync,
  constants,
  fchmodSync,
  fchownSync,
  fstatSync,
  futimesSync,
  type Stats,
  statSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { Skip } from '../../model/tags/skip.ts';
import { nameToBytes } from '../../mpd/index.ts';

/** FAT counts time in steps of this many seconds. */
const TIME_STEP = 2;
const CLOCK_SKEW_SECONDS = 3600;

/** Root, too, leaves alone what was made read-only. */
export function requireWritable(path: string, { nlink }: Stats): void {
  if (nlink > 1) throw new Skip('it has hard links, which a new file would break');
  for (const [what, place] of [
    ['folder', dirname(path)],
    ['file', path],
  ] as const) {
    if ((statSync(nameToBytes(place)).mode & 0o222) === 0) throw new Skip(`the ${what} is read-only`, true);
    accessSync(nameToBytes(place), constants.W_OK);
  }
}

/**
 * Node cannot read access lists or extended attributes, so GNU `cp` copies them, or else the tools of the `attr`
 * package. False if neither could, as with only busybox or on another system than Linux.
 */
function copyExtended(original: number, copy: number): boolean {
  if (process.platform !== 'linux') return false;
  const run = (program: string, args: string[], input = ''): string | undefined => {
    const { status, stdout } = spawnSync(program, args, {
      stdio: ['pipe', 'pipe', 'ignore', original, copy],
      input,
      encoding: 'latin1',
    });
    return status === 0 ? stdout : undefined;
  };
  if (run('cp', ['--attributes-only', '--preserve=mode,xattr', '/dev/fd/3', '/dev/fd/4']) !== undefined)
    return true;
  const dump = run('getfattr', ['--absolute-names', '--dump', '--match=-', '--encoding=hex', '/dev/fd/3']);
  if (!dump) return dump === '';
  return run('setfattr', ['--restore=-'], dump.replace('/dev/fd/3', '/dev/fd/4')) !== undefined;
}

/**
 * Gives the copy the original's owner and rights, and a time that MPD, which counts whole seconds, sees as another.
 * False if the original may have extended attributes that the copy lacks.
 */
export function takeAttributes(original: number, copy: number): boolean {
  const [old, fresh] = [fstatSync(original), fstatSync(copy)];
  const [now, then] = [Date.now() / 1000, Math.floor(old.mtimeMs / 1000)];
  futimesSync(copy, now, then > now + CLOCK_SKEW_SECONDS ? now : Math.max(now, then + TIME_STEP));
  try {
    if (fresh.uid !== old.uid || fresh.gid !== old.gid) fchownSync(copy, old.uid, old.gid);
  } catch {
    throw new Skip('its owner or group could not be kept', true);
  }
  const isComplete = copyExtended(original, copy);
  if (fstatSync(copy).mode !== old.mode) fchmodSync(copy, old.mode & 0o7777);
  return isComplete;
}
