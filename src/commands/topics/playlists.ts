import { AckCode } from '../../mpd/index.ts';
import { describeSongs, newEntries } from '../../store/editor.ts';
import { fixedSource, type Item, type LineItem, type SongItem } from '../../store/items.ts';
import { cursorItem } from '../../store/list.ts';
import { isAck } from '../../store/messages.ts';
import { activeList, showOverlay } from '../../store/panes.ts';
import { PLAYLISTS_OFF } from '../../store/playlists/storage.ts';
import { ask } from '../../store/prompt.ts';
import { runAtEnd } from '../../store/queue/change.ts';
import type { Session } from '../../store/session.ts';
import { count } from '../../text/count.ts';
import { type Argument, type Command, type Context, type Done, keys } from '../command.ts';
import { FORCE } from '../shell/shell.ts';
import { withSelectedSongs } from '../targets.ts';
import { append } from './songs.ts';

const NAME: Argument = { name: 'NAME', takes: 'rest', complete: ({ session }) => session.playlists.names() };
const NEW_NAME: Argument = { name: 'NAME', takes: 'rest', optional: true };

export function playlistNameOf(item: Item | undefined): string | undefined {
  return item?.kind === 'group' && item.type === 'playlist' ? item.path : undefined;
}

/** The playlist under the cursor, or the one that the cursor is in. */
function playlistAtCursor({ store }: Session): string {
  const list = activeList(store.getState());
  const name = list && (list.source.playlist ?? playlistNameOf(cursorItem(list)));
  if (name === undefined) throw new Error('Put the cursor on a playlist first');
  return name;
}

function readOnly({ session: { client } }: Context): string | undefined {
  if (!client.supports('listplaylists')) return PLAYLISTS_OFF;
  return client.supports('save')
    ? undefined
    : 'This password does not allow changing playlists; try :password';
}

/** A command that takes a playlist's name, and asks for it if it is not given. */
function naming(
  command: Omit<Command, 'run' | 'topic'>,
  question: (session: Session) => [label: string, text?: string],
  run: (session: Session, name: string) => Promise<unknown>,
): Command {
  return {
    topic: 'Playlists',
    args: [NEW_NAME],
    needs: ['list', 'queue'],
    unavailable: readOnly,
    ...command,
    run({ session, execute }, [name]): Done {
      if (name !== undefined) return run(session, name);
      const [label, text] = question(session);
      ask(
        session.store,
        { label, onSubmit: (typed) => (typed.trim() ? execute(`${command.name} ${typed}`) : undefined) },
        text,
      );
    },
  };
}

export async function addToPlaylist(
  { playlists }: Session,
  name: string,
  songs: readonly SongItem[],
): Promise<void> {
  const entries = newEntries(songs);
  const what = describeSongs(entries);
  const stored = await playlists.named(name).contents();
  if (!stored) return void (await playlists.create(`made "${name}" with ${what}`, name, entries));
  const files = new Set(stored.map((entry) => entry.track.file));
  const repeats = entries.filter((entry) => files.has(entry.track.file)).length;
  const warning = repeats > 0 ? ` · ${count(repeats, 'duplicate')}` : '';
  void playlists.named(name).edit({
    label: `added ${what} to "${name}"${warning}`,
    changes: [{ type: 'insert', runs: [runAtEnd(entries)] }],
  });
}

async function pickPlaylist(session: Session, songs: readonly SongItem[]): Promise<void> {
  const { store, playlists } = session;
  const addTo = (name: string): Promise<void> => {
    store.setState({ overlay: undefined });
    return addToPlaylist(session, name, songs);
  };
  const askName = (): void =>
    ask(store, {
      label: 'New playlist: ',
      onSubmit: (name) => (name.trim() ? addTo(name.trim()) : undefined),
    });
  const lines = playlists
    .names()
    .then((names): LineItem[] => [
      { kind: 'line', key: '/new', label: '+ New playlist…', choose: askName },
      ...names.map((name): LineItem => ({ kind: 'line', key: name, label: name, choose: () => addTo(name) })),
    ]);
  showOverlay(store, { ...fixedSource('picker', `Add ${describeSongs(songs)} to`, []), load: () => lines });
  await lines;
}

export const playlistCommands: Command[] = [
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
        async run({ session, options, perform }, [name = '']): Promise<void> {
          if (!options.force && (await session.playlists.names()).includes(name))
            throw new Error(`There is already a playlist "${name}"; --force replaces it`);
          await perform([name]);
        },
      },
    },
    () => ['Save the queue as: '],
    async ({ queue, playlists }, name) => {
      await queue.sent;
      const [names] = await Promise.all([playlists.names(), queue.complete()]);
      const label = `saved ${count(queue.length, 'song')} ${names.includes(name) ? 'over' : 'as'} "${name}"`;
      await playlists.replace(label, name, newEntries(queue.rows), true);
    },
  ),
  {
    name: 'load',
    description: 'Add a playlist to the end of the queue',
    topic: 'Playlists',
    args: [NAME],
    needs: ['queue'],
    shell: { needs: ['server'] },
    async run({ session }, [name = '']): Promise<void> {
      const songs = await session.playlists.songs(name).catch((error) => {
        throw isAck(error, AckCode.NotFound) ? new Error(`There is no playlist "${name}"`) : error;
      });
      if (songs.length === 0) throw new Error(`The playlist "${name}" is empty`);
      append(session, songs);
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
    unavailable: readOnly,
    run: ({ session }, [name]) =>
      withSelectedSongs(session, (songs) =>
        name === undefined ? pickPlaylist(session, songs) : addToPlaylist(session, name, songs),
      ),
  },
  naming(
    { name: 'new-playlist', description: 'Make an empty playlist', keys: keys('n'), keysOn: 'playlists' },
    () => ['New playlist: '],
    ({ playlists }, name) => playlists.create(`made "${name}"`, name, []),
  ),
  naming(
    { name: 'rename', description: 'Rename the playlist', keys: keys('c'), keysOn: 'playlists' },
    (session) => ['Rename to: ', playlistAtCursor(session)],
    (session, name) => session.playlists.rename(playlistAtCursor(session), name),
  ),
  naming(
    { name: 'duplicate', description: 'Copy the playlist', keys: keys('C'), keysOn: 'playlists' },
    (session) => ['Name of the copy: ', `${playlistAtCursor(session)} copy`],
    (session, name) => session.playlists.duplicate(playlistAtCursor(session), name),
  ),
];
