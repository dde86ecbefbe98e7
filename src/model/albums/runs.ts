import type { Item, SongItem } from '../items.ts';
import { artistOf, directoryOf, type Track, UNLOADED } from '../track.ts';
import { type Clue, clueOf } from './clues.ts';
import { labelOf } from './find-albums.ts';
import { nameKey } from './names.ts';

/** Neighbouring rows of a list that are on one album. */
export interface AlbumRun {
  readonly first: number;
  readonly last: number;
  readonly name: string;
  readonly artist: string;
  readonly year: string;
  /** Undefined unless all of its songs and their lengths are known. */
  readonly duration: number | undefined;
  readonly hasGuests: boolean;
}

/** A longer run is described by this many of its songs, since a whole library may be on `Unknown Album`. */
const MOST_DESCRIBED = 500;

const releaseOf = ({ tags }: Clue): string | undefined => tags.MUSICBRAINZ_ALBUMID?.[0];
const yearOf = ({ tags }: Clue): string | undefined => tags.Date?.[0]?.slice(0, 4);

/** Whether `next` is on the album of the song before it, as far as two songs can tell what `findAlbums` would. */
export function continuesAlbum(before: Track, next: Track): boolean {
  if (before.common === next.common && directoryOf(before.file) === directoryOf(next.file)) return true;
  const [a, b] = [clueOf({ track: before }, 0), clueOf({ track: next }, 1)];
  if (nameKey(a.name) !== nameKey(b.name)) return false;
  if (!a.name) return a.tags.AlbumArtist?.[0] === b.tags.AlbumArtist?.[0];
  const startsAgain = (a.disc ?? 1) === (b.disc ?? 1) && a.number !== undefined && b.number === 1;
  const isNext = a.number !== undefined && b.number === a.number + 1;
  const isOneRelease = (releaseOf(a) ?? releaseOf(b)) === (releaseOf(b) ?? releaseOf(a));
  const isAlike = isOneRelease && a.lead === b.lead && yearOf(a) === yearOf(b);
  const credited = [a, b].filter(({ tags }) => tags.AlbumArtist).length;
  if (a.home === b.home) return startsAgain ? isAlike : a.lead === b.lead || credited < 2 || isNext;
  if (startsAgain || !isOneRelease) return false;
  // Some programs file each song of a compilation under its own artist.
  return isAlike || releaseOf(a) !== undefined || (credited === 0 && isNext);
}

/** Each key asks about the same rows again. */
const answers = new WeakMap<Track, { before: Track; continues: boolean }>();

/** Whether a row and the one above it are songs of one named album. */
export function joinsRowAbove(rows: readonly Item[], index: number): boolean {
  const [above, row] = [rows[index - 1], rows[index]];
  if (above?.kind !== 'song' || row?.kind !== 'song') return false;
  const [before, { track }] = [above.track, row];
  const known = answers.get(track);
  if (known?.before === before) return known.continues;
  const continues = Boolean(track.common.Album?.[0]) && continuesAlbum(before, track);
  answers.set(track, { before, continues });
  return continues;
}

/** A song by itself is no run. */
export function isInRun(rows: readonly Item[], index: number): boolean {
  return joinsRowAbove(rows, index) || joinsRowAbove(rows, index + 1);
}

export function guestOf(track: Track, albumArtist: string): string {
  const artist = artistOf(track);
  return nameKey(artist) === nameKey(albumArtist) ? '' : artist;
}

function isUnread(row: Item | undefined): boolean {
  return row?.kind === 'song' && row.track === UNLOADED;
}

/** For a row that `isInRun`. */
export function runAround(rows: readonly Item[], index: number): AlbumRun {
  let [first, last] = [index, index];
  while (index - first < MOST_DESCRIBED / 2 && joinsRowAbove(rows, first)) first--;
  while (last - first + 1 < MOST_DESCRIBED && joinsRowAbove(rows, last + 1)) last++;
  while (last - first + 1 < MOST_DESCRIBED && joinsRowAbove(rows, first)) first--;
  const songs = rows.slice(first, last + 1) as SongItem[];
  const { name, artists, date } = labelOf(songs.map(clueOf));
  const artist = artists.join(', ');
  const mayGoOn =
    joinsRowAbove(rows, first) ||
    joinsRowAbove(rows, last + 1) ||
    [rows[first - 1], rows[last + 1]].some(isUnread);
  const duration = songs.reduce((sum, { track }) => sum + (track.duration ?? Number.NaN), 0);
  return {
    first,
    last,
    name,
    artist,
    year: date.slice(0, 4),
    duration: mayGoOn || Number.isNaN(duration) ? undefined : duration,
    hasGuests: songs.some(({ track }) => guestOf(track, artist)),
  };
}
