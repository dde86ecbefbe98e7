import type { Backend } from '../../backend/backend.ts';
import type { Entry } from '../../model/entry.ts';
import { type MpdCommands, MpdConnectionError, type SongId } from '../../mpd/index.ts';
import type { Mirror } from './mirror.ts';

/** What a delivery works with. */
export interface DeliveryContext {
  readonly mpd: MpdCommands;
  /** Ends with the connection. */
  readonly signal: AbortSignal;
  readonly backend: Backend;
  readonly mirror: Mirror;
  playing(): Entry | undefined;
  /** Updates the mirror; what has left it and is not in `ours` was removed by someone else. */
  catchUp(ours: readonly Entry[]): Promise<void>;
  /** Runs before songs are deleted, so that all that undo needs is known. */
  beforeLosing(entries: readonly Entry[]): Promise<void>;
  onTarget(): void;
  onProgress(done: number, total: number): void;
}

export function idOf(entry: Entry): SongId {
  if (entry.id === undefined) throw new MpdConnectionError('The connection was lost');
  return entry.id;
}
