import { isAck } from '../../../backend/errors.ts';
import { runAtEnd } from '../../../model/change.ts';
import { describeSongs, newEntries } from '../../../model/edit.ts';
import { fixedSource, type Item, type LineItem, type SongItem } from '../../../model/items.ts';
import type { Done, Reply } from '../../../model/write-result.ts';
import { AckCode } from '../../../mpd/index.ts';
import { requireSaved, whyNotEditable } from '../../../store/playlists/smart/smart-playlists.ts';
import { PLAYLISTS_OFF } from '../../../store/playlists/storage.ts';
import { activeList } from '../../../store/ui/browsers.ts';
import { cursorItem } from '../../../store/ui/list.ts';
import { smartOfRow, smartSource } from '../../../store/ui/views/smart-playlists.ts';
import { count } from '../../../text/wording.ts';
import {
  type Argument,
  type Command,
  type Context,
  FORCE,
  keys,
  type ShellOnlyCommand,
} from '../../command.ts';
import { onRows } from '../../shell/on-rows.ts';
import { shellPlaylistCommands } from '../../shell/playlists.ts';
import { takeSelection, withSelectedSongs } from '../../targets.ts';
import { smartAtCursor, smartPlaylistCommands } from './smart-playlists.ts';
import { append } from './songs.ts';

const NAME: Argument = { name: 'NAME', takes: 'rest', complete: (context) => context.playlists.names() };
const NEW_NAME: Argument = { name: 'NAME', takes: 'rest', optional: true };

export function playlistNameOf(item: Item | undefined): string | undefined {
  return item?.kind === 'group' && item.type === 'playlist' ? item.path : undefined;
}

/** Stored or smart. */
export function isPlaylist(item: Item | undefined): boolean {
  return playlistNameOf(item) !== undefined || smartOfRow(item) !== undefined;
}

export async function deletePlaylists(context: Context): Promise<Reply> {
  const { playlists, smartPlaylists, writes } = context;
  const rows = takeSelection(context);
  const stored = rows.flatMap((row) => playlistNameOf(row) ?? []);
  const smart = rows.flatMap((row) => smartOfRow(row) ?? []);
  const names = [...stored, ...smart.map(({ name }) => name)];
  const what = names.length === 1 ? `the playlist "${names[0]}"` : count(names.length, 'playlist');
  const removals = smart.length > 0 ? [smartPlaylists.planRemoval(smart)] : [];
  const others = await Promise.all(stored.map((name) => playlists.planRemoval(name)));
  return writes.perform({ label: `deleted ${what}` }, [...removals, ...others]);
}

/** The playlist under the cursor, or the one that the cursor is in. */
function playlistAtCursor({ store }: Context): string {
  const list = activeList(store.getState());
  const name = list && (list.source.playlist ?? playlistNameOf(cursorItem(list)));
  if (name === undefined) throw new Error('Put the cursor on a playlist first');
  return name;
}

function readOnly({ backend: { client } }: Context): string | undefined {
  if (!client.supports('listplaylists')) return PLAYLISTS_OFF;
  return client.supports('save')
    ? undefined
    : 'This password does not allow changing playlists; try :password';
}

/** A command that takes a playlist's name, and asks for it if it is not given. */
function naming(
  command: Omit<Command, 'run' | 'topic'>,
  question: (context: Context) => [label: string, text?: string],
  run: (context: Context, name: string) => Done,
): Command {
  return {
    topic: 'Playlists',
    args: [NEW_NAME],
    needs: ['list', 'queue'],
    unavailable: readOnly,
    ...command,
    run(context, [name]): Done {
      const { execute } = context;
      if (name !== undefined) return run(context, name);
      const [label, text] = question(context);
      context.actions.ask(
        { label, onSubmit: (typed) => (typed.trim() ? execute(`${command.name} ${typed}`) : undefined) },
        text,
      );
    },
  };
}

export async function addToPlaylist(
  { playlists, smartPlaylists }: Context,
  name: string,
  songs: readonly SongItem[],
): Promise<Reply> {
  const entries = newEntries(songs);
  const what = describeSongs(entries);
  const stored = await playlists.named(name).contents();
  if (!stored && (await smartPlaylists.named(name))) throw new Error(whyNotEditable(name));
  if (!stored) return playlists.create(`made "${name}" with ${what}`, name, entries, false);
  const files = new Set(stored.map((entry) => entry.track.file));
  const repeats = entries.filter((entry) => files.has(entry.track.file)).length;
  const warning = repeats > 0 ? ` · ${count(repeats, 'duplicate')}` : '';
  return playlists.named(name).edit({
    label: `added ${what} to "${name}"${warning}`,
    changes: [{ type: 'insert', runs: [runAtEnd(entries)] }],
  });
}

