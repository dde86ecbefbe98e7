import { explain } from '../backend/errors.ts';
import { changesBetween } from '../model/change.ts';
import { newEntries } from '../model/edit.ts';
import { type Entry, sameEntries } from '../model/entry.ts';
import { artistOf, tagText, titleOf } from '../model/track.ts';
import type { Reply, RunningWrite } from '../model/write-result.ts';
import { isFinished } from '../model/write-result.ts';
import { isOffline } from '../store/session/connection.ts';
import { until } from '../store/session/slice.ts';
import { clean, squeezed } from '../text/clean.ts';
import { count } from '../text/wording.ts';
import type { Context } from './command.ts';
import type { Scope } from './targets.ts';
import { Draft, UnfinishedEdits } from './topics/editing/draft.ts';

const INSTRUCTIONS = `# Move, delete or copy whole lines, then save and quit.
# A line "+ PATH-or-URL" adds a song. Lines that start with # are ignored.
`;

interface Work {
  readonly draft: Draft;
  readonly scope: Scope;
  /** The line that was written for each entry. */
  readonly lines: readonly string[];
}

const unfinished = new UnfinishedEdits<Work>('edit');

function lineOf({ track }: Entry, index: number): string {
  return clean(
    `${index + 1}  ${[artistOf(track), titleOf(track), tagText(track, 'Album')].filter(Boolean).join(' | ')}`,
  );
}

/** The entries in the order of the edited text. A copied line gives a new one, and an added line its text. */
function parseEdited(
  text: string,
  entries: readonly Entry[],
  written: readonly string[],
): (Entry | string)[] {
  const used = new Set<Entry>();
  return text.split('\n').flatMap((raw, row): (Entry | string)[] => {
    const line = squeezed(raw);
    if (line === '' || line.startsWith('#')) return [];
    if (line.startsWith('+ ')) return [raw.trim().slice(1).trim()];
    const index = Number.parseInt(line, 10) - 1;
    const entry = entries[index];
    if (!entry || line !== squeezed(written[index] ?? ''))
      throw new Error(`Line ${row + 1} is garbled: "${line.slice(0, 24)}"`);
    if (used.has(entry)) return newEntries([entry]);
    used.add(entry);
    return [entry];
  });
}

async function withAdded(
  { references, store }: Context,
  lines: readonly (Entry | string)[],
): Promise<Entry[]> {
  // The connection may have broken, and come back, while the editor was open.
  await until(store, ({ connection }) => connection.phase !== 'connecting');
  const parts: (readonly Entry[])[] = [];
  let names: string[] = [];
  for (const line of [...lines, undefined]) {
    if (typeof line === 'string') {
      names.push(line);
      continue;
    }
    if (names.length > 0) parts.push(newEntries(await references.songsAtEach(names)));
    names = [];
    if (line) parts.push([line]);
  }
  return parts.flat();
}

async function apply(
  { store }: Context,
  { editor, entries }: Scope,
  edited: readonly Entry[],
): Promise<RunningWrite> {
  if (isOffline(store.getState())) throw new Error('Not connected to MPD, so that was not done');
  await editor.carriedOver();
  const rows = new Set(editor.rows);
  if (!entries.some((entry) => rows.has(editor.successorOf(entry))))
    throw new Error('Those songs have all gone');
  const label = `edited ${count(entries.length, 'song')} as text`;
  return editor.edit({ label, changes: changesBetween(entries, edited) });
}

/** Lets the user rearrange entries in their editor. The file, with their work in it, stays unless that is done. */
export async function editAsText(context: Context, scope: Scope): Promise<Reply> {
  const lines = scope.entries.map(lineOf);
  const draft = await Draft.create('songs', `${INSTRUCTIONS}${lines.join('\n')}\n`);
  return editAndApply(context, { draft, scope, lines });
}

export async function editAgain(context: Context): Promise<Reply> {
  const work = unfinished.latest(context);
  if (!work) throw new Error('There is no unfinished edit of songs');
  return editAndApply(context, work);
}

async function editAndApply(context: Context, work: Work): Promise<Reply> {
  const { draft, scope, lines } = work;
  const text = await unfinished.edit(context, work);
  try {
    const edited = await withAdded(context, parseEdited(text, scope.entries, lines));
    const write = sameEntries(scope.entries, edited) ? undefined : await apply(context, scope, edited);
    const result = await write?.result;
    if (!result || isFinished(result)) await unfinished.finish(context, work);
    else if (!context.store.getState().prompt) context.actions.say(`Your edit is kept in ${draft.path}`);
    return write ?? 'Nothing changed';
  } catch (error) {
    throw new Error(`${explain(error)}; see ${draft.path}`);
  }
}
