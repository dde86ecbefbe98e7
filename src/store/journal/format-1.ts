// Reads the steps of release 0.2. Such a step holds only the values that its next undo or redo is to write, so there is
// nothing to compare them with. The first try fills in the other half, and the step is saved anew in today's format.
import * as v from 'valibot';
import { blankTable, inOrderOf, ListEdit, NONE, type Way } from '../../model/list-edit/list-edit.ts';
import { EDITABLE_TAGS, FILE_KINDS, reversed } from '../../model/tags/edit.ts';
import { parseJson } from '../../system/json.ts';
import type { Operation } from '../session/writes/operation.ts';
import type { Part } from '../session/writes/step.ts';
import { changesFrom, entryFrom, type FindTrack, SavedChange, SavedEntry } from './saved-list.ts';

const Text = v.optional(v.string());
const Tag = v.object({
  values: v.array(v.string()),
  fields: v.optional(v.array(v.tuple([v.string(), v.string()]))),
});
const FileEdit = v.object({
  file: v.string(),
  kind: v.picklist(FILE_KINDS),
  changes: v.array(v.object({ tag: v.picklist(EDITABLE_TAGS), from: Tag, to: Tag })),
});
const List = v.object({
  /** Its id and position, each -1 if it had none; its file's hash, 0 if unread; and the song, if that is to be added. */
  rows: v.array(v.tuple([v.number(), v.number(), v.number(), v.nullish(SavedEntry)])),
  changes: v.array(SavedChange),
});
const Intent = v.variant('kind', [
  v.object({
    kind: v.literal('queue'),
    saved: List,
    serverStart: v.optional(v.number()),
    newestId: v.optional(v.number()),
  }),
  v.object({
    kind: v.literal('playlist'),
    name: v.string(),
    saved: List,
    whole: v.optional(v.picklist(['make', 'make-new', 'delete'])),
  }),
  v.object({ kind: v.literal('rename'), from: v.string(), to: v.string() }),
  v.object({
    kind: v.literal('smart'),
    edits: v.array(v.object({ name: v.string(), from: Text, to: Text })),
  }),
  v.object({ kind: v.literal('tags'), edits: v.array(FileEdit) }),
  v.object({ kind: v.literal('ratings'), stickers: v.array(v.tuple([v.string(), v.nullable(v.string())])) }),
]);
const Body = v.object({ undo: v.optional(v.array(Intent)), redo: v.optional(v.array(Intent)) });

function toListEdit({ rows, changes }: v.InferOutput<typeof List>, way: Way, findTrack: FindTrack): ListEdit {
  const table = blankTable(rows.map(([, , , song]) => entryFrom(song, findTrack)));
  const [from, to] = inOrderOf(way, table.before, table.after);
  for (const [index, [id, position, hash]] of rows.entries())
    [table.ids[index], table.hashes[index], from[index], to[index]] = [id, hash, position, position];
  for (const change of changes) {
    if (change.type === 'remove') for (const index of change.entries) to[index] = NONE;
    let passed = 0;
    for (const [entries, , , place] of change.type === 'insert' ? change.runs : [])
      for (const index of entries) to[index] = (place === NONE ? 2 ** 30 : place) + passed++;
  }
  return new ListEdit({ [way]: changesFrom(changes, table.entries) }, table);
}

function toOperation(intent: v.InferOutput<typeof Intent>, way: Way, findTrack: FindTrack): Operation {
  switch (intent.kind) {
    case 'queue': {
      const { saved, serverStart: startedAt, newestId } = intent;
      const stamp = startedAt === undefined ? undefined : { startedAt, newestId, queueVersion: 0 };
      return { kind: 'queue', edit: Object.assign(toListEdit(saved, way, findTrack), { stamp }) };
    }
    case 'playlist': {
      const { name, saved, whole } = intent;
      const [before, after] = inOrderOf(way, whole === undefined || whole === 'delete', whole !== 'delete');
      return { kind: 'playlist', name, edit: toListEdit(saved, way, findTrack), exists: { before, after } };
    }
    case 'rename': {
      const [before, after] = inOrderOf(way, intent.from, intent.to);
      return { kind: 'rename', before, after };
    }
    case 'smart':
      return {
        kind: 'smart',
        edits:
          way === 'redo'
            ? intent.edits
            : intent.edits.map(({ name, from, to }) => ({ name, from: to, to: from })),
      };
    case 'tags':
      return { kind: 'tags', edits: way === 'redo' ? intent.edits : intent.edits.map(reversed), songs: [] };
    case 'ratings':
      return {
        kind: 'stickers',
        edits: intent.stickers.map(([file, value]) => ({
          song: { file },
          name: 'rating',
          [way === 'undo' ? 'before' : 'after']: value,
        })),
      };
  }
}

/** Takes the second line of the file. Undefined if it is damaged. */
export function partsInFormat1(line: string, wanted: Way, findTrack: FindTrack): Part[] | undefined {
  const body = parseJson(line, Body);
  const way = ([wanted, 'undo', 'redo'] as const).find((each) => body?.[each]);
  const parts = way && body?.[way]?.map((intent) => ({ operation: toOperation(intent, way, findTrack) }));
  return way === 'undo' ? parts?.reverse() : parts;
}
