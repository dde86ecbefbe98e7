import { fixedSource, type Item, toSongItem } from '../../model/items.ts';
import { parseListQuery } from '../../model/query.ts';
import type { Reply } from '../../model/write-result.ts';
import { smartSource } from '../../store/ui/views/smart-playlists.ts';
import { UsageError } from '../../system/usage-error.ts';
import { type Address, parseRowList } from '../address.ts';
import { addressedRows } from '../addressed-rows.ts';
import type { Command } from '../command.ts';
import { FORCE, type Option, type Options, type Shell, type ShellContext } from '../command.ts';
import { checkValues, invoke } from '../command-line.ts';

const ROWS: Option = {
  name: 'rows',
  value: { name: 'ROWS' },
  description: 'Act on these rows, such as 1-3,7',
};
const WHERE: Option = {
  name: 'where',
  value: { name: 'QUERY' },
  description: 'Act on the rows that match a query',
};
const PLAYLIST: Option = {
  name: 'playlist',
  value: { name: 'NAME', complete: (context) => context.playlists.names() },
  description: 'Take the rows of this playlist, not of the queue',
};

interface RowsShell extends Pick<Shell, 'description' | 'args'> {
  /** What it acts on if no rows are named. Default: it refuses. */
  readonly otherwise?: 'current' | 'all';
  /** `only`: it has no meaning for a playlist. `always`: it edits the queue wherever its songs come from. */
  readonly queue?: 'only' | 'always';
}

function addressIn({ rows, where }: Options): Address | undefined {
  if (typeof rows !== 'string' && typeof where !== 'string') return undefined;
  if (typeof where === 'string') parseListQuery(where);
  return {
    text: typeof rows === 'string' ? rows : '%',
    spans: typeof rows === 'string' ? parseRowList(rows) : [],
    ...(typeof where === 'string' && { query: { text: where, inverse: false } }),
  };
}

export async function requirePlaylist({ playlists }: ShellContext, name: string): Promise<void> {
  if (!(await playlists.names()).includes(name)) throw new Error(`There is no playlist "${name}"`);
}

/** Makes it the list that commands find on screen, and gives its length. */
async function openPlaylist(context: ShellContext, name: string): Promise<number> {
  const smart = await context.smartPlaylists.named(name);
  if (smart) {
    const source = smartSource(context.store, context.smartPlaylists, smart);
    const songs = await source.songs();
    context.actions.showOverlay(source, songs);
    return songs.length;
  }
  await requirePlaylist(context, name);
  const rows = await context.playlists.named(name).load();
  context.actions.showOverlay({ ...fixedSource(`playlist:${name}`, name, rows), playlist: name }, rows);
  return rows.length;
}

async function currentSong({ backend, store }: ShellContext): Promise<Item[]> {
  const song = store.getState().status?.state === 'stop' ? undefined : await backend.mpd.currentSong();
  if (!song) throw new Error('Nothing is playing; name songs with --rows or --where');
  return [{ ...toSongItem(song), range: song.range }];
}

/** Gives the command `name` the rows that its flags name, as an address does in the player. */
export function onRows(name: string, { otherwise, queue, ...shell }: RowsShell = {}): Shell {
  return {
    ...shell,
    options: [ROWS, WHERE, ...(queue === 'only' ? [] : [PLAYLIST, FORCE])],
    async run(context, args): Promise<Reply> {
      const command = context.table.find((candidate) => candidate.name === name) as Command;
      const { playlist } = context.options;
      const address = addressIn(context.options);
      checkValues(command, args);
      const isAll = !address && otherwise === 'all';
      if (!address && !isAll && (!otherwise || playlist !== undefined))
        throw new UsageError(`Name the songs for ${name} with --rows or --where`);
      await context.playback.refresh();
      if (!address && !isAll)
        return invoke({ ...context, addressed: await currentSong(context) }, { command, args });
      if (playlist === undefined || queue === 'always') await context.queue.reload();
      // The reason has been printed, and a command must not act on half a queue.
      if (process.exitCode) return undefined;
      const length =
        typeof playlist === 'string' ? await openPlaylist(context, playlist) : context.queue.length;
      // An empty list is no error in a script: `tacet clear && tacet add …` must go on.
      if (isAll && length === 0) return undefined;
      const addressed = address && (await addressedRows(context, address));
      return invoke({ ...context, addressed }, { command, args });
    },
  };
}
