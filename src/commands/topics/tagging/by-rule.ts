import type { SongItem } from '../../../model/items.ts';
import { editsFor, type FileEdit } from '../../../model/tags/edit.ts';
import { describeSkipped, type Skipped } from '../../../model/tags/skip.ts';
import type { Reply } from '../../../model/write-result.ts';
import { count } from '../../../text/wording.ts';
import type { Context } from '../../command.ts';
import { RULES, type Rule, type RuleName } from './rules.ts';

export interface Plan {
  readonly label: string;
  readonly edits: readonly FileEdit[];
  readonly skips: readonly Skipped[];
}

export async function planByRule(context: Context, songs: readonly SongItem[], rule: Rule): Promise<Plan> {
  const reading = await (await context.tagEditor()).read(songs);
  // A song that is skipped keeps its place, so that those after it get their right numbers.
  const places = new Map(reading.order.map((file, at) => [file, at + 1]));
  const skips = [...reading.skips];
  const edits = editsFor(reading.files, (tagged) => {
    const wanted = rule.wanted(tagged, places.get(tagged.file) ?? 0);
    if (!wanted) skips.push({ file: tagged.file, reason: 'the path does not fit the pattern' });
    return wanted;
  });
  return { label: rule.label(count(edits.length, 'song')), edits, skips };
}

export function refusalFor(skips: readonly Skipped[]): Error {
  return new Error(`Nothing changed: ${describeSkipped(skips)}`);
}

export async function applyPlan(
  { tagEditor, writes }: Context,
  { label, edits, skips }: Plan,
): Promise<Reply> {
  if (edits.length > 0) return writes.perform({ label }, [await (await tagEditor()).plan(edits, skips)]);
  if (skips.length > 0) throw refusalFor(skips);
  return 'Nothing changed: the tags are that way already';
}

export async function tagByRule(
  context: Context,
  songs: readonly SongItem[],
  name: RuleName,
  args: readonly string[],
): Promise<Reply> {
  return applyPlan(context, await planByRule(context, songs, RULES[name](args)));
}
