import { MpdArgumentError } from '../errors.ts';
import { type Argument, requestLine } from '../wire/quote.ts';
import { type Destination, destinationArg, optional, type RangeInput, rangeArg } from './arguments.ts';
import { type Command, query, type Traits } from './command.ts';
import { type FilterInput, toFilter } from './filter.ts';
import type { Reader } from './readers.ts';
import type { TagInput } from './tags.ts';
import { newest } from './version.ts';

type SongProperty = 'Last-Modified' | 'Added' | 'Prio';
type SortField = TagInput | SongProperty | Lowercase<SongProperty>;
/** A leading minus sorts in descending order. `Added` needs MPD 0.24; `Prio` is for the queue. */
export type SortKey = SortField | `-${SortField}`;

export interface SearchOptions {
  sort?: SortKey | undefined;
  window?: RangeInput | undefined;
}

export interface SearchAddOptions extends SearchOptions {
  position?: Destination | undefined;
}

interface Selection {
  /** What tag/value pairs mean to this command. */
  match: 'eq' | 'contains';
  filter: FilterInput | undefined;
  before?: readonly Argument[];
  after?: readonly Argument[];
}

/** `sort`, `window` and `position`, in the order that MPD insists on. */
export function clauses(options: Omit<SearchAddOptions, 'sort'> & { sort?: string | undefined }): Argument[] {
  return Object.entries({
    sort: options.sort,
    window: optional(rangeArg, options.window),
    position: optional(destinationArg, options.position),
  }).flatMap((clause) => (clause[1] === undefined ? [] : clause));
}

/** A command that takes a filter. `traits.since` is what its other arguments need. */
export function selecting<T>(
  name: string,
  { match, filter: given, before = [], after = [] }: Selection,
  reader: () => Reader<T>,
  traits: Traits,
): Command<T> {
  const filter = optional(toFilter, given);
  if (filter?.problem) throw new MpdArgumentError(filter.problem);
  const pairs = !traits.since && filter?.pairs?.match === match ? filter.pairs.args : undefined;
  // Before 0.22 the empty base matches no song.
  const mended = filter?.expression.replaceAll('(base "")', '(file != "")');
  return query(name, [...before, filter?.expression, ...after], reader, {
    ...traits,
    since: newest(traits.since, filter?.since),
    olderLine: pairs && requestLine(name, [...before, ...pairs, ...after]),
    ...(mended !== filter?.expression && {
      workaround: { before: '0.22', line: requestLine(name, [...before, mended, ...after]) },
    }),
  });
}
