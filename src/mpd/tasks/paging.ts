import type { Runner } from '../client/runner.ts';
import { AckCode, MpdArgumentError, MpdServerError } from '../errors.ts';
import type { Range } from '../protocol/arguments.ts';
import type { Command } from '../protocol/command.ts';
import type { FilterInput } from '../protocol/filter.ts';
import type { SortKey } from '../protocol/selection.ts';
import type { QueueSong, Song } from '../protocol/song.ts';
import { commands } from '../protocol/table.ts';
import type { TaskContext } from './context.ts';

export interface PageOptions {
  /** Entries in one request. The default, 1000, fits MPD's default output buffer. */
  pageSize?: number | undefined;
}

export interface EachSongOptions extends PageOptions {
  /** Match as `search` does, and not as `find`. */
  ignoreCase?: boolean | undefined;
  sort?: SortKey | undefined;
}

export async function* pages<T>(
  mpd: Runner,
  commandFor: (window: Range) => Command<T[]>,
  { pageSize = 1000 }: PageOptions,
): AsyncGenerator<T[]> {
  if (!Number.isInteger(pageSize) || pageSize < 1)
    throw new MpdArgumentError(`A page size must be a whole number of 1 or more, not ${pageSize}`);
  let previousLine: string | undefined;
  for (let start = 0, isFull = true; isFull; start += pageSize) {
    const command = commandFor({ start, end: start + pageSize });
    if (command.line === previousLine)
      throw new MpdArgumentError(`"${command.name}" was not given its window, so its pages would never end`);
    previousLine = command.line;
    const page = await mpd.run(command);
    isFull = page.length === pageSize;
    if (page.length > 0) yield page;
  }
}

/** Yields a listing's entries: in pages from MPD version `since`, and from one reply on older servers. */
export async function* entries<T>(
  { mpd, signal, atLeast }: TaskContext,
  since: string,
  commandFor: (window?: Range) => Command<T[]>,
  options: PageOptions,
): AsyncGenerator<T> {
  const all = (await atLeast(since)) ? pages(mpd, commandFor, options) : [await mpd.run(commandFor())];
  for await (const page of all) {
    for (const entry of page) {
      signal?.throwIfAborted();
      yield entry;
    }
  }
}

export function eachSong(
  context: TaskContext,
  filter: FilterInput,
  options: EachSongOptions,
): AsyncGenerator<Song> {
  const select = options.ignoreCase ? commands.search : commands.find;
  return entries(context, '0.20', (window) => select(filter, { sort: options.sort, window }), options);
}

export async function* eachQueueSong(context: TaskContext, options: PageOptions): AsyncGenerator<QueueSong> {
  try {
    yield* entries(context, '0.15', commands.playlistInfo, options);
  } catch (error) {
    // The next page starts past the end of a queue that has shrunk meanwhile.
    if (!(error instanceof MpdServerError && error.code === AckCode.Argument)) throw error;
  }
}
