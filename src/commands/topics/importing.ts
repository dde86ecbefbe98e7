import { describeSongs, newEntries } from '../../store/editor.ts';
import type { Matches, Unmatched } from '../../store/import/index.ts';
import { fixedSource, type LineItem } from '../../store/items.ts';
import { showOverlay } from '../../store/panes.ts';
import type { Session } from '../../store/session.ts';
import { count, digits } from '../../text/count.ts';
import type { Command } from '../command.ts';
import { FORCE, type ShellContext } from '../shell/shell.ts';
import { append } from './songs.ts';

async function matchFile(session: Session, path: string): Promise<Matches> {
  const { matchInLibrary, readPlaylistFile } = await import('../../store/import/index.ts');
  const items = await readPlaylistFile(path);
  if (items.length === 0) throw new Error(`${path} lists no songs`);
  return matchInLibrary(session, items);
}

function toLine({ location, line, reason }: Unmatched, index: number): LineItem {
  return { kind: 'line', key: `${index}`, label: `line ${line}`, detail: location, note: reason };
}

async function importFromShell(
  { session, options, warn }: ShellContext,
  [path = '']: readonly string[],
): Promise<void> {
  const { songs, unmatched } = await matchFile(session, path);
  for (const { location, line, reason } of unmatched) warn(`${path}:${line}: ${location}: ${reason}`);
  if (songs.length === 0) throw new Error(`No song of ${path} is in the library`);
  if (unmatched.length > 0)
    warn(`Left out ${digits(unmatched.length)} of ${count(songs.length + unmatched.length, 'song')}`);
  const name = options.to;
  if (typeof name !== 'string') append(session, songs);
  else await session.playlists.create(`made "${name}" with ${describeSongs(songs)}`, name, newEntries(songs));
}

export const importCommands: Command[] = [
  {
    name: 'import',
    description: 'Add the songs of an m3u or pls file on this machine',
    topic: 'Playlists',
    args: [{ name: 'FILE', takes: 'rest', isFile: true }],
    needs: ['queue'],
    shell: {
      options: [
        { name: 'to', value: { name: 'NAME' }, description: 'Make a playlist of them instead' },
        FORCE,
      ],
      run: importFromShell,
    },
    async run({ session, host: { env } }, [typed = '']): Promise<void> {
      const path = typed.replace(/^~(?=\/)/, (tilde) => env.HOME ?? tilde);
      const { songs, unmatched } = await matchFile(session, path);
      if (unmatched.length > 0) {
        const title = `Not imported: ${count(unmatched.length, 'song')}`;
        showOverlay(session.store, fixedSource('unmatched', title, unmatched.map(toLine)));
      }
      if (songs.length === 0) throw new Error(`No song of ${typed} is in the library`);
      append(session, songs);
    },
  },
];
