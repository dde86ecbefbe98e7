import { isRelative, optional, type Position, type Uri, uriArg } from '../arguments.ts';
import { action, type Command, query, type Traits } from '../command.ts';
import type { FilterInput } from '../filter.ts';
import {
  type Fields,
  nothing,
  pairs,
  type Reader,
  record,
  records,
  required,
  toDate,
  toNumber,
  values,
  valuesOf,
  withoutAbsent,
} from '../readers.ts';
import { clauses, type SearchAddOptions, type SearchOptions, selecting } from '../selection.ts';
import { type Listing, listing, type Song, songs } from '../song.ts';
import { spelledAsMpd, type TagInput, type TagName, toTagName } from '../tags.ts';
import { newest } from '../version.ts';

export interface Count {
  songs: number;
  /** In seconds. */
  playTime: number;
}

export interface GroupCount extends Count {
  /** The value of the tag grouped by. */
  group: string;
}

export type TagRow = Partial<Record<TagName, string>>;

export interface FileEntry {
  type: 'file' | 'directory';
  name: string;
  size?: number;
  lastModified?: Date;
}

export interface PathListing {
  directories: string[];
  files: string[];
  playlists: string[];
}

export interface Mount {
  path: string;
  storage?: string;
}

export interface Neighbor {
  uri: string;
  name?: string;
}

type Match = 'eq' | 'contains';

const LISTING: Traits = { large: true, route: 'side' };
const jobNumber = required('updating_db', Number);

const paths = pairs((all) => ({
  directories: valuesOf(all, 'directory'),
  files: valuesOf(all, 'file'),
  playlists: valuesOf(all, 'playlist'),
}));

const fileEntries = records(
  ['file', 'directory'],
  (fields): FileEntry =>
    withoutAbsent({
      type: fields.has('file') ? 'file' : 'directory',
      name: fields.get('file') ?? fields.get('directory') ?? '',
      size: toNumber(fields.get('size')),
      lastModified: toDate(fields.get('Last-Modified')),
    }),
);

const mounts = records(['mount'], (fields) =>
  withoutAbsent({ path: fields.get('mount') ?? '', storage: fields.get('storage') }),
);

const neighbors = records(['neighbor'], (fields) =>
  withoutAbsent({ uri: fields.get('neighbor') ?? '', name: fields.get('name') }),
);

export function toTotals(fields: Fields): Count {
  return { songs: toNumber(fields.get('songs')) ?? 0, playTime: toNumber(fields.get('playtime')) ?? 0 };
}

/** MPD sends a group's value once, and it applies to each value of `listed` until the next group. */
function tagRows(given: TagInput): Reader<TagRow[]> {
  const listed = spelledAsMpd(given);
  const rows: TagRow[] = [];
  const current: TagRow = {};
  return {
    field(key, value): void {
      const tag = toTagName(key);
      if (tag) current[tag] = value;
      if (tag === listed) rows.push({ ...current });
    },
    end: () => rows,
  };
}

function sortSince(sort: string | undefined): string | undefined {
  return sort && (/added$/i.test(sort) ? '0.24' : '0.21');
}

function findSongs(name: string, match: Match, filter: FilterInput, options: SearchOptions): Command<Song[]> {
  const since = newest(sortSince(options.sort), options.window && '0.20');
  return selecting(name, { match, filter, after: clauses(options) }, songs, { ...LISTING, since });
}

function addSongs(
  name: string,
  match: Match,
  filter: FilterInput,
  options: SearchAddOptions,
  playlist?: string,
): Command<void> {
  const { sort, window, position } = options;
  const since = newest(
    sortSince(sort),
    (sort || window) && '0.22',
    position !== undefined && (playlist === undefined ? '0.23' : '0.23.4'),
    isRelative(position) && '0.23.5',
  );
  const selection = { match, filter, before: [playlist], after: clauses(options) };
  return selecting(name, selection, nothing, { writes: true, since });
}

