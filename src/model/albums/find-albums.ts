import { appendTo, groupsOf } from '../../system/collections.ts';
import { eachStep, type Steps } from '../../system/stepwise.ts';
import type { Clue } from './clues.ts';
import { clueOf, homeOf, keyOfName, type Playable } from './clues.ts';
import { commonest, leadKey, nameKey, VARIOUS, withoutGuests } from './names.ts';
import { albumsInFolder } from './one-folder.ts';
import { fillsItsPlaces, overlapOf, placesOf, slotOf } from './places.ts';

export interface FoundAlbum {
  /** Empty for an artist's songs that are on no album. */
  readonly name: string;
  readonly artists: readonly string[];
  /** When it first came out: a year, or a date that sorts as text. Empty if unknown. */
  readonly date: string;
  /** The indexes of its songs, in the order of playing. */
  readonly members: readonly number[];
}

/** As much of an album as one folder holds. Its songs' clues are let go, as a library may have a million. */
interface Part extends FoundAlbum {
  readonly release: string | undefined;
  readonly year: string;
  readonly isCredited: boolean;
  /** The numbers that its songs take, or the titles of those that have none. */
  readonly slots: readonly (number | string)[];
}

/** Enough for the editions of an album; `Unknown Album` may have thousands of namesakes. */
const NAMESAKES_COMPARED = 20;
const MOST_OF_ONE_ARTIST = 3;

function latestDate(songs: readonly Clue[], tag: 'Date' | 'OriginalDate'): string {
  const texts = new Set(songs.map(({ tags }) => tags[tag]?.[0] ?? ''));
  const dates = [...texts].map((text) => /(?!0000)\d{4}(-\d\d){0,2}/.exec(text)?.[0] ?? '');
  return dates.sort().at(-1) ?? '';
}

export function labelOf(songs: readonly Clue[]): Omit<FoundAlbum, 'members'> {
  const name = commonest(songs.map((clue) => clue.name).filter(Boolean)) ?? '';
  const date = name && (latestDate(songs, 'OriginalDate') || latestDate(songs, 'Date'));
  return { name, artists: creditOf(songs), date };
}

function toPart(songs: readonly Clue[]): Part {
  const { name, artists, date } = labelOf(songs);
  return {
    name,
    artists,
    date,
    members: placesOf(songs).map(({ clue }) => clue.index),
    release: songs.find(({ tags }) => tags.MUSICBRAINZ_ALBUMID)?.tags.MUSICBRAINZ_ALBUMID?.[0],
    year: name && latestDate(songs, 'Date').slice(0, 4),
    isCredited: songs.some(({ tags }) => tags.AlbumArtist),
    slots: songs.map((clue) => slotOf(clue) ?? clue.title),
  };
}

/** Under each of these, parts in other folders may be the same album. The songs of a compilation have many years. */
function kinship({ name, artists, year, release }: Part): string[] {
  const lead = leadKey(artists[0] ?? '');
  const byArtist = [keyOfName(name), lead, lead === nameKey(VARIOUS) ? '' : year].join('\n');
  return release ? [release, byArtist] : [byArtist];
}

/** Parts that are one album, because their tags agree and their numbers do not clash as those of editions do. */
function* kindred(parts: readonly Part[]): Steps<Part[][]> {
  const albums: Part[][] = [];
  const kin = new Map<string, Part[][]>();
  yield* eachStep(parts.length, (index) => {
    const part = parts[index] as Part;
    const keys = kinship(part);
    const candidates = keys.flatMap((key) => kin.get(key)?.slice(-NAMESAKES_COMPARED) ?? []);
    const slots = new Set(candidates.length > 0 ? part.slots : []);
    const agrees = (other: Part): boolean =>
      (other.release ?? part.release) === (part.release ?? other.release) &&
      !other.slots.some((slot) => slots.has(slot));
    const home = candidates.find((album) => album.every(agrees));
    if (home) return void home.push(part);
    const album = [part];
    albums.push(album);
    for (const key of keys) appendTo(kin, key, album);
  });
  return albums;
}

