import type { FilterTag, MpdClient, MpdCommands } from '../../mpd/index.ts';

/** An MPD, with the version that decides which form of a command it takes. */
export interface Endpoint {
  readonly client: Pick<MpdClient, 'atLeast' | 'supports' | 'state' | 'version'>;
  readonly mpd: MpdCommands;
}

const TAGS_SINCE: Readonly<Record<string, readonly FilterTag[]>> = {
  '0.22': ['Conductor', 'Grouping', 'Work'],
  '0.23': ['ComposerSort', 'Ensemble', 'Location', 'Movement', 'MovementNumber'],
  '0.24': ['Mood', 'MUSICBRAINZ_RELEASEGROUPID', 'ShowMovement', 'TitleSort'],
};

/** MPD refuses any request that names a tag newer than itself. None of its songs has such a tag. */
export function knowsTag({ client }: Endpoint, tag: FilterTag): boolean {
  return Object.entries(TAGS_SINCE).every(
    ([version, tags]) => !tags.includes(tag) || client.atLeast(version),
  );
}
