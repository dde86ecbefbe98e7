import { digits } from '../../text/wording.ts';
import { baseName } from '../track.ts';

/** Why one file is left as it is. The others go on. */
export class Skip extends Error {
  /** The cause may go away, as a full disk may. */
  readonly mayPass: boolean;

  constructor(reason: string, mayPass = false) {
    super(reason);
    this.mayPass = mayPass;
  }
}

export interface Skipped {
  readonly file: string;
  readonly reason: string;
  readonly mayPass?: boolean;
}

const SYSTEM_REASONS: Readonly<Record<string, string>> = {
  // Its drive may come back. Once MPD has dropped the song too, an undo goes on without it.
  ENOENT: 'it is in the library, but not in the music folder',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the copy would be too large a file',
  EROFS: 'the disk is read-only',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
};

export function skipFor(error: unknown): Skip {
  if (error instanceof Skip) return error;
  const { code = '', message, syscall } = error as NodeJS.ErrnoException;
  return syscall
    ? new Skip(SYSTEM_REASONS[code] ?? message, true)
    : new Skip(`it cannot be tagged (${message})`);
}

export function skipped(file: string, error: unknown): Skipped {
  const { message, mayPass } = skipFor(error);
  return { file, reason: message, mayPass };
}

export const NOT_DESCRIBED = 'it is not the song that MPD has under that name';

const NAMED_PER_REASON = 2;

/** "skipped 3 (a.m4a: it is fragmented; b.mp3, c.mp3: the file is read-only)" */
export function describeSkipped(skips: readonly Skipped[]): string {
  const reasons = [...new Set(skips.map(({ reason }) => reason))].map((reason) => {
    const files = skips.filter((skip) => skip.reason === reason);
    const names = files.slice(0, NAMED_PER_REASON).map(({ file }) => baseName(file));
    const more = files.length > names.length ? ` and ${digits(files.length - names.length)} more` : '';
    return `${names.join(', ')}${more}: ${reason}`;
  });
  return `skipped ${skips.length > 1 ? `${digits(skips.length)} (${reasons.join('; ')})` : reasons.join()}`;
}
