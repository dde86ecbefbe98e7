import type { MpdClient } from '../mpd/index.ts';

const OLDEST_MPD = '0.21';

type Greeted = Pick<MpdClient, 'atLeast' | 'supports' | 'version'>;

/** Mopidy greets as MPD 0.19, but lacks a command that the real one has. */
export function isMopidy(client: Greeted): boolean {
  return client.atLeast('0.19') && !client.atLeast('0.20') && !client.supports('readcomments');
}

/** Why the server that has answered cannot be used, if it cannot. */
export function whyTooOld(client: Greeted): string | undefined {
  if (client.atLeast(OLDEST_MPD) || isMopidy(client)) return undefined;
  return `MPD ${client.version} is too old: tacet needs ${OLDEST_MPD} or later`;
}
