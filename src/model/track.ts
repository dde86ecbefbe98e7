import { unescape as percentDecoded } from 'node:querystring';
import { type Song, TAG_NAMES, type TagName } from '../mpd/index.ts';

export type Tags = Readonly<Partial<Record<TagName, readonly string[]>>>;

/** The MusicBrainz ids that differ from song to song. */
export interface SongIds {
  /** Names the recording, which can be on many albums. */
  readonly recordingId: string | undefined;
  /** Names one track of one release. */
  readonly releaseTrackId: string | undefined;
}

/** A song in compact form: the tags that its album's songs have in common are stored once. */
export interface Track {
  readonly file: string;
  readonly title: string | undefined;
  readonly number: string | undefined;
  readonly duration: number | undefined;
  readonly common: Tags;
  /** When it came into the library, else when its file last changed, in seconds since 1970. */
  readonly added?: number | undefined;
  /** When its file last changed, in seconds since 1970. */
  readonly modified?: number | undefined;
  /** Only rows of the catalogue and songs that were read with all their tags have these. */
  readonly ids?: SongIds | undefined;
}

/** A track that reads its tags from a row of the catalogue. */
export interface ListedTrack extends Track {
  /** Whether the folded text that a filter reads has a match, which must lie within a line. */
  holds(pattern: RegExp, inTitleOnly: boolean): boolean;
  /** Quicker than through `common`, and equal values are the same array. */
  values(name: TagName): readonly string[] | undefined;
  /** Quicker than looking up `file`. */
  valueIn(byFile: ReadonlyMap<string, number>): number | undefined;
}

export function isListed(track: Track): track is ListedTrack {
  return 'holds' in track;
}

/** Stands in for a song whose tags have not arrived. */
export const UNLOADED: Track = bareTrack('');

/** Identifiers and comments differ on every song and would double the size of a listing. */
export const KEPT_TAGS: TagName[] = TAG_NAMES.filter(
  (name) => name === 'MUSICBRAINZ_ALBUMID' || !(name.startsWith('MUSICBRAINZ') || name === 'Comment'),
);

/** The tags behind `SongIds`. MusicBrainz's "track id" is that of the recording. */
export const ID_TAGS = ['MUSICBRAINZ_TRACKID', 'MUSICBRAINZ_RELEASETRACKID'] as const;
export type IdTag = (typeof ID_TAGS)[number];

/** The catalogue is read once and cached, so it can afford the ids that listings leave out. */
export const CATALOGUE_TAGS: readonly TagName[] = [...KEPT_TAGS, ...ID_TAGS];

/** Who else has a hand in a piece, and what it is part of. */
export const CREDIT_TAGS: readonly TagName[] = [
  'Composer',
  'Conductor',
  'Performer',
  'Ensemble',
  'Work',
  'Movement',
];

/** What a filter looks at, besides the title. */
export const FILTERED_TAGS: readonly TagName[] = [
  'Artist',
  'AlbumArtist',
  'Album',
  'Name',
  'Date',
  'Genre',
  ...CREDIT_TAGS,
];

const COMMON_TAGS = new Set<string>(KEPT_TAGS.filter((name) => name !== 'Title' && name !== 'Track'));
const MOST_INTERNED = 30_000;
const interned = new Map<string, Tags>();