async function pickPlaylist(context: Context, songs: readonly SongItem[]): Promise<void> {
  const { actions, playlists } = context;
  const addTo = (name: string): Promise<Reply> => {
    actions.closeOverlay();
    return addToPlaylist(context, name, songs);
  };
  const askName = (): void =>
    actions.ask({
      label: 'New playlist: ',
      onSubmit: (name) => (name.trim() ? addTo(name.trim()) : undefined),
    });
  const lines = playlists
    .names()
    .then((names): LineItem[] => [
      { kind: 'line', key: '/new', label: '+ New playlist…', choose: askName },
      ...names.map((name): LineItem => ({ kind: 'line', key: name, label: name, choose: () => addTo(name) })),
    ]);
  actions.showOverlay({ ...fixedSource('picker', `Add ${describeSongs(songs)} to`, []), load: () => lines });
  await lines;
}

async function songsOfPlaylist(
  { playlists, smartPlaylists }: Context,
  name: string,
): Promise<readonly SongItem[]> {
  const smart = await smartPlaylists.named(name);
  if (smart) return (await smartPlaylists.find(smart)).songs;
  return playlists.songs(name).catch((error) => {
    throw isAck(error, AckCode.NotFound) ? new Error(`There is no playlist "${name}"`) : error;
  });
}

function renameQuestion(context: Context): [label: string, text: string] {
  const smart = smartAtCursor(context);
  if (smart) requireSaved(smart);
  return ['Rename to: ', smart?.name ?? playlistAtCursor(context)];
}

function rename(context: Context, name: string): Done {
  const smart = smartAtCursor(context);
  return smart
    ? context.smartPlaylists.rename(smart, name)
    : context.playlists.rename(playlistAtCursor(context), name);
}

function copyQuestion(context: Context): [label: string, text: string] {
  const smart = smartAtCursor(context);
  return smart
    ? ['Store its songs as: ', `${smart.name} copy`]
    : ['Name of the copy: ', `${playlistAtCursor(context)} copy`];
}

/** The copy of a smart playlist is a stored one, with the songs that it has now. */
async function duplicate(context: Context, name: string): Promise<Reply> {
  const { playlists, smartPlaylists, store } = context;
  const smart = smartAtCursor(context);
  if (!smart) return playlists.duplicate(playlistAtCursor(context), name);
  const songs = await smartSource(store, smartPlaylists, smart).songs();
  return playlists.create(`stored ${count(songs.length, 'song')} as "${name}"`, name, newEntries(songs));
}

export const playlistCommands: (Command | ShellOnlyCommand)[] = [
  naming(
    {
      name: 'save',
      description: 'Save the queue as a playlist',
      keys: keys('S'),
      keysOn: 'queue',
      args: [{ ...NAME, optional: true }],
      shell: {
        args: [NAME],
        options: [
          { ...FORCE, description: 'Replace a playlist of that name, and accept what MPD cannot store' },
        ],
        // The player saves over a playlist without asking because it can undo that.
        async run(context, [name = '']): Promise<Reply> {
          const { options, perform } = context;
          if (!options.force && (await context.playlists.names()).includes(name))
            throw new Error(`There is already a playlist "${name}"; --force replaces it`);
          return perform([name]);
        },
      },
    },
    () => ['Save the queue as: '],
    async ({ queue, playlists }, name) => {
      await queue.sent;
      const [names] = await Promise.all([playlists.names(), queue.complete()]);
      const label = `saved ${count(queue.length, 'song')} ${names.includes(name) ? 'over' : 'as'} "${name}"`;
      return playlists.replace(label, name, newEntries(queue.rows), true);
    },
  ),
  {
    name: 'load',
    description: 'Add a playlist to the end of the queue',
    topic: 'Playlists',
    args: [{ ...NAME, complete: (context) => context.smartPlaylists.everyName() }],
    needs: ['queue'],
    shell: { needs: ['server'] },
    async run(context, [name = '']): Promise<Reply> {
      const songs = await songsOfPlaylist(context, name);
      if (songs.length === 0) throw new Error(`The playlist "${name}" is empty`);
      return append(context, await context.references.expanded(songs));
    },
  },
  {
    name: 'add-to',
    description: 'Add to a playlist, old or new',
    topic: 'Songs',
    args: [{ ...NAME, optional: true }],
    keys: keys('L'),
    needs: ['selection', 'turn'],
    repeatable: true,
    shell: onRows('add-to', {
      otherwise: 'current',
      args: [NAME],
      description: 'Add the current song, or others, to a playlist',
    }),
    unavailable: readOnly,
    run: (context, [name]) =>
      withSelectedSongs(context, (songs) =>
        name === undefined ? pickPlaylist(context, songs) : addToPlaylist(context, name, songs),
      ),
  },
  naming(
    { name: 'new-playlist', description: 'Make an empty playlist', keys: keys('n'), keysOn: 'playlists' },
    () => ['New playlist: '],
    ({ playlists }, name) => playlists.create(`made "${name}"`, name, []),
  ),
  naming(
    {
      name: 'rename',
      description: 'Rename the playlist',
      keys: keys('c'),
      keysOn: 'playlists',
      unavailable: (context) => (smartAtCursor(context) ? undefined : readOnly(context)),
    },
    renameQuestion,
    rename,
  ),
  naming(
    { name: 'duplicate', description: 'Copy the playlist', keys: keys('C'), keysOn: 'playlists' },
    copyQuestion,
    duplicate,
  ),
  ...smartPlaylistCommands,
  ...shellPlaylistCommands,
];