function countGroups(
  name: string,
  match: Match,
  tag: TagInput,
  filter: FilterInput | undefined,
  since?: string,
): Command<GroupCount[]> {
  const key = spelledAsMpd(tag);
  const reader = records([key], (fields) => ({ group: fields.get(key) ?? '', ...toTotals(fields) }));
  return selecting(name, { match, filter, after: ['group', tag] }, reader, { ...LISTING, since });
}

/** The root is asked for with no argument, since one release of MPD refuses the empty URI. */
function pathArg(uri: Uri | undefined): string | undefined {
  return optional(uriArg, uri) || undefined;
}

export const databaseCommands = {
  /** Minds case. The order is unspecified without `sort`. */
  find: (filter: FilterInput, options: SearchOptions = {}): Command<Song[]> =>
    findSongs('find', 'eq', filter, options),
  /** Ignores case. */
  search: (filter: FilterInput, options: SearchOptions = {}): Command<Song[]> =>
    findSongs('search', 'contains', filter, options),
  findAdd: (filter: FilterInput, options: SearchAddOptions = {}): Command<void> =>
    addSongs('findadd', 'eq', filter, options),
  searchAdd: (filter: FilterInput, options: SearchAddOptions = {}): Command<void> =>
    addSongs('searchadd', 'contains', filter, options),
  searchAddPl: (
    playlist: string,
    filter: FilterInput,
    options: SearchOptions & { position?: Position } = {},
  ): Command<void> => addSongs('searchaddpl', 'contains', filter, options, playlist),

  count: (filter: FilterInput): Command<Count> =>
    selecting('count', { match: 'eq', filter }, record(toTotals), { route: 'side' }),
  countGroups: (tag: TagInput, filter?: FilterInput): Command<GroupCount[]> =>
    countGroups('count', 'eq', tag, filter),
  searchCount: (filter: FilterInput): Command<Count> =>
    selecting('searchcount', { match: 'contains', filter }, record(toTotals), {
      route: 'side',
      since: '0.24',
    }),
  searchCountGroups: (tag: TagInput, filter?: FilterInput): Command<GroupCount[]> =>
    countGroups('searchcount', 'contains', tag, filter, '0.24'),
  /** The distinct values of a tag. The empty string stands for songs without it. */
  list: (tag: TagInput | 'file', filter?: FilterInput): Command<string[]> =>
    selecting('list', { match: 'eq', filter, before: [tag] }, values(), LISTING),
  /** A row for each distinct combination. The last of `groups` is the outermost. */
  listGroups: (
    tag: TagInput,
    groups: TagInput | readonly TagInput[],
    filter?: FilterInput,
  ): Command<TagRow[]> => {
    const after = [groups].flat().flatMap((group) => ['group', group]);
    return selecting('list', { match: 'eq', filter, before: [tag], after }, () => tagRows(tag), LISTING);
  },

  lsInfo: (uri?: Uri): Command<Listing> => query('lsinfo', [pathArg(uri)], listing, LISTING),
  listAll: (uri?: Uri): Command<PathListing> => query('listall', [pathArg(uri)], paths, LISTING),
  listAllInfo: (uri?: Uri): Command<Listing> => query('listallinfo', [pathArg(uri)], listing, LISTING),
  /** What is on disk, music or not. */
  listFiles: (uri?: Uri): Command<FileEntry[]> => query('listfiles', [pathArg(uri)], fileEntries, LISTING),

  /** Gives the number of the job, which `status` shows as `updateJob` until it is done. */
  update: (uri?: Uri): Command<number> => query('update', [pathArg(uri)], jobNumber, { writes: true }),
  /** Like `update`, but reads unchanged files too. */
  rescan: (uri?: Uri): Command<number> => query('rescan', [pathArg(uri)], jobNumber, { writes: true }),

  mount: (path: string, storage: string): Command<void> => action('mount', [path, storage]),
  unmount: (path: string): Command<void> => action('unmount', [path]),
  listMounts: (): Command<Mount[]> => query('listmounts', [], mounts),
  listNeighbors: (): Command<Neighbor[]> => query('listneighbors', [], neighbors),
};