/** A string cut from a reply keeps the whole reply alive; this copy does not. */
export function detach(text: string): string {
  return JSON.parse(/["\\\0-\x1f]/.test(text) ? JSON.stringify(text) : `"${text}"`);
}

/** Neighbours in a listing mostly belong to one album, and comparing is much quicker than building a key. */
let latest: Tags = {};

function sharesCommon(tags: Tags, common: Tags): boolean {
  let unmatched = 0;
  for (const name in common) {
    const ours = common[name as TagName] as readonly string[];
    const theirs = tags[name as TagName];
    if (theirs?.length !== ours.length) return false;
    for (let index = 0; index < ours.length; index++) if (ours[index] !== theirs[index]) return false;
    unmatched--;
  }
  for (const name in tags) if (COMMON_TAGS.has(name)) unmatched++;
  return unmatched === 0;
}

function internCommon(tags: Tags): Tags {
  const common: Record<string, readonly string[] | undefined> = {};
  for (const name in tags) if (COMMON_TAGS.has(name)) common[name] = tags[name as TagName];
  const key = JSON.stringify(common);
  const known = interned.get(key);
  if (known) return known;
  if (interned.size >= MOST_INTERNED) interned.clear();
  const fresh: Tags = JSON.parse(key);
  interned.set(key, fresh);
  return fresh;
}

function idsIn({
  MUSICBRAINZ_TRACKID: recording,
  MUSICBRAINZ_RELEASETRACKID: track,
}: Tags): SongIds | undefined {
  if (!recording && !track) return undefined;
  return {
    recordingId: recording?.[0] && detach(recording[0]),
    releaseTrackId: track?.[0] && detach(track[0]),
  };
}

export function toTrack({ file, tags, duration, added, lastModified }: Song): Track {
  const since = added ?? lastModified;
  if (!sharesCommon(tags, latest)) latest = internCommon(tags);
  return {
    file: detach(file),
    title: tags.Title && detach(tags.Title.join(' / ')),
    number: tags.Track?.[0],
    duration: duration || undefined,
    common: latest,
    added: since && Math.floor(since.getTime() / 1000),
    modified: lastModified && Math.floor(lastModified.getTime() / 1000),
    ids: idsIn(tags),
  };
}

export function withFile(
  { title, number, duration, common, added, modified, ids }: Track,
  file: string,
): Track {
  return { file, title, number, duration, common, added, modified, ids };
}

export function isTrackOf({ file, title, number, duration, common }: Track, song: Song): boolean {
  const { Title, Track } = song.tags;
  const isSameSong = file === song.file && duration === song.duration;
  return (
    isSameSong && title === Title?.join(' / ') && number === Track?.[0] && sharesCommon(song.tags, common)
  );
}

export function bareTrack(file: string): Track {
  return { file, title: undefined, number: undefined, duration: undefined, common: {} };
}

export function isStream(file: string): boolean {
  return /^(?!file:)[a-z][a-z0-9+.-]*:\/\//i.test(file);
}

/** Mirrors the fallbacks that MPD applies in filters but leaves out of song records. */
const FALLBACKS: Partial<Record<TagName, TagName[]>> = {
  AlbumArtist: ['Artist'],
  AlbumArtistSort: ['AlbumArtist', 'ArtistSort', 'Artist'],
  ArtistSort: ['Artist'],
  AlbumSort: ['Album'],
  ComposerSort: ['Composer'],
  TitleSort: ['Title'],
};

export function withFallbacks(name: TagName): [TagName, ...TagName[]] {
  return [name, ...(FALLBACKS[name] ?? [])];
}

function ownValues(track: Track, name: TagName): readonly string[] | undefined {
  if (name === 'Title') return track.title === undefined ? undefined : [track.title];
  if (name === 'Track') return track.number === undefined ? undefined : [track.number];
  return isListed(track) ? track.values(name) : track.common[name];
}

export function tagValues(track: Track, name: TagName): readonly string[] {
  const own = ownValues(track, name);
  if (own) return own;
  for (const fallback of FALLBACKS[name] ?? []) {
    const values = ownValues(track, fallback);
    if (values) return values;
  }
  return [];
}

export function tagText(track: Track, name: TagName): string {
  return tagValues(track, name).join(', ');
}

export function findTag(word: string): TagName | undefined {
  const wanted = word.toLowerCase();
  return wanted === 'year' ? 'Date' : KEPT_TAGS.find((name) => name.toLowerCase() === wanted);
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function directoryOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

/** The name that a station's URL carries, as `URL#Name` or `URL#StreamName=Name`. */
export function nameInUrl(file: string): string | undefined {
  const name = /^https?:\/\/[^#]*#(?:StreamName=)?(.+)$/is.exec(file)?.[1];
  try {
    return name && decodeURIComponent(name);
  } catch {
    return name;
  }
}

export function titleOf(track: Track): string {
  return (
    track.title ??
    nameInUrl(track.file) ??
    track.common.Name?.[0] ??
    (isStream(track.file) ? track.file : baseName(track.file))
  );
}

/** A station that names its current song stands where the artist would. */
export function artistOf(track: Track): string {
  const { Artist, AlbumArtist, Name } = track.common;
  return (
    (Artist ?? AlbumArtist)?.join(', ') ?? (track.title && (nameInUrl(track.file) ?? Name?.join(', '))) ?? ''
  );
}

export function nameOf(track: Track): string {
  return [artistOf(track), titleOf(track)].filter(Boolean).join(' - ');
}

export function yearOf(track: Track): string {
  return /\d{4}/.exec(track.common.Date?.[0] ?? '')?.[0] ?? '';
}

/** The year in which it first came out. */
export function firstYearOf(track: Track): string {
  return /(?!0000)\d{4}/.exec(track.common.OriginalDate?.[0] ?? '')?.[0] ?? yearOf(track);
}

/** The number in `03` or `3/12`. */
export function ordinal(tag: string | undefined): number | undefined {
  const number = Number.parseInt(tag ?? '', 10);
  return number >= 0 ? number : undefined;
}

/** MPD also lists a cue sheet as a folder, in which each track has a URI. */
export function hasTrackUri(file: string): boolean {
  return /\.\w+\/track\d{4}$/.test(file);
}

/** Some servers name their files by percent-encoded URIs. `part` is all or some of such a `file`. */
export function readablePath(part: string, file = part): string {
  return /^[a-z][a-z0-9+.-]*:/.test(file) ? percentDecoded(part) : part;
}

export const PLAYLIST_FILE = /\.(m3u8?|pls|xspf|asx|cue|rss|[wz]pl)$/i;
export const AUDIO_FILE =
  /\.(mp[234c]|flac|og[ga]|opus|m4[abv]|aacp?|w(av|v|ma|ebm)|ape|aiff?|dsf|dff|tta|mka)$/i;

/** Spelt as a machine or another player has it, and not as MPD names a song of the library. */
export function isForeignPath(path: string): boolean {
  return (
    /^(\/.|file:|[a-z]:[/\\]|\.\.?\/)/i.test(path) || (!isStream(path) && /\\|\/\.\.\/|\/file:/.test(path))
  );
}
