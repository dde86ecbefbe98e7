import type { MpdClient, MpdCommands } from '../../mpd/index.ts';

/** An MPD, with the version that decides which form of a command it takes. */
export interface Endpoint {
  readonly client: Pick<MpdClient, 'atLeast' | 'supports' | 'state' | 'version'>;
  readonly mpd: MpdCommands;
}