/** Some programs file each song of a compilation under its own artist. */
function withScatteredJoined(parts: readonly Part[], cluesOf: (parts: readonly Part[]) => Clue[]): Part[] {
  const isScrap = ({ isCredited, members }: Part): boolean =>
    !isCredited && members.length <= MOST_OF_ONE_ARTIST;
  const joined = groupsOf(parts.filter(isScrap), ({ name }) => keyOfName(name)).flatMap((scraps) => {
    const songs = scraps.length > 2 ? cluesOf(scraps) : [];
    return overlapOf(songs) === 1 && fillsItsPlaces(songs) ? toPart(songs) : scraps;
  });
  return [...parts.filter((part) => !isScrap(part)), ...joined];
}

function looseKey({ tags }: Clue): string {
  return (tags.AlbumArtist ?? tags.Artist?.map(withoutGuests) ?? []).map(nameKey).join('\n');
}

/**
 * The albums that these songs are on, by all that their tags and paths tell. No song may be given twice.
 * It reads a song through `songAt` when it needs it, so the songs need not all exist as objects.
 */
export function* findAlbums(count: number, songAt: (index: number) => Playable): Steps<FoundAlbum[]> {
  const clueAt = (index: number): Clue => clueOf(songAt(index), index);
  const cluesOf = (parts: readonly Part[]): Clue[] =>
    parts.flatMap(({ members, name }) => members.map((index) => ({ ...clueAt(index), name })));
  const homes = new Map<string, number[]>();
  yield* eachStep(count, (index) => {
    const home = homeOf(songAt(index).track);
    appendTo(homes, home, index);
  });
  const [parts, loose] = [[] as Part[], new Map<string, number[]>()];
  for (const indexes of homes.values()) {
    const songs: Clue[] = [];
    yield* eachStep(indexes.length, (at) => void songs.push(clueAt(indexes[at] as number)));
    const found = albumsInFolder(songs);
    yield* eachStep(found.albums.length, (at) => void parts.push(toPart(found.albums[at] ?? [])));
    for (const clue of found.loose) {
      const key = looseKey(clue);
      appendTo(loose, key, clue.index);
    }
    yield;
  }
  const joined = (yield* kindred(parts)).map((kin) =>
    kin.length > 1 ? toPart(cluesOf(kin)) : (kin[0] as Part),
  );
  const albums: FoundAlbum[] = withScatteredJoined(joined, cluesOf);
  for (const indexes of loose.values()) {
    albums.push(toPart(indexes.map(clueAt)));
    yield;
  }
  const firstOf = ({ members }: FoundAlbum): number =>
    members.reduce((least, index) => Math.min(least, index));
  return albums
    .map((album) => ({ album, first: firstOf(album) }))
    .sort((a, b) => a.first - b.first)
    .map(({ album: { name, artists, date, members } }) => ({ name, artists, date, members }));
}

type Names = readonly string[];

const NOBODY: Names = [];

function shortest(credits: readonly Names[]): Names {
  const texts = credits.map((names) => names.join('\n'));
  const least = texts.reduce((most, { length }) => Math.min(most, length), Number.POSITIVE_INFINITY);
  return commonest(texts.filter(({ length }) => length === least))?.split('\n') ?? NOBODY;
}

/** Whose album it is: who leads more than half of its songs, without their guests. */
export function creditOf(songs: readonly Clue[]): Names {
  const tagged = songs.filter(({ tags }) => tags.AlbumArtist);
  const voters = tagged.length > 0 ? tagged : songs.filter(({ tags }) => tags.Artist);
  if (voters.length === 0) return NOBODY;
  const namesOf = ({ tags }: Clue): Names => tags.AlbumArtist ?? (tags.Artist ?? NOBODY).map(withoutGuests);
  const leaders = groupsOf(voters, ({ lead }) => lead).find(({ length }) => length > voters.length / 2);
  if (leaders) {
    const credits = groupsOf(leaders, (clue) => namesOf(clue).join('\n'));
    const usual = credits.find(({ length }) => length > leaders.length / 2)?.[0];
    return usual ? namesOf(usual) : shortest(credits.map(([clue]) => namesOf(clue as Clue)));
  }
  // A conductor, say, who is named second on every song.
  const everywhere = namesOf(voters[0] as Clue).filter((name) =>
    voters.every((clue) => namesOf(clue).some((other) => nameKey(other) === nameKey(name))),
  );
  return everywhere.length > 0 ? everywhere : [VARIOUS];
}
