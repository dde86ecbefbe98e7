import type { Entry } from '../../../model/entry.ts';
import type { SongItem } from '../../../model/items.ts';
import { isUnwritable, lists } from '../../../model/listing.ts';
import { canHoldName, nameToStore } from '../../../model/stations.ts';
import { isStream } from '../../../model/track.ts';
import { Filter } from '../../../mpd/index.ts';
import { count } from '../../../text/wording.ts';
import { isOverflow } from '../../errors.ts';
import type { Endpoint } from '../endpoint.ts';
import { isUnreadHeader, playlistLines } from './reading.ts';

/** What MPD's commands would lose of a playlist, as far as they show it. */
export interface Survey {
  /** Once removed, these cannot be added again as they were. */
  readonly irreplaceable: ReadonlySet<Entry>;
  /** Streams whose URL may hold a password that MPD does not show. */
  readonly opaque: ReadonlySet<Entry>;
  /** What any edit but an append drops or alters. */
  readonly rewriteLosses: readonly string[];
}

export const NOTHING_TO_LOSE: Survey = { irreplaceable: new Set(), opaque: new Set(), rewriteLosses: [] };

/** `entries` are those that stay. */
function nameLosses(entries: readonly Entry[]): string[] {
  const named = entries.filter(
    ({ line, track }) => line?.name && (!isStream(track.file) || nameToStore({ kind: 'song', track, line })),
  );
  const stations = named.filter(({ track }) => canHoldName(track.file)).length;
  return [
    ...(stations > 0
      ? [`the names of ${count(stations, 'station')} move from #EXTINF into the URL, as URL#Name`]
      : []),
    ...(named.length > stations
      ? [`MPD drops the #EXTINF titles of ${count(named.length - stations, 'song')}`]
      : []),
  ];
}

async function surveyStreams(
  { client, mpd }: Endpoint,
  name: string,
  streams: readonly Entry[],
): Promise<[irreplaceable: Entry[], opaque: Entry[]]> {
  if (streams.length === 0) return [[], []];
  const canSearch = client.supports('searchplaylist');
  const [schemes, found] = await Promise.all([
    mpd.urlHandlers(),
    // The search sees the whole URL, though its answer leaves the password out.
    canSearch ? mpd.with({ tags: [] }).searchPlaylist(name, Filter.contains('file', '@')) : [],
  ]);
  const secret = new Set(found.map(({ file }) => file).filter((file) => !file.includes('@')));
  const isKnown = (url: string): boolean => schemes.some((scheme) => url.toLowerCase().startsWith(scheme));
  return [
    streams.filter(({ track }) => secret.has(track.file) || !isKnown(track.file)),
    canSearch ? [] : [...streams],
  ];
}

/** Undefined if the playlist no longer holds these entries. */
export async function survey(
  server: Endpoint,
  name: string,
  entries: readonly Entry[],
): Promise<Survey | undefined> {
  let lines: SongItem[];
  try {
    lines = await playlistLines({ ...server, mpd: server.mpd.with({ tags: ['Name'] }) }, name);
  } catch (error) {
    if (!isOverflow(error, server.client)) throw error;
    const unknown = 'the playlist is too long for MPD to tell of its titles and missing songs';
    return { ...NOTHING_TO_LOSE, rewriteLosses: [unknown] };
  }
  const songs = lines.filter(({ track }) => !isUnreadHeader(track.file));
  if (
    !lists(
      songs.map(({ track }) => track.file),
      entries,
    )
  )
    return undefined;
  entries.forEach((entry, index) => {
    const { track, missing } = songs[index] as SongItem;
    entry.missing = missing;
    // A station's name is remembered until it has been written into its URL.
    const name = track.common.Name?.[0] ?? (canHoldName(track.file) ? entry.line?.name : undefined);
    entry.line = Object.assign(entry.line ?? {}, { name });
  });
  const [unplayable, opaque] = await surveyStreams(
    server,
    name,
    entries.filter(({ track }) => isStream(track.file)),
  );
  return {
    irreplaceable: new Set([
      ...entries.filter((entry) => entry.missing || isUnwritable(entry)),
      ...unplayable,
    ]),
    opaque: new Set(opaque),
    rewriteLosses: [
      ...nameLosses(entries),
      ...(songs.length < lines.length
        ? ['MPD drops any #EXTINF names, which it cannot read in this file']
        : []),
    ],
  };
}
