import { encodingSetting, guessNote } from '../../../formats/encodings/encodings.ts';
import { describeSongs, newEntries } from '../../../model/edit.ts';
import { fixedSource, type LineItem } from '../../../model/items.ts';
import type { Reply } from '../../../model/write-result.ts';
import type { Unmatched } from '../../../store/references/match-imported.ts';
import { expandHome } from '../../../system/paths.ts';
import { count, digits } from '../../../text/wording.ts';
import type { Command } from '../../command.ts';
import { FORCE, type ShellContext } from '../../command.ts';
import { append } from './songs.ts';

function toLine({ location, line, reason }: Unmatched, index: number): LineItem {
  return { kind: 'line', key: `${index}`, label: `line ${line}`, detail: location, note: reason };
}

async function importFromShell(context: ShellContext, [path = '']: readonly string[]): Promise<Reply> {
  const { options, warn } = context;
  const encoding = typeof options.encoding === 'string' ? encodingSetting(options.encoding) : undefined;
  const { songs, unmatched, guessed } = await context.references.imported(
    expandHome(path, context.env),
    encoding,
  );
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
    description: 'Add a playlist file or cue sheet from here',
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
      const path = expandHome(typed, context.host.env);
      const { songs, unmatched, guessed } = await context.references.imported(path);
      const note = guessed ? ` · ${guessNote(guessed)}` : '';
      if (unmatched.length > 0) {
        const title = `Not imported: ${count(unmatched.length, 'song')}`;
        context.actions.showOverlay(fixedSource('unmatched', title, unmatched.map(toLine)));
      }
      if (songs.length === 0) throw new Error(`No song of ${typed} is in the library${note}`);
      return append(context, songs, note);
    },
  },
];
