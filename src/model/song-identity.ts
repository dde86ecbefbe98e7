import { fold } from '../text/fold.ts';
import { hasTrackUri, isListed, ordinal, type Track } from './track.ts';

/**
 * What is kept about a song, so that it can be recognised later. It is a flat record of plain JSON values, and is
 * stored as user data: tags are kept as they were spelt, so that the rules can change while the format stays.
 */
export interface SongIdentity {
  readonly file: string;
  readonly title?: string | undefined;
  readonly artist?: string | undefined;
  readonly album?: string | undefined;
  readonly number?: string | undefined;
  readonly disc?: string | undefined;
  readonly date?: string | undefined;
  readonly duration?: number | undefined;
  /** The file's modification time, since 1970. */
  readonly modified?: number | undefined;
  /** The MusicBrainz ids of the recording, of this track of the release, and of the release. */
  readonly recordingId?: string | undefined;
  readonly releaseTrackId?: string | undefined;
  readonly albumId?: string | undefined;
}

export function identityOf(track: Track): SongIdentity {
  const { file, title, number, duration, modified, ids } = track;
  // A row of the catalogue would build `common` from all its columns.
  const valuesOf = (tag: keyof Track['common']): readonly string[] | undefined =>
    isListed(track) ? track.values(tag) : track.common[tag];
  return {
    file,
    title,
    artist: valuesOf('Artist')?.join(', '),
    album: valuesOf('Album')?.[0],
    number,
    disc: valuesOf('Disc')?.[0],
    date: valuesOf('Date')?.[0],
    duration,
    modified,
    recordingId: ids?.recordingId,
    releaseTrackId: ids?.releaseTrackId,
    albumId: valuesOf('MUSICBRAINZ_ALBUMID')?.[0],
  };
}

/** MPD's database file loses up to a millisecond of a duration each time that it is loaded. */
export const EQUAL_LENGTH_SECONDS = 0.005;
/** The silence that lossy encoders add is shorter than this. */
const PADDING_SECONDS = 0.15;
/** Two rips of one track can differ by the gap before the next. */
const GAP_SECONDS = 2;

/** What rippers write when they know nothing. */
const PLACEHOLDER = /^(?:(?:audio ?)?track[ _-]*\d*|unknown(?: artist| album| title)?|untitled|no title)$/i;

type Agreement = 'same' | 'different' | 'unknown';

/** How two identities agree, field by field. */
export interface Evidence {
  /** `similar`: one word has a typing mistake. */
  readonly title: Agreement | 'similar';
  readonly artist: Agreement;
  readonly album: Agreement;
  /** The track number, together with the disc if both have one. */
  readonly position: Agreement;
  readonly year: Agreement;
  readonly recordingId: Agreement;
  readonly releaseTrackId: Agreement;
  readonly albumId: Agreement;
  /** `equal` as after a retag, `close` as after re-encoding, `near` as for another rip. */
  readonly length: 'equal' | 'close' | 'near' | 'far' | 'unknown';
  /** The lengths are equal to the millisecond, which is seldom chance. Many songs are equal in whole seconds. */
  readonly isExactLength: boolean;
  readonly modified: 'same' | 'newer' | 'older' | 'unknown';
}

