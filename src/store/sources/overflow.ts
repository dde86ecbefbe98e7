import { type MpdClient, MpdConnectionError } from '../../mpd/index.ts';

/** MPD drops the side connection whose reply outgrows its buffer; the main one stays up. */
export function isOverflow(error: unknown, client: Pick<MpdClient, 'state'>): boolean {
  return error instanceof MpdConnectionError && client.state === 'connected';
}
