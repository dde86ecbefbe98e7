import { TAG_NAMES, type TagName } from '../../mpd/index.ts';
import { isListed, KEPT_TAGS, type Track, tagValues } from '../track.ts';
import { amounts, lengths, moments, type Range, stars, years } from './ranges.ts';

export type StickerName = 'rating' | 'playCount' | 'lastPlayed' | 'skipCount';
/** One sticker's number, by file. */
export type StickerValues = ReadonlyMap<string, number>;
/** Those that a query needs. One that the server does not keep is left out. */
export type Stickers = Readonly<Partial<Record<StickerName, StickerValues>>>;

/** A number that songs have. Its record makes it a field, a sort key and a completion, wherever queries work. */
export interface Measure {
  readonly name: string;
  readonly about: string;
  /** Completes `"x" is not …`. */
  readonly expects: string;
  readonly examples: readonly string[];
  readonly sticker?: StickerName;
  range(value: string): Range | undefined;
  /** `sticker` is the song's value of the one named above. */
  of(track: Track, sticker: number | undefined): number | undefined;
  /** A second number, by which a song matches too. */
  orElse?(track: Track): number | undefined;
}

const knownYears = new WeakMap<readonly string[], number>();

function yearIn(dates: readonly string[]): number | undefined {
  if (dates.length === 0) return undefined;
  let year = knownYears.get(dates);
  if (year === undefined) {
    year = Number(/\d{4}/.exec(dates[0] as string)?.[0] ?? 0);
    knownYears.set(dates, year);
  }
  return year || undefined;
}

export const MEASURES: readonly Measure[] = [
  {
    name: 'year',
    about: 'The year of this issue or the first',
    expects: 'a year',
    examples: ['1994', '1990-1999', '2010+'],
    range: years,
    of: (track) => yearIn(tagValues(track, 'Date')),
    orElse: (track) => yearIn(tagValues(track, 'OriginalDate')),
  },
  {
    name: 'rating',
    about: 'Whole stars; 0 is unrated',
    expects: '0 to 5 stars',
    examples: ['5', '4+', '1-3'],
    sticker: 'rating',
    range: stars,
    of: (_, rating = 0) => rating,
  },
  {
    name: 'time',
    about: 'The length',
    expects: 'a length',
    examples: ['3:00-5:00', '10m+', '-2m'],
    range: lengths,
    of: ({ duration }) => duration && Math.floor(duration),
  },
  {
    name: 'added',
    about: 'When it came into the library',
    expects: 'an age or a date',
    examples: ['7d', '2024', '2024-05'],
    range: moments,
    of: ({ added }) => added,
  },
  {
    name: 'plays',
    about: 'How often it was played',
    expects: 'a number of plays',
    examples: ['0', '10+', '1-5'],
    sticker: 'playCount',
    range: amounts,
    of: (_, plays = 0) => plays,
  },
  {
    name: 'played',
    about: 'When it was last played',
    expects: 'an age or a date',
    examples: ['7d', '1y', '2024-05'],
    sticker: 'lastPlayed',
    range: moments,
    of: (_, played) => played,
  },
  {
    name: 'skips',
    about: 'How often it was skipped',
    expects: 'a number of skips',
    examples: ['0', '3+', '1-5'],
    sticker: 'skipCount',
    range: amounts,
    of: (_, skips = 0) => skips,
  },
];

export function readerOf({ of, sticker }: Measure, stickers: Stickers): (track: Track) => number | undefined {
  const values = sticker && stickers[sticker];
  if (!values) return (track) => of(track, undefined);
  return (track) => of(track, isListed(track) ? track.valueIn(values) : values.get(track.file));
}

export type TextField = TagName | 'file';

const USUAL_TAGS: readonly TagName[] = ['Artist', 'Album', 'Title', 'Genre', 'AlbumArtist', 'Composer'];

function byName<T extends TextField | Measure>(fields: readonly T[]): [string, T][] {
  return fields.map((field) => [typeof field === 'string' ? field.toLowerCase() : field.name, field]);
}

/** What can stand before a colon, the most used first. */
export const FIELDS: ReadonlyMap<string, TextField | Measure> = new Map(
  byName([...USUAL_TAGS, ...MEASURES, 'file', ...TAG_NAMES]),
);

/** What can follow `sort:`. */
export const SORT_FIELDS: ReadonlyMap<string, TextField | Measure | 'random'> = new Map<
  string,
  TextField | Measure | 'random'
>([...byName([...USUAL_TAGS, ...MEASURES]), ['random', 'random'], ...byName(['file', ...KEPT_TAGS])]);

/** Names before a colon that arrange the matches, and what each does. */
export const DIRECTIVES: ReadonlyMap<string, string> = new Map([
  ['sort', 'The order; a - descends'],
  ['limit', 'Keep only the first so many'],
]);

export const FIELD_NAMES: readonly string[] = [...FIELDS.keys(), ...DIRECTIVES.keys()];
