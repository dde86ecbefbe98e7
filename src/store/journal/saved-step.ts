import * as v from 'valibot';
import type { Change } from '../../model/change.ts';
import type { Entry } from '../../model/entry.ts';
import { EDITABLE_TAGS, FILE_KINDS } from '../../model/tags/edit.ts';
import type { Track } from '../../model/track.ts';
import { parseJson } from '../../system/json.ts';
import { withBreaks, withoutBreaks } from '../../system/stepwise.ts';
import type { Catalogue } from '../catalogue/catalogue.ts';
import type { Playlists } from '../playlists/playlists.ts';
import type { SmartPlaylists } from '../playlists/smart/smart-playlists.ts';
import type { Queue } from '../queue/queue.ts';
import type { Ways } from '../session/writes/undo-stack.ts';
import type { Intent, Write } from '../session/writes/write.ts';
import { allOf } from '../session/writes/write.ts';
import type { Ratings } from '../stickers/ratings.ts';
import type { TagEditor } from '../tags/tag-editor.ts';
import { FORMAT } from './folder.ts';
import { reviving, SavedChanges, saving } from './saved-changes.ts';

/** The parts that make writes. */
export interface Writers {
  readonly queue: Queue;
  readonly playlists: Playlists;
  readonly smartPlaylists: SmartPlaylists;
  readonly ratings: Ratings;
  readonly catalogue: Catalogue;
  tagEditor(): Promise<TagEditor>;
}

const SavedTag = v.object({
  values: v.array(v.string()),
  fields: v.optional(v.array(v.tuple([v.string(), v.string()]))),
});
const SavedFileEdit = v.object({
  file: v.string(),
  kind: v.picklist(FILE_KINDS),
  changes: v.array(v.object({ tag: v.picklist(EDITABLE_TAGS), from: SavedTag, to: SavedTag })),
});

const SavedIntent = v.variant('kind', [
  v.object({
    kind: v.literal('queue'),
    saved: SavedChanges,
    serverStart: v.optional(v.number()),
    newestId: v.optional(v.number()),
  }),
  v.object({
    kind: v.literal('playlist'),
    name: v.string(),
    saved: SavedChanges,
    whole: v.optional(v.picklist(['make', 'make-new', 'delete'])),
  }),
  v.object({ kind: v.literal('rename'), from: v.string(), to: v.string() }),
  v.object({
    kind: v.literal('smart'),
    edits: v.array(v.object({ name: v.string(), from: v.optional(v.string()), to: v.optional(v.string()) })),
  }),
  v.object({ kind: v.literal('tags'), edits: v.array(SavedFileEdit) }),
  v.object({ kind: v.literal('ratings'), stickers: v.array(v.tuple([v.string(), v.nullable(v.string())])) }),
]);
type SavedIntent = v.InferOutput<typeof SavedIntent>;

const Header = v.object({ format: v.literal(FORMAT), label: v.string() });
const Body = v.object({ undo: v.optional(v.array(SavedIntent)), redo: v.optional(v.array(SavedIntent)) });

/** MPD tells its age in whole seconds, and the answer takes a while to come. */
const SAME_START_MS = 3000;

/** Changes to one list become one intent, since a later one may name an entry that an earlier one adds. */
function merged(intents: readonly Intent[]): Intent[] {
  const result: Intent[] = [];
  for (const intent of intents) {
    const at = result.findLastIndex((other) =>
      intent.kind === 'queue' ? other.kind === 'queue' : other.kind === 'playlist' || other.kind === 'rename',
    );
    const earlier = result[at];
    if (earlier?.kind === 'queue' && intent.kind === 'queue')
      result[at] = { ...earlier, changes: [...earlier.changes, ...intent.changes] };
    else if (earlier?.kind === 'playlist' && intent.kind === 'playlist' && earlier.name === intent.name)
      result[at] = {
        ...earlier,
        changes: [...earlier.changes, ...intent.changes],
        whole: intent.whole ?? earlier.whole,
      };
    else result.push(intent);
  }
  return result;
}

