import { groupsOf } from '../../system/collections.ts';
import { baseName } from '../track.ts';
import { type Clue, keyOfName } from './clues.ts';
import { fillsItsPlaces, overlapOf, rivals, slotOf, withDiscs } from './places.ts';

type Songs = readonly Clue[];
type Divider = (songs: Songs, isAlone: boolean) => Songs[];

/** More namesakes than this in one folder are not searched for the home of a stray song. */
const MOST_RIVALS = 20;

function fitTogether(a: Songs, b: Songs): boolean {
  const taken = new Set(a.map(slotOf));
  return b.every((clue) => clue.number !== undefined && !taken.has(slotOf(clue)));
}

/** A part that `isStray`, and whose numbers only one larger part lacks, belongs to that. */
function withStraysAtHome(parts: Songs[], isStray: (part: Songs) => boolean): Songs[] {
  if (parts.length > MOST_RIVALS) return parts;
  const homes: Clue[][] = [];
  for (const part of parts.toSorted((a, b) => b.length - a.length)) {
    const [home, rival] = isStray(part)
      ? homes.filter((other) => other.length > part.length && fitTogether(other, part))
      : [];
    if (home && !rival) home.push(...part);
    else homes.push([...part]);
  }
  return homes;
}

/** Divides only where that settles a clash of numbers, into no more albums than there are claims to a place. */
function toSettleClash(songs: Songs, keyOf: (clue: Clue) => string | undefined): Songs[] {
  const overlap = overlapOf(songs);
  if (overlap === 1) return [songs];
  const parts = withStraysAtHome(groupsOf(songs, keyOf), () => true);
  return parts.length <= overlap && parts.every((part) => overlapOf(part) < overlap) ? parts : [songs];
}

const byRelease: Divider = (songs) => toSettleClash(songs, ({ tags }) => tags.MUSICBRAINZ_ALBUMID?.[0]);

const byArtist: Divider = (songs, isAlone) => {
  const parts = groupsOf(songs, ({ lead }) => lead);
  if (parts.length === 1) return parts;
  const overlap = overlapOf(songs);
  const isCredited = (part: Songs): boolean => part.some(({ tags }) => tags.AlbumArtist);
  if (overlap > 1)
    return parts.length > 2 * overlap && fillsItsPlaces(songs)
      ? [songs]
      : withStraysAtHome(parts, (part) => !isCredited(part));
  if (fillsItsPlaces(songs)) return [songs];
  const isMixed =
    songs.some(({ number }) => number !== undefined) || parts.some(({ length }) => length === 1);
  return isAlone && isMixed && parts.filter(isCredited).length <= 1 ? [songs] : parts;
};

const byYear: Divider = (songs) => toSettleClash(songs, ({ tags }) => tags.Date?.[0]?.slice(0, 4));

/** Numbers that clash under the same titles are copies, such as FLAC beside MP3. Under other titles they are discs. */
const byCopy: Divider = (songs) => {
  const clashes = rivals(songs).filter(({ length }) => length > 1);
  const copied = clashes.filter(
    (same) => groupsOf(same, ({ title }) => keyOfName(title)).length < same.length,
  );
  if (copied.length <= clashes.length / 2) return [songs];
  const formats = toSettleClash(songs, ({ fileName }) => /\.\w+$/.exec(fileName)?.[0].toLowerCase());
  const isUntitled = songs.every(({ title }) => /^track ?\d+$/i.test(title));
  return formats.length > 1 || isUntitled ? formats : toSettleClash(songs, ({ volume }) => volume);
};

const DIVIDERS = [byRelease, byArtist, byYear, byCopy];

export interface FolderAlbums {
  readonly albums: Songs[];
  /** Those on no album. */
  readonly loose: Songs;
}

/** The albums among the songs of one folder and its discs. */
export function albumsInFolder(songs: Songs): FolderAlbums {
  const untagged = songs.filter(({ name }) => !name);
  const named = groupsOf(
    songs.filter(({ name }) => name),
    ({ name }) => keyOfName(name),
  );
  const albums = DIVIDERS.reduce(
    (parts: readonly Songs[], divide) => parts.flatMap((part) => divide(part, named.length === 1)),
    named.map(withDiscs),
  );
  const [only, other] = albums;
  if (untagged.length === 0 || other || overlapOf(untagged) > 1)
    return { albums: [...albums], loose: untagged };
  const name = only?.[0]?.name ?? baseName(songs[0]?.home ?? '');
  const whole = [...(only ?? []), ...untagged.map((clue) => ({ ...clue, name }))];
  const isWhole = name && whole.length > 1 && fitTogether(only ?? [], untagged) && fillsItsPlaces(whole);
  return isWhole ? { albums: [whole], loose: [] } : { albums: [...albums], loose: untagged };
}
