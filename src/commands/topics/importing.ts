import type { Matches, Unmatched } from '../../store/import/index.ts';
import { describeSongs, newEntries } from '../../store/model/edit.ts';
import { fixedSource, type LineItem } from '../../store/model/items.ts';
import type { Reply } from '../../store/model/reply.ts';
import { count, digits } from '../../text/count.ts';
import { DETECT, encodingSetting, guessNote } from '../../text/encodings.ts';
import type { Command, Context } from '../command.ts';
import { FORCE, type ShellContext } from '../shell/shell.ts';
import { append } from './songs.ts';

async function matchFile(context: Context, path: string, encoding: string): Promise<Matches> {
  const { matchInLibrary, readPlaylistFile } = await import('../../store/import/index.ts');
  const items = await readPlaylistFile(path, encoding);
  if (items.length === 0) throw new Error(`${path} lists no songs`);
  return matchInLibrary(async () => {
    const table = (await context.catalogue.atHand())?.table;
    if (!table) return context.backend.library.paths();
    return Array.from({ length: table.size }, (_, row) => [table.file(row), table.track(row)]);
  }, items);
}

function toLine({ location, line, reason }: Unmatched, index: number): LineItem {
  return { kind: 'line', key: `${index}`, label: `line ${line}`, detail: location, note: reason };
}

/** A write announces itself, so the note joins its words once it is done. */
function noteAfter({ tasks, notifier }: Context, reply: Reply, note: string): void {
  if (typeof reply !== 'object' || !('result' in reply)) return;
  const noted = reply.result.then(({ status }) => {
    if (status === 'done') notifier.offerUndo(reply.claim + note);
  });
  void tasks.add(noted);
}

async function importFromShell(context: ShellContext, [path = '']: readonly string[]): Promise<Reply> {
  const { options, warn } = context;
  const encoding = typeof options.encoding === 'string' ? encodingSetting(options.encoding) : DETECT;
  const { songs, unmatched, guessed } = await matchFile(context, path, encoding);
  if (guessed) warn(`${path}: ${guessNote(guessed, '--encoding')}`);
  for (const { location, line, reason } of unmatched) warn(`${path}:${line}: ${location}: ${reason}`);
  if (songs.length === 0) throw new Error(`No song of ${path} is in the library`);
  if (unmatched.length > 0)
    warn(`Left out ${digits(unmatched.length)} of ${count(songs.length + unmatched.length, 'song')}`);
  const name = options.to;
  if (typeof name !== 'string') return append(context, songs);
  return context.playlists.create(`made "${name}" with ${describeSongs(songs)}`, name, newEntries(songs));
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
        { name: 'encoding', value: { name: 'NAME' }, description: 'Read it so, unless it is Unicode' },
        FORCE,
      ],
      run: importFromShell,
    },
    async run(context, [typed = '']): Promise<Reply> {
      const path = typed.replace(/^~(?=\/)/, (tilde) => context.host.env.HOME ?? tilde);
      const { songs, unmatched, guessed } = await matchFile(context, path, DETECT);
      const note = guessed ? ` · ${guessNote(guessed)}` : '';
      if (unmatched.length > 0) {
        const title = `Not imported: ${count(unmatched.length, 'song')}`;
        context.actions.showOverlay(fixedSource('unmatched', title, unmatched.map(toLine)));
      }
      if (songs.length === 0) throw new Error(`No song of ${typed} is in the library${note}`);
      const reply = await append(context, songs);
      if (note) noteAfter(context, reply, note);
      return reply;
    },
  },
];