/** A text without case, accents and punctuation. A text of nothing but punctuation keeps it. */
export function normalized(text: string): string {
  return (
    fold(text)
      .replace(/['`]/g, '')
      .replace(/[\s\p{P}]+/gu, ' ')
      .trim() || text
  );
}

/** A tag in the form in which it is compared. Undefined if it names nothing. */
export function tagKey(text: string | undefined): string | undefined {
  return text && !PLACEHOLDER.test(text) ? normalized(text) : undefined;
}

/** The tracks of a cue sheet can inherit the ids of their one audio file, so theirs tell nothing. */
export function ownId(song: SongIdentity, id: 'recordingId' | 'releaseTrackId'): string | undefined {
  return song[id] && !hasTrackUri(song.file) ? song[id].toLowerCase() : undefined;
}

function compareValues<T>(a: T | undefined, b: T | undefined): Agreement {
  if (a === undefined || b === undefined) return 'unknown';
  return a === b ? 'same' : 'different';
}

function compareTexts(a: string | undefined, b: string | undefined): Agreement {
  if (!a || !b) return 'unknown';
  const isSame = a === b || normalized(a) === normalized(b);
  const placeholders = Number(PLACEHOLDER.test(a)) + Number(PLACEHOLDER.test(b));
  if (isSame) return placeholders > 0 ? 'unknown' : 'same';
  // "Track 1" may well become "Landfall", but not "Track 2".
  return placeholders === 1 ? 'unknown' : 'different';
}

/** Short words and numbers do not count, because "Part II" is no misspelling of "Part I". */
function differByTypo(a: string, b: string): boolean {
  const [ours, theirs] = [normalized(a).split(' '), normalized(b).split(' ')];
  const differing = ours.flatMap((word, index) =>
    word === theirs[index] ? [] : [word, theirs[index] ?? ''],
  );
  const [one = '', other = ''] = differing;
  if (ours.length !== theirs.length || differing.length !== 2) return false;
  if (differing.some((word) => word.length < 4 || /\d|^[ivxl]+$/.test(word))) return false;
  let at = 0;
  while (one[at] === other[at]) at++;
  const restAgrees = (skipOne: number, skipOther: number): boolean =>
    one.slice(at + skipOne) === other.slice(at + skipOther);
  const isSwap = one[at] === other[at + 1] && one[at + 1] === other[at] && restAgrees(2, 2);
  return isSwap || restAgrees(1, 1) || restAgrees(1, 0) || restAgrees(0, 1);
}

function compareLengths(a: number | undefined, b: number | undefined): Evidence['length'] {
  if (!a || !b) return 'unknown';
  const difference = Math.abs(a - b);
  if (difference <= EQUAL_LENGTH_SECONDS) return 'equal';
  if (difference <= PADDING_SECONDS) return 'close';
  return difference <= GAP_SECONDS ? 'near' : 'far';
}

function compareTimes(then: number | undefined, now: number | undefined): Evidence['modified'] {
  if (!then || !now) return 'unknown';
  return now === then ? 'same' : now > then ? 'newer' : 'older';
}

export function compareSongs(then: SongIdentity, now: SongIdentity): Evidence {
  const title = compareTexts(then.title, now.title);
  const length = compareLengths(then.duration, now.duration);
  const isOtherDisc = compareValues(ordinal(then.disc), ordinal(now.disc)) === 'different';
  return {
    title: title === 'different' && differByTypo(then.title ?? '', now.title ?? '') ? 'similar' : title,
    artist: compareTexts(then.artist, now.artist),
    album: compareTexts(then.album, now.album),
    position: isOtherDisc ? 'different' : compareValues(ordinal(then.number), ordinal(now.number)),
    year: compareValues(ordinal(then.date?.slice(0, 4)), ordinal(now.date?.slice(0, 4))),
    recordingId: compareValues(ownId(then, 'recordingId'), ownId(now, 'recordingId')),
    releaseTrackId: compareValues(ownId(then, 'releaseTrackId'), ownId(now, 'releaseTrackId')),
    albumId: compareTexts(then.albumId, now.albumId),
    length,
    isExactLength: length === 'equal' && !Number.isInteger(then.duration) && !Number.isInteger(now.duration),
    modified: compareTimes(then.modified, now.modified),
  };
}

/** The audio is not what it was, so only the tags can show that the song is. */
function isReencoding({ title, artist, album, position, recordingId, length, modified }: Evidence): boolean {
  if (title === 'different' || position === 'different') return false;
  if (artist === 'different' && album !== 'same') return false;
  const isSameSlot = album === 'same' && position === 'same';
  if (length === 'far' || recordingId === 'different')
    return isSameSlot && title === 'same' && artist !== 'different';
  if (title !== 'unknown' || isSameSlot) return true;
  // A file without tags: an encoder adds only padding, and writes a newer file.
  return length === 'close' && modified !== 'same' && modified !== 'older';
}

/** The length is equal or unknown, so the question is whether one song's tags could have become the other's. */
function isRetag(evidence: Evidence): boolean {
  const { title, artist, album, position, recordingId, length, isExactLength, modified } = evidence;
  const hasOtherOrigin = artist === 'different' && album === 'different';
  if (title === 'same' || title === 'similar')
    return isExactLength || position !== 'different' || !(hasOtherOrigin || recordingId === 'different');
  if (title === 'unknown') {
    if (modified === 'older') return position === 'same' || (isExactLength && position !== 'different');
    return isExactLength || position === 'same' || !(hasOtherOrigin || recordingId === 'different');
  }
  // With another title, only the track number tells a retag from another song of the same length.
  if (position !== 'same' || modified === 'older') return false;
  // Mending an encoding or a wrong lookup changes every name, but then the rest must fit beyond chance.
  if (hasOtherOrigin || recordingId === 'different') return isExactLength;
  return length === 'equal' || artist !== 'different' || album === 'same';
}

function isPossible(evidence: Evidence): boolean {
  const { title, recordingId, releaseTrackId, length } = evidence;
  // Ids settle it, unless they were copied to another song along with other tags.
  if (recordingId === 'same' || releaseTrackId === 'same')
    return title !== 'different' || (length !== 'near' && length !== 'far');
  return length === 'equal' || length === 'unknown' ? isRetag(evidence) : isReencoding(evidence);
}

/** What each field adds when it agrees, and takes away when it differs. The weights only rank rivals. */
const WEIGHTS = [
  ['releaseTrackId', 8],
  ['recordingId', 4],
  ['albumId', 4],
  ['title', 4],
  ['album', 4],
  ['position', 3],
  ['artist', 2],
  ['year', 1],
] as const;
const LENGTH_SCORES = { equal: 4, close: 2, near: 0, unknown: 0, far: -4 } as const;
const SAME_TIME_SCORE = 3;

/** A whole number that is higher the more alike two songs are. Undefined if they cannot be the same song. */
export function likeness(evidence: Evidence): number | undefined {
  if (!isPossible(evidence)) return undefined;
  let score = LENGTH_SCORES[evidence.length] + (evidence.modified === 'same' ? SAME_TIME_SCORE : 0);
  for (const [field, weight] of WEIGHTS) {
    if (evidence[field] === 'same') score += weight;
    else if (evidence[field] === 'different') score -= weight;
  }
  return score;
}

/** Whether the song that a path holds now is the one that it held. What is not known of either proves nothing. */
export function isSameSong(then: SongIdentity, now: SongIdentity): boolean {
  return likeness(compareSongs(then, now)) !== undefined;
}
