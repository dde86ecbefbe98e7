import {
  type Destination,
  destinationArg,
  idArg,
  isRelative,
  optional,
  type Position,
  positionArg,
  positionOrRangeArg,
  type RangeInput,
  type RangeText,
  rangeArg,
  type SongId,
  songId,
  type TimeRange,
  timeRangeArg,
  type Uri,
  uriArg,
  whole,
} from '../arguments.ts';
import { action, type Command, query, type Traits } from '../command.ts';
import type { FilterInput } from '../filter.ts';
import { type Reader, required, values } from '../readers.ts';
import { clauses, type SearchOptions, selecting } from '../selection.ts';
import { type QueueSong, queueSongs } from '../song.ts';
import type { TagInput } from '../tags.ts';
import { narrowingArg, targetArg, targetRangeArg } from '../targets.ts';

export interface QueueChange {
  position: number;
  id: SongId;
}

const newId = required('Id', (id) => songId(Number(id)));

function queueChanges(): Reader<QueueChange[]> {
  const changes: QueueChange[] = [];
  let position = 0;
  return {
    field(key, value): void {
      if (key === 'cpos') position = Number(value);
      else if (key === 'Id') changes.push({ position, id: songId(Number(value)) });
    },
    end: () => changes,
  };
}

function placing(to: Destination | undefined): Traits {
  return { writes: true, since: isRelative(to) ? '0.23' : undefined };
}

function changesSince<T>(
  name: string,
  version: number,
  range: RangeInput | undefined,
  reader: () => Reader<T>,
): Command<T> {
  const args = [whole('A queue version', version), optional(rangeArg, range)];
  return query(name, args, reader, { large: true, since: range && '0.20' });
}

function searchQueue(
  name: string,
  match: 'eq' | 'contains',
  filter: FilterInput,
  options: SearchOptions,
): Command<QueueSong[]> {
  const after = clauses(options);
  return selecting(name, { match, filter, after }, queueSongs, {
    large: true,
    since: after.length ? '0.24' : undefined,
  });
}

function priorityArg(priority: number): number {
  return whole('A priority', priority, 255);
}

export function asArray<T>(items: T | readonly T[]): readonly T[] {
  return Array.isArray(items) ? items : [items as T];
}

export const queueCommands = {
  /** Adds a song, or a directory with all that is under it. */
  add: (uri: Uri, position?: Destination): Command<void> =>
    action('add', [uriArg(uri), optional(destinationArg, position)], {
      since: position === undefined ? undefined : '0.23.3',
    }),
  addId: (uri: Uri, position?: Destination): Command<SongId> =>
    query('addid', [uriArg(uri), optional(destinationArg, position)], newId, placing(position)),
  clear: (): Command<void> => action('clear'),
  delete: (songs: Position | RangeInput): Command<void> => action('delete', [targetArg('delete', songs)]),
  deleteId: (id: SongId): Command<void> => action('deleteid', [idArg(id)]),
  /** `to` is where the first of the songs stands afterwards. */
  move: (songs: Position | RangeInput, to: Destination): Command<void> =>
    action('move', [targetArg('move', songs), destinationArg(to)], placing(to)),
  moveId: (id: SongId, to: Destination): Command<void> =>
    action('moveid', [idArg(id), destinationArg(to)], placing(to)),
  swap: (a: Position, b: Position): Command<void> => action('swap', [positionArg(a), positionArg(b)]),
  swapId: (a: SongId, b: SongId): Command<void> => action('swapid', [idArg(a), idArg(b)]),
  shuffle: (...given: [range?: RangeInput | undefined]): Command<void> => {
    const range = narrowingArg('shuffle', 'range', given, 'shuffle the whole queue');
    return action('shuffle', range === undefined ? [] : [targetRangeArg('shuffle', range)]);
  },
  /** With random on, songs of higher priority play first. */
  prio: (
    priority: number,
    songs: Position | RangeInput | readonly (Position | RangeInput)[],
  ): Command<void> =>
    action('prio', [priorityArg(priority), ...asArray(songs).map((place) => targetArg('prio', place))]),
  /** Every version of MPD takes 40 ids in one command. The client's method takes any number. */
  prioId: (priority: number, ids: SongId | readonly SongId[]): Command<void> =>
    action('prioid', [priorityArg(priority), ...asArray(ids).map(idArg)]),
  /** Plays only a part of a song, or all of it again when given no range. */
  rangeId: (id: SongId, range: TimeRange | RangeText = {}): Command<void> =>
    action('rangeid', [idArg(id), timeRangeArg(range)]),
  /** Works on remote songs only. */
  addTagId: (id: SongId, tag: TagInput, value: string): Command<void> =>
    action('addtagid', [idArg(id), tag, value]),
  /** Clears them all when given no tag. */
  clearTagId: (id: SongId, ...given: [tag?: TagInput | undefined]): Command<void> =>
    action('cleartagid', [idArg(id), narrowingArg('clearTagId', 'tag', given, 'clear every tag')]),

  /** The URIs in the queue. */
  playlist: (): Command<string[]> => query('playlist', [], values(), { large: true }),
  playlistInfo: (songs?: Position | RangeInput): Command<QueueSong[]> =>
    query('playlistinfo', [optional(positionOrRangeArg, songs)], queueSongs, {
      large: typeof songs !== 'number',
    }),
  /** One entry, or the whole queue when given no id. */
  playlistId: (id?: SongId): Command<QueueSong[]> =>
    query('playlistid', [optional(idArg, id)], queueSongs, { large: id === undefined }),
  playlistFind: (filter: FilterInput, options: SearchOptions = {}): Command<QueueSong[]> =>
    searchQueue('playlistfind', 'eq', filter, options),
  playlistSearch: (filter: FilterInput, options: SearchOptions = {}): Command<QueueSong[]> =>
    searchQueue('playlistsearch', 'contains', filter, options),
  /** Removals are not reported: cut your copy to `queueLength`. */
  plChanges: (version: number, range?: RangeInput): Command<QueueSong[]> =>
    changesSince('plchanges', version, range, queueSongs),
  plChangesPosId: (version: number, range?: RangeInput): Command<QueueChange[]> =>
    changesSince('plchangesposid', version, range, queueChanges),
};
