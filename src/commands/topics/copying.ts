import type { Item } from '../../model/items.ts';
import { songItem } from '../../model/items.ts';
import { nameOf } from '../../model/track.ts';
import type { Done } from '../../model/write-result.ts';
import { activeList } from '../../store/ui/browsers.ts';
import { selection } from '../../store/ui/list.ts';
import { clean } from '../../text/clean.ts';
import { count } from '../../text/wording.ts';
import type { Command } from '../command.ts';
import { oneOf } from '../values.ts';

/** Terminals drop a longer OSC 52 sequence without a word. */
const MOST_BYTES = 70_000;

function textOf(item: Item, what: 'name' | 'path'): string {
  if (item.kind === 'line') return item.detail ?? item.label;
  if (item.kind === 'group') return (what === 'path' && item.path) || item.label;
  return what === 'path' ? item.track.file : nameOf(item.track);
}

export const copyingCommands: Command[] = [
  {
    name: 'copy',
    description: "Copy the song's name or path to the clipboard",
    topic: 'Songs',
    args: [{ name: 'name|path', complete: () => ['name', 'path'] }],
    keys: { 'g y': 'name', 'g p': 'path' },
    needs: ['selection'],
    run({ store, host, addressed }, [word = '']): Done {
      const what = oneOf(word, ['name', 'path']);
      const state = store.getState();
      const list = activeList(state);
      const items = addressed ?? (list ? selection(list) : state.current ? [songItem(state.current)] : []);
      // What is copied may well be pasted into a shell.
      const lines = items.map((item) => clean(textOf(item, what)));
      const text = lines.join('\n');
      if (text === '') throw new Error('There is nothing here to copy');
      if (Buffer.byteLength(text) > MOST_BYTES)
        throw new Error('That is more than a terminal can copy; select fewer songs');
      host.copy(text);
      return `Copied ${lines.length === 1 ? `"${text}"` : count(lines.length, what)}`;
    },
  },
];
