import { AckCode } from '../../mpd/index.ts';
import { isAck, say } from '../../store/messages.ts';
import { ask } from '../../store/prompt.ts';
import { savePlaylist } from '../../store/save-playlist.ts';
import { playlistSongs } from '../../store/sources/lookup.ts';
import { count } from '../../text/count.ts';
import { type Argument, type Command, type Context, keys } from '../command.ts';
import { append } from './songs.ts';

const playlistName: Argument = {
  name: 'NAME',
  takes: 'rest',
  complete: async ({ session }) => (await session.mpd.listPlaylists()).map(({ name }) => name),
};

function noPlaylists({ session }: Context): string | undefined {
  return session.client.supports('save')
    ? undefined
    : 'Playlists are off: MPD has no playlist_directory, or this password lacks "control"';
}

export const playlistCommands: Command[] = [
  {
    name: 'load',
    description: 'Add a playlist to the end of the queue',
    topic: 'Queue',
    args: [playlistName],
    needs: ['queue'],
    async run({ session }, [name = '']): Promise<void> {
      const songs = await playlistSongs(session, name).catch((error) => {
        throw isAck(error, AckCode.NotFound) ? new Error(`There is no playlist "${name}"`) : error;
      });
      if (songs.length === 0) throw new Error(`The playlist "${name}" is empty`);
      append(session, songs);
    },
  },
  {
    name: 'save',
    description: 'Save the queue as a playlist',
    topic: 'Queue',
    args: [{ ...playlistName, optional: true }],
    keys: keys('S'),
    keysOn: 'queue',
    needs: ['queue'],
    unavailable: noPlaylists,
    async run({ session, execute }, [name]): Promise<void> {
      const { store, queue, mpd } = session;
      if (name === undefined) {
        ask(store, {
          label: 'Save the queue as: ',
          onSubmit: (text) => (text.trim() ? execute(`save ${text}`) : undefined),
        });
        return;
      }
      await queue.sent;
      const replaced = await savePlaylist(mpd, name);
      say(store, `Saved ${count(queue.rows.length, 'song')} ${replaced ? 'over' : 'as'} "${name}"`);
    },
  },
];
