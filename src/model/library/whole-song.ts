import { type MpdCommands, MpdServerError } from '../../mpd/index.ts';
import type { Entry } from '../entry.ts';
import type { PlayRange } from '../items.ts';
import { hasTrackUri, isStream } from '../track.ts';
import { cueTrackFinder, sameTags } from './cue.ts';

/** All of a song: a file, or the `span` of one that a cue track takes up. */
export interface Whole {
  readonly span: PlayRange | undefined;
  readonly duration: number | undefined;
}

/** Of a track whose sheet cannot be found, all that is known is how it was first seen. */
const firstSeen = new WeakMap<Entry, Whole>();

/** Finds all of a song that may play only in part now. */
export function wholeFinder(mpd: MpdCommands): (entry: Entry) => Promise<Whole> {
  const findTrack = cueTrackFinder(mpd);
  return async (entry) => {
    const { track, range } = entry;
    // Until it is read again, a song whose range was just taken away has the length of that part.
    if (!range && !entry.stale && !hasTrackUri(track.file))
      return { span: undefined, duration: track.duration };
    const known = (await findTrack({ track, range })) ?? firstSeen.get(entry);
    if (known) return known;
    const listing = isStream(track.file)
      ? undefined
      : await mpd
          .lsInfo(track.file)
          .catch((error) => (error instanceof MpdServerError ? undefined : Promise.reject(error)));
    const file = listing?.songs[0];
    if (!file || sameTags(track, file)) return { span: undefined, duration: file?.duration };
    const whole = { span: range, duration: track.duration };
    firstSeen.set(entry, whole);
    return whole;
  };
}

/** The range that MPD needs, which counts from the start of the file, for a part of a song. */
export function rangeWithin({ span, duration }: Whole, part: PlayRange | undefined): PlayRange | undefined {
  if (!part) return span;
  const offset = span?.start ?? 0;
  const toEnd = part.end === undefined || part.end >= (duration ?? Number.POSITIVE_INFINITY);
  const end = toEnd ? span?.end : offset + (part.end ?? 0);
  const start = offset + part.start;
  if (end !== undefined) return { start, end };
  return start > 0 ? { start } : undefined;
}
