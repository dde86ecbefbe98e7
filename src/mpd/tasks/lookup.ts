import { MpdArgumentError } from '../errors.ts';
import { Filter, type FilterInput, type FilterTag } from '../protocol/filter.ts';
import type { SearchOptions } from '../protocol/selection.ts';
import { TAG_NAMES } from '../protocol/tags.ts';
import type { TaskContext } from './context.ts';

/** Values by tag, which may be spelled `AlbumArtist`, `albumArtist` or `albumartist`. */
export type WhereFields = {
  readonly [T in FilterTag | Uncapitalize<FilterTag> | Lowercase<FilterTag>]?: string | number | undefined;
};

export interface WhereOptions extends SearchOptions {
  /** Whole values, minding case. Otherwise any part of a value matches, in any case. */
  strict?: boolean | undefined;
}

export interface Album {
  title: string;
  /** The album artist, or else the artist. Empty if there is none, and before MPD 0.21. */
  artist: string;
}

const FIELDS: readonly FilterTag[] = [...TAG_NAMES, 'any', 'file'];

export function whereFilter(fields: WhereFields, strict: boolean | undefined): Filter {
  const terms = Object.entries(fields ?? {}).flatMap(([key, value]) => {
    const tag = FIELDS.find((name) => name.toLowerCase() === key.toLowerCase());
    if (!tag) throw new MpdArgumentError(`"${key}" is not a tag`);
    if (value === undefined) return [];
    return (strict ? Filter.eq : Filter.contains)(tag, typeof value === 'number' ? String(value) : value);
  });
  // Matching everything would let one unset variable add the whole library.
  if (terms.length === 0) throw new MpdArgumentError('Give at least one tag and a value to match');
  return Filter.and(...terms);
}

export async function albums(
  { mpd, atLeast }: TaskContext,
  filter: FilterInput | undefined,
): Promise<Album[]> {
  const rows = await mpd.listGroups('Album', (await atLeast('0.21')) ? ['AlbumArtist'] : [], filter);
  return rows.flatMap(({ Album: title, AlbumArtist: artist = '' }) => (title ? { title, artist } : []));
}