async function saveIntent(intent: Intent, serverStart: number | undefined): Promise<SavedIntent | Intent> {
  if (intent.kind === 'rename' || intent.kind === 'smart' || intent.kind === 'tags') return intent;
  if (intent.kind === 'ratings')
    return {
      kind: 'ratings',
      stickers: Array.from(intent.stickers, ([file, value]) => [file, value ?? null]),
    };
  const saved = await withBreaks(saving(intent.changes, intent.rows));
  if (intent.kind === 'playlist') return { kind: 'playlist', name: intent.name, whole: intent.whole, saved };
  // While some ids are unread, no row can be told to be new.
  const newestId = intent.areAllKnown
    ? intent.rows.reduce((most, { id = 0 }) => Math.max(most, id), 0)
    : Number.MAX_SAFE_INTEGER;
  return { kind: 'queue', saved, serverStart, newestId };
}

export async function formatStep(
  label: string,
  ways: Ways,
  serverStart: number | undefined,
): Promise<string> {
  const save = (write: Write | undefined): Promise<unknown> | undefined =>
    write && Promise.all(merged(write.intents()).map((intent) => saveIntent(intent, serverStart)));
  const [undo, redo] = await Promise.all([save(ways.undo), save(ways.redo)]);
  return `${JSON.stringify({ format: FORMAT, label })}\n${JSON.stringify({ undo, redo })}\n`;
}

export function labelIn(firstLine: string): string | undefined {
  return parseJson(firstLine, Header)?.label;
}

export interface Revival {
  readonly serverStart: number | undefined;
  readonly wasTried: boolean;
}

async function reviveIntent(
  intent: SavedIntent,
  writers: Writers,
  { serverStart, wasTried }: Revival,
): Promise<Write> {
  const { queue, playlists, ratings, catalogue } = writers;
  if (intent.kind === 'rename') return playlists.renaming(intent);
  if (intent.kind === 'smart') return writers.smartPlaylists.editing(intent.edits);
  if (intent.kind === 'tags') return (await writers.tagEditor()).writing(intent.edits);
  if (intent.kind === 'ratings') {
    await ratings.known();
    return ratings.setting(new Map(intent.stickers.map(([file, value]) => [file, value ?? undefined])));
  }
  if (intent.kind === 'playlist') {
    let changes: readonly Change[] | undefined;
    const plan = (rows: readonly Entry[]): readonly Change[] =>
      (changes ??= withoutBreaks(reviving(intent.saved, rows, { wasTried, trackOf: () => undefined })));
    return playlists.named(intent.name).write({ changes: plan, whole: intent.whole }, false);
  }
  await queue.upToDate();
  const table = catalogue.contents?.table;
  const trackOf = (file: string): Track | undefined => {
    const row = table?.rowOf(file);
    return row === undefined ? undefined : table?.listed(row);
  };
  const isSameRun =
    Math.abs((serverStart ?? Number.NaN) - (intent.serverStart ?? Number.NaN)) <= SAME_START_MS;
  const since = { newestId: isSameRun ? intent.newestId : undefined, wasTried, trackOf };
  return queue.writeOf(await withBreaks(reviving(intent.saved, queue.rows, since)));
}

/** Undefined if the file is damaged. */
export async function reviveStep(
  text: string,
  writers: Writers,
  revival: Revival,
): Promise<{ label: string; ways: Ways } | undefined> {
  const [first = '', second = ''] = text.split('\n', 2);
  const [label, body] = [labelIn(first), parseJson(second, Body)];
  if (label === undefined || !body) return undefined;
  const revive = async (intents: SavedIntent[] | undefined): Promise<Write | undefined> =>
    intents && allOf(await Promise.all(intents.map((intent) => reviveIntent(intent, writers, revival))));
  return { label, ways: { undo: await revive(body.undo), redo: await revive(body.redo) } };
}
