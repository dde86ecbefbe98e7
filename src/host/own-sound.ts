import { join } from 'node:path';

/** The fifo of an mpd of our own. */
export interface OwnSound {
  readonly source: string;
  readonly format: string;
  /** Given where speakers that fail should be reported. */
  readonly logFile?: string;
}

export function ownSound(directory: string, rate = 44_100): OwnSound {
  return { source: join(directory, 'sound'), format: `${rate}:16:2` };
}

/** It has no mixer, so the picture does not shrink with the volume. */
export function fifoOutput({ source, format }: OwnSound): Record<string, string> {
  return { type: 'fifo', name: 'Visualiser', path: source, format };
}
