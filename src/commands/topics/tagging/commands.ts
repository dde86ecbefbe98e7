import type { SongItem } from '../../../model/items.ts';
import { editableNames, toEditableTag } from '../../../model/tags/names.ts';
import type { Done, Reply } from '../../../model/write-result.ts';
import type { Argument, Command, Context, Option } from '../../command.ts';
import { withSelectedSongs } from '../../targets.ts';
import { oneOf } from '../../values.ts';
import type { RuleName } from './rules.ts';

const NAME: Argument = { name: 'NAME', check: toEditableTag, complete: editableNames };
const SHELL_OPTIONS: readonly Option[] = [
  {
    name: 'where',
    value: { name: 'QUERY' },
    description: 'Act on the songs of the library that match a query',
  },
  { name: 'dry-run', description: 'Print what would change, and change nothing' },
];
const COMMON = { topic: 'Songs', needs: ['selection', 'turn'] } as const;

function ruleCommand(name: RuleName, description: string, args: readonly Argument[] = []): Command {
  return {
    ...COMMON,
    name,
    description,
    args,
    repeatable: true,
    shell: {
      topic: 'Library',
      options: SHELL_OPTIONS,
      fields: ['file', 'tag', 'old', 'new'],
      run: async (context, given) => (await import('./in-shell.ts')).tagInShell(context, name, given),
    },
    run: (context, given) =>
      withSelectedSongs(context, async (songs) =>
        (await import('./by-rule.ts')).tagByRule(context, songs, name, given),
      ),
  };
}

async function editTags(context: Context, songs?: readonly SongItem[]): Promise<Reply> {
  return (await import('./as-text.ts')).editTagsAsText(context, songs);
}

export const tagCommands: Command[] = [
  {
    ...COMMON,
    name: 'tags',
    description: 'Edit the tags in $EDITOR',
    args: [
      { name: 'again', optional: true, check: (word) => oneOf(word, ['again']), complete: () => ['again'] },
    ],
    run(context, [again]): Done {
      if (again === undefined) return withSelectedSongs(context, (songs) => editTags(context, songs));
      oneOf(again, ['again']);
      return editTags(context);
    },
  },
  ruleCommand('tag', 'Set a tag; "A; B" gives two names', [NAME, { name: 'VALUE', takes: 'rest' }]),
  ruleCommand('untag', 'Remove a tag', [NAME]),
  ruleCommand('number-tracks', 'Number the tracks in their order'),
  ruleCommand('tags-from-names', 'Read tags from the paths', [
    {
      name: 'PATTERN',
      takes: 'rest',
      complete: () => ['%track% - %title%', '%artist%/%album%/%track% %title%'],
    },
  ]),
];
