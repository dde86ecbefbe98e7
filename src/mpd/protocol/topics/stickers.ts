import type { Argument } from '../../wire/quote.ts';
import { type RangeInput, type Uri, uriArg, whole } from '../arguments.ts';
import { type Command, query, type Traits } from '../command.ts';
import {
  nothing,
  pairs,
  type Reader,
  records,
  required,
  toAssignment,
  values,
  valuesOf,
} from '../readers.ts';
import { clauses } from '../selection.ts';
import { spelledAsMpd, type TagInput, type TagName } from '../tags.ts';
import { narrowingArg } from '../targets.ts';

/** What a sticker is stuck on. All but `song` need MPD 0.24. */
export type StickerType = 'song' | 'playlist' | 'filter' | TagName;
type StickerTypeInput = StickerType | TagInput;

export interface StickerFindOptions {
  /** `=`, `<` and `>` compare text. The rest need MPD 0.24, where `eq`, `lt` and `gt` compare integers. */
  operator?: '=' | '<' | '>' | 'eq' | 'lt' | 'gt' | 'contains' | 'starts_with';
  value?: string | number;
  sort?: `${'' | '-'}${'uri' | 'value' | 'value_int'}`;
  window?: RangeInput;
}

export interface StickerMatch {
  uri: string;
  value: string;
}

const WRITES: Traits = { writes: true };
const NEWER: Traits = { since: '0.24' };

const stickerValue = required('sticker', (text) => toAssignment(text)[1]);
const stickersByName = pairs((all) => Object.fromEntries(valuesOf(all, 'sticker').map(toAssignment)));
const namesAndTypes = records(['name'], (fields) => ({
  name: fields.get('name') ?? '',
  type: (fields.get('type') ?? 'song') as StickerType,
}));

/** The key that names each match depends on the type of sticker. */
function matches(): Reader<StickerMatch[]> {
  const found: StickerMatch[] = [];
  let uri = '';
  return {
    field(key, value): void {
      if (key === 'sticker') found.push({ uri, value: toAssignment(value)[1] });
      else uri = value;
    },
    end: () => found,
  };
}

function sticker<T>(
  verb: string,
  type: StickerTypeInput,
  uri: Uri,
  rest: Argument[],
  reader: () => Reader<T>,
  traits?: Traits,
): Command<T> {
  return query('sticker', [verb, spelledAsMpd(type), uriArg(uri), ...rest], reader, {
    ...(type !== 'song' && NEWER),
    ...traits,
  });
}

export const stickerCommands = {
  /** Fails with `AckCode.NotFound` if there is no such sticker. */
  stickerGet: (type: StickerTypeInput, uri: Uri, name: string): Command<string> =>
    sticker('get', type, uri, [name], stickerValue),
  stickerSet: (type: StickerTypeInput, uri: Uri, name: string, value: string | number): Command<void> =>
    sticker('set', type, uri, [name, value], nothing, WRITES),
  stickerInc: (type: StickerTypeInput, uri: Uri, name: string, by = 1): Command<void> =>
    sticker('inc', type, uri, [name, whole('A step', by)], nothing, { ...WRITES, ...NEWER }),
  stickerDec: (type: StickerTypeInput, uri: Uri, name: string, by = 1): Command<void> =>
    sticker('dec', type, uri, [name, whole('A step', by)], nothing, { ...WRITES, ...NEWER }),
  /** Deletes them all when given no name. */
  stickerDelete: (type: StickerTypeInput, uri: Uri, ...given: [name?: string | undefined]): Command<void> => {
    const name = narrowingArg('stickerDelete', 'name', given, 'delete every sticker');
    return sticker('delete', type, uri, [name], nothing, WRITES);
  },
  stickerList: (type: StickerTypeInput, uri: Uri): Command<Record<string, string>> =>
    sticker('list', type, uri, [], stickersByName),
  /** For songs, `under` is a directory; the empty string is the whole library. */
  stickerFind: (
    type: StickerTypeInput,
    under: Uri,
    name: string,
    options: StickerFindOptions = {},
  ): Command<StickerMatch[]> => {
    const { operator = '=', value, sort, window } = options;
    const rest = [name, ...(value === undefined ? [] : [operator, value]), ...clauses({ sort, window })];
    const isNewer = sort || window || operator.length > 1;
    return sticker('find', type, under, rest, matches, { large: true, ...(isNewer && NEWER) });
  },
  stickerNames: (): Command<string[]> => query('stickernames', [], values('name'), NEWER),
  stickerTypes: (): Command<StickerType[]> =>
    query('stickertypes', [], values<StickerType>('stickertype'), NEWER),
  stickerNamesTypes: (type?: StickerTypeInput): Command<{ name: string; type: StickerType }[]> =>
    query('stickernamestypes', [type && spelledAsMpd(type)], namesAndTypes, NEWER),
};
