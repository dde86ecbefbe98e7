import type { SongItem } from '../../../model/items.ts';
import { parseQuery } from '../../../model/query.ts';
import { selectSongs } from '../../../model/search/select.ts';
import type { FileEdit } from '../../../model/tags/edit.ts';
import type { Reply } from '../../../model/write-result.ts';
import { searchOnce } from '../../../store/search/asking.ts';
import { wholeLibrary } from '../../../store/search/sources.ts';
import { valuesText } from '../../../store/ui/views/tag-preview.ts';
import { UsageError } from '../../../system/usage-error.ts';
import type { Row, ShellContext } from '../../command.ts';
import { applyPlan, planByRule } from './by-rule.ts';
import { RULES, type RuleName } from './rules.ts';

function changeRows({ file, changes }: FileEdit): Row[] {
  return changes.map(({ tag, from, to }) => {
    const texts: Record<string, string> = {
      file,
      tag,
      old: from.values.join('; '),
      new: to.values.join('; '),
    };
    return {
      json: { file, tag, old: from.values, new: to.values },
      text: `${file}: ${tag}: ${valuesText(from.values)} → ${valuesText(to.values)}`,
      field: (name) => texts[name],
    };
  });
}

/** By the rules of `/`, since a search would forgive a typo and so name other songs; or by a filter of MPD's. */
async function songsNamed(context: ShellContext, query: string): Promise<SongItem[]> {
  return parseQuery(query).raw
    ? searchOnce(context, query, context.stickers.read)
    : selectSongs(context, query, await wholeLibrary(context));
}

export async function tagInShell(
  context: ShellContext,
  name: RuleName,
  args: readonly string[],
): Promise<Reply> {
  const rule = RULES[name](args);
  const { where, json, format, 'dry-run': isDry } = context.options;
  if (!isDry && (json || format))
    throw new UsageError('Only --dry-run prints, so --json and --format need it');
  if (typeof where !== 'string') throw new UsageError(`Name the songs for ${name} with --where`);
  const songs = await songsNamed(context, where);
  if (songs.length === 0) throw new Error(`No song matches "${where}"`);
  const plan = await planByRule(context, songs, rule);
  if (!isDry) return applyPlan(context, plan);
  await context.printList(plan.edits.flatMap(changeRows), (row) => row);
  for (const { file, reason } of plan.skips) context.warn(`Would skip ${file}: ${reason}`);
  return undefined;
}
