import {
  type Destination,
  destinationArg,
  optional,
  type Position,
  positionArg,
  type RangeInput,
  rangeArg,
  type Uri,
  uriArg,
} from '../arguments.ts';
import { action, type Command, query } from '../command.ts';
import type { FilterInput } from '../filter.ts';
import { type Reader, record, values } from '../readers.ts';
import { clauses, selecting } from '../selection.ts';
import { type PlaylistEntry, playlistEntries, type Song, songs } from '../song.ts';
import { targetArg } from '../targets.ts';
import { type Count, toTotals } from './database.ts';

/** `append` and `replace` need MPD 0.24 and a playlist that exists. */
export type SaveMode = 'create' | 'append' | 'replace';

function contents<T>(
  name: string,
  playlist: string,
  range: RangeInput | undefined,
  reader: () => Reader<T>,
): Command<T> {
  return query(name, [playlist, optional(rangeArg, range)], reader, { large: true, since: range && '0.24' });
}

export const playlistCommands = {
  listPlaylists: (): Command<PlaylistEntry[]> => query('listplaylists', [], playlistEntries),
  listPlaylist: (name: string, range?: RangeInput): Command<string[]> =>
    contents('listplaylist', name, range, values('file')),
  /** A song that has left the database comes with no tags. */
  listPlaylistInfo: (name: string, range?: RangeInput): Command<Song[]> =>
    contents('listplaylistinfo', name, range, songs),
  searchPlaylist: (
    name: string,
    filter: FilterInput,
    { window }: { window?: RangeInput } = {},
  ): Command<Song[]> =>
    selecting(
      'searchplaylist',
      { match: 'contains', filter, before: [name], after: clauses({ window }) },
      songs,
      {
        large: true,
        since: '0.24',
      },
    ),
  playlistLength: (name: string): Command<Count> =>
    query('playlistlength', [name], record(toTotals), { since: '0.24' }),
  load: (name: string, range?: RangeInput, position?: Destination): Command<void> =>
    position === undefined
      ? action('load', [name, optional(rangeArg, range)])
      : action('load', [name, rangeArg(range ?? {}), destinationArg(position)], { since: '0.23.1' }),
  save: (name: string, mode: SaveMode = 'create'): Command<void> =>
    mode === 'create' ? action('save', [name]) : action('save', [name, mode], { since: '0.24' }),
  /** Creates the playlist if need be. */
  playlistAdd: (name: string, uri: Uri, position?: Position): Command<void> =>
    action('playlistadd', [name, uriArg(uri), optional(positionArg, position)], {
      since: position === undefined ? undefined : '0.23.3',
    }),
  playlistClear: (name: string): Command<void> => action('playlistclear', [name]),
  playlistDelete: (name: string, entries: Position | RangeInput): Command<void> =>
    action('playlistdelete', [name, targetArg('playlistDelete', entries)], {
      since: typeof entries === 'number' ? undefined : '0.23.3',
    }),
  playlistMove: (name: string, entries: Position | RangeInput, to: Position): Command<void> =>
    action('playlistmove', [name, targetArg('playlistMove', entries), positionArg(to)], {
      since: typeof entries === 'number' ? undefined : '0.24',
    }),
  rename: (name: string, newName: string): Command<void> => action('rename', [name, newName]),
  rm: (name: string): Command<void> => action('rm', [name]),
};
