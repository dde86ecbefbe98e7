import type { Position } from '../../mpd/index.ts';
import type { Reply } from '../../store/model/reply.ts';
import { UsageError } from '../../text/usage-error.ts';
import type { Argument } from '../command.ts';
import { requirePlaylist } from './on-rows.ts';
import { SONG_FIELDS, songRow, toSong } from './rows.ts';
import { FORCE, type ShellOnlyCommand } from './shell.ts';

const NAME: Argument = { name: 'NAME', complete: (context) => context.playlists.names() };

/** The player does these on its Playlists screen. */
export const shellPlaylistCommands: ShellOnlyCommand[] = [
  {
    name: 'playlist',
    description: 'Print the songs of a playlist',
    topic: 'Playlists',
    args: [{ ...NAME, takes: 'rest' }],
    shell: {
      fields: SONG_FIELDS,
      async run(context, [name = '']): Promise<Reply> {
        await requirePlaylist(context, name);
        const entries = await context.playlists.named(name).load();
        await context.printList(entries.entries(), ([position, { track }]) => {
          const row = songRow({ ...toSong(track), position: position as Position });
          return { ...row, text: `${position + 1}  ${row.text}` };
        });
      },
    },
  },
  {
    name: 'rename-playlist',
    description: 'Rename a playlist',
    topic: 'Playlists',
    args: [NAME, { name: 'NEW-NAME' }],
    shell: {
      async run(context, [name = '', newName = '']): Promise<Reply> {
        if (newName.trim() === '') throw new UsageError('NEW-NAME is empty');
        await requirePlaylist(context, name);
        return context.playlists.rename(name, newName);
      },
    },
  },
  {
    name: 'delete-playlist',
    description: 'Delete a playlist; undo brings it back',
    topic: 'Playlists',
    args: [{ ...NAME, takes: 'rest' }],
    shell: {
      options: [FORCE],
      async run(context, [name = '']): Promise<Reply> {
        await requirePlaylist(context, name);
        return context.playlists.remove(`deleted the playlist "${name}"`, [name]);
      },
    },
  },
];
