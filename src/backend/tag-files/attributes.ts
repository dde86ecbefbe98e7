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

/** Node cannot read access lists or extended attributes. Where `cp` cannot either, they are not kept. */
function copyExtended(original: number, copy: number): void {
  if (process.platform !== 'linux') return;
  spawnSync('cp', ['--attributes-only', '--preserve=mode,xattr', '/dev/fd/3', '/dev/fd/4'], {
    stdio: ['ignore', 'ignore', 'ignore', original, copy],
  });
}

/** Gives the copy the original's owner and rights, and a time that MPD, which counts whole seconds, sees as another. */
export function takeAttributes(original: number, copy: number): void {
  const [old, fresh] = [fstatSync(original), fstatSync(copy)];
  const [now, then] = [Date.now() / 1000, Math.floor(old.mtimeMs / 1000)];
  futimesSync(copy, now, then > now + CLOCK_SKEW_SECONDS ? now : Math.max(now, then + TIME_STEP));
  try {
    if (fresh.uid !== old.uid || fresh.gid !== old.gid) fchownSync(copy, old.uid, old.gid);
  } catch {
    throw new Skip('its owner or group could not be kept', true);
  }
  copyExtended(original, copy);
  if (fstatSync(copy).mode !== old.mode) fchmodSync(copy, old.mode & 0o7777);
}
