import { type MpdCommands, MpdServerError, type Song } from '../../mpd/index.ts';
import type { Entry } from '../entry.ts';
import type { PlayRange, SongItem } from '../items.ts';
import { directoryOf, hasTrackUri, isStream, nameOf, type Track, toTrack } from '../track.ts';

export interface CuePlace {
  readonly sheet: string;
  readonly index: number;
}

export interface CueTrack {
  /** Where in its audio file the track lies. */
  readonly span: PlayRange | undefined;
  readonly duration: number | undefined;
  /** Undefined for a track that has a URI of its own. */
  readonly place?: CuePlace;
}

type Ranged = Pick<SongItem, 'track' | 'range'>;

/** `rangeid` reads its times as 32-bit floats, so a long file's come back a little off. */
const SLACK_SECONDS = 0.005;

function orNothing<T>(listing: Promise<T[]>): Promise<T[]> {
  return listing.catch((error) => (error instanceof MpdServerError ? [] : Promise.reject(error)));
}

function within(inner: PlayRange | undefined, outer: PlayRange | undefined): boolean {
  const endOf = (span: PlayRange | undefined): number => span?.end ?? Number.POSITIVE_INFINITY;
  return (
    (inner?.start ?? 0) >= (outer?.start ?? 0) - SLACK_SECONDS && endOf(inner) <= endOf(outer) + SLACK_SECONDS
  );
}

export function playsSame(a: PlayRange | undefined, b: PlayRange | undefined): boolean {
  return within(a, b) && within(b, a);
}

/** A song read from a history file has a name, but no number and no length. */
export function sameTags(track: Track, song: Song): boolean {
  const other = toTrack(song);
  return nameOf(track) === nameOf(other) && (track.duration === undefined || track.number === other.number);
}

function remembered<T>(read: (key: string) => Promise<T>): (key: string) => Promise<T> {
  const known = new Map<string, Promise<T>>();
  return (key) => {
    const value = known.get(key) ?? read(key);
    known.set(key, value);
    return value;
  };
}

/** The tracks that sheets make of an audio file: those beside it, and one embedded in it. */
function sheetReader(mpd: MpdCommands): (file: string) => Promise<{ song: Song; place: CuePlace }[]> {
  const listSheet = remembered((sheet) => orNothing(mpd.listPlaylistInfo(sheet)));
  const listFolder = remembered((path) => orNothing(mpd.lsInfo(path).then(({ playlists }) => playlists)));
  return remembered(async (file) => {
    const beside = (await listFolder(directoryOf(file))).map(({ name }) => name);
    const tracks = [...beside.filter((name) => /\.cue$/i.test(name)), file].map(async (sheet) =>
      (await listSheet(sheet)).map((song, index) => ({ song, place: { sheet, index } })),
    );
    return (await Promise.all(tracks)).flat().filter(({ song }) => song.file === file);
  });
}

/**
 * A track loaded from a cue sheet is its audio file plus a range. Adding that again would lose the
 * sheet's tags, so this finds the sheet: beside the file, or embedded in it.
 */
export function cueFinder(mpd: MpdCommands): (entry: Entry) => Promise<CuePlace | undefined> {
  const tracksOf = sheetReader(mpd);
  return async ({ track: { file }, range }) => {
    if (!range || isStream(file)) return undefined;
    return (await tracksOf(file)).find(({ song }) => playsSame(song.range, range))?.place;
  };
}

/** Finds the cue track that a song is by its URI or tags, so also after its range has been changed. */
export function cueTrackFinder(mpd: MpdCommands): (song: Ranged) => Promise<CueTrack | undefined> {
  const tracksOf = sheetReader(mpd);
  const songsIn = remembered((path) => orNothing(mpd.lsInfo(path).then(({ songs }) => songs)));
  return async ({ track, range }) => {
    if (isStream(track.file)) return undefined;
    if (hasTrackUri(track.file)) {
      const song = (await songsIn(directoryOf(track.file))).find(({ file }) => file === track.file);
      return song && { span: song.range, duration: song.duration };
    }
    if (!range) return undefined;
    const tracks = await tracksOf(track.file);
    const found =
      tracks.find(({ song }) => within(range, song.range) && sameTags(track, song)) ??
      tracks.find(({ song }) =>
        track.duration === undefined
          ? playsSame(range, song.range)
          : track.number !== undefined && sameTags(track, song),
      );
    return found && { span: found.song.range, duration: found.song.duration, place: found.place };
  };
}
