import * as v from 'valibot';
import manifest from '../../../package.json' with { type: 'json' };
import { ordinal, type Tags, type Track, tagText } from '../../model/track.ts';
import { readJson } from '../../system/json.ts';
import { clean } from '../../text/clean.ts';

export interface TrackMetadata {
  readonly artist_name: string;
  readonly track_name: string;
  readonly release_name?: string | undefined;
  readonly additional_info?: Readonly<Record<string, unknown>>;
}

/** A listen as ListenBrainz takes it, and as the spool keeps it. */
export interface Submission {
  readonly listened_at: number;
  readonly track_metadata: TrackMetadata;
}

/** These keep a listen within the 10,240 bytes that it may have. */
const LONGEST_NAME = 500;
const MOST_ARTISTS = 50;
const MBID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

function sendable(name: string): string {
  return [...clean(name).trim()].slice(0, LONGEST_NAME).join('');
}

/** One malformed id would have the listen refused. ID3v2.3 joins several with a slash. */
function wellFormed(values: readonly string[] = []): string[] {
  return values.flatMap((value) => value.toLowerCase().split(/[\s/;,]+/)).filter((id) => MBID.test(id));
}

/** Maloja reads only `duration`, which ListenBrainz takes as a positive whole number of seconds. */
function wholeSeconds(seconds: number): number | undefined {
  return seconds > 0 ? Math.max(1, Math.round(seconds)) : undefined;
}

/** Undefined for a song without an artist or a title. `tags` are all of the song's, which a track does not keep. */
export function metadataOf(track: Track, tags: Tags): TrackMetadata | undefined {
  const artist = sendable(tagText(track, 'Artist')) || sendable(tagText(track, 'AlbumArtist'));
  const title = sendable(track.title ?? '');
  if (!artist || !title) return undefined;
  const artistIds = wellFormed(tags.MUSICBRAINZ_ARTISTID).slice(0, MOST_ARTISTS);
  return {
    artist_name: artist,
    track_name: title,
    release_name: sendable(tagText(track, 'Album')) || undefined,
    additional_info: {
      duration: wholeSeconds(track.duration ?? 0),
      tracknumber: ordinal(track.number)?.toString(),
      recording_mbid: wellFormed(tags.MUSICBRAINZ_TRACKID)[0],
      track_mbid: wellFormed(tags.MUSICBRAINZ_RELEASETRACKID)[0],
      release_mbid: wellFormed(tags.MUSICBRAINZ_ALBUMID)[0],
      artist_mbids: artistIds.length > 0 ? artistIds : undefined,
      submission_client: manifest.name,
      submission_client_version: manifest.version,
    },
  };
}

const Spooled = v.looseObject({
  listened_at: v.pipe(v.number(), v.integer()),
  track_metadata: v.looseObject({ artist_name: v.string(), track_name: v.string() }),
});

/** tacet 0.2.0 spooled `duration_ms`. That field is replaced, because ListenBrainz refuses a listen with both. */
function withDurationInSeconds(listen: Submission): Submission {
  const { duration_ms, ...others } = listen.track_metadata.additional_info ?? {};
  if (typeof duration_ms !== 'number') return listen;
  const additional_info = { duration: wholeSeconds(duration_ms / 1000), ...others };
  return { ...listen, track_metadata: { ...listen.track_metadata, additional_info } };
}

/** Undefined if the file is missing or damaged. */
export async function readSubmission(path: string): Promise<Submission | undefined> {
  const listen = await readJson(path, Spooled);
  return listen && withDurationInSeconds(listen);
}
