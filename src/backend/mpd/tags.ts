import type { FilterTag } from '../../mpd/index.ts';
import type { Endpoint } from './endpoint.ts';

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
