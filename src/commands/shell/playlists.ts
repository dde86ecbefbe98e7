import type { SongItem } from '../../model/items.ts';
import type { Reply } from '../../model/write-result.ts';
import type { Position } from '../../mpd/index.ts';
import { UsageError } from '../../system/usage-error.ts';
import type { Argument } from '../command.ts';
import { FORCE, type ShellContext, type ShellOnlyCommand } from '../command.ts';
import { requirePlaylist } from './on-rows.ts';
import { SONG_FIELDS, songRow, toSong } from './rows.ts';

const NAME: Argument = { name: 'NAME', complete: (context) => context.smartPlaylists.everyName() };

/** A smart playlist comes after the stored ones, and only it has a `query`. */
export async function printPlaylists({ playlists, smartPlaylists, printList }: ShellContext): Promise<void> {
  const smart = await smartPlaylists.all();
  // With nothing to print, why the server has none is worth an error.
  const stored = await (smart.length > 0 ? smartPlaylists.storedNames() : playlists.names());
  const rows = [
    ...stored.map((name) => ({ name })),
    ...smart.flatMap(({ name, query }) => (stored.includes(name) ? [] : { name, query })),
  ];
  await printList(rows, (json) => ({ json, text: json.name, exact: true }));
}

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
        const smart = await context.smartPlaylists.named(name);
        if (!smart) await requirePlaylist(context, name);
        const entries: readonly SongItem[] = smart
          ? (await context.smartPlaylists.find(smart)).songs
          : await context.playlists.named(name).load();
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
        const smart = await context.smartPlaylists.named(name);
        if (smart) return context.smartPlaylists.rename(smart, newName);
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
        const { playlists, smartPlaylists, writes } = context;
        const smart = await smartPlaylists.named(name);
        if (!smart) await requirePlaylist(context, name);
        const removal = smart ? smartPlaylists.planRemoval([smart]) : await playlists.planRemoval(name);
        return writes.perform({ label: `deleted the playlist "${name}"` }, [removal]);
      },
    },
  },
];
