import * as v from 'valibot';
import type { Change, Run } from '../../model/change.ts';
import { Entry, positionsIn } from '../../model/entry.ts';
import {
  blankTable,
  type IdStamp,
  ListEdit,
  NONE,
  ROW_COLUMNS,
  songHash,
  UNREAD,
} from '../../model/list-edit/list-edit.ts';
import { identityOf, type SongIdentity } from '../../model/song-identity.ts';
import { bareTrack, isStream, type Tags, type Track, UNLOADED } from '../../model/track.ts';
import { eachStep, type Steps } from '../../system/stepwise.ts';

const Index = v.pipe(v.number(), v.integer());
const Indexes = v.array(Index);
const Range = v.object({ start: v.number(), end: v.exactOptional(v.number()) });
const Text = v.optional(v.string());

/** All that it takes to add a song again. */
export const SavedEntry = v.object({
  file: v.string(),
  title: Text,
  number: Text,
  duration: v.optional(v.number()),
  common: v.optional(v.record(v.string(), v.array(v.string()))),
  range: v.optional(Range),
  missing: v.optional(v.boolean()),
  line: v.optional(v.object({ text: Text, name: Text })),
});
type SavedEntry = v.InferOutput<typeof SavedEntry>;

/** A change that names its entries by their index in the table. -1 is no entry, or as a run's place the end. */
export const SavedChange = v.variant('type', [
  v.object({ type: v.picklist(['remove', 'order']), entries: Indexes }),
  v.object({ type: v.picklist(['insert', 'move']), runs: v.array(v.tuple([Indexes, Index, Index, Index])) }),
  v.object({ type: v.literal('set'), attributes: v.array(v.tuple([Index, Index, v.nullish(Range)])) }),
  v.object({
    type: v.literal('resume'),
    entry: Index,
    elapsed: v.number(),
    state: v.picklist(['play', 'pause', 'stop']),
  }),
]);
type SavedChange = v.InferOutput<typeof SavedChange>;

/** A song's identity, as the fields in which it differs from the one before it. Null is a field that it lacks. */
type SongDifference = Record<string, unknown>;

export interface SavedList {
  /** One number stands for a column in which every row has it. */
  readonly columns: Record<(typeof ROW_COLUMNS)[number], number[] | number>;
  /** For each row that the edit adds or removes, its song and what else it takes to add it. For other rows, 0. */
  readonly rows: ([song: SongDifference, more?: Partial<SavedEntry>] | 0)[];
  readonly undo: SavedChange[] | undefined;
  readonly redo: SavedChange[] | undefined;
  readonly stamp: IdStamp | undefined;
}

/** The song in the library that has this path, if the catalogue is at hand. */
export type FindTrack = (file: string) => Track | undefined;

/** The songs of an album share most fields, so leaving those out halves a step of 100,000 songs. */
function differenceOf(song: SongDifference, previous: SongDifference): SongDifference {
  const difference: SongDifference = {};
  for (const field in previous)
    if (previous[field] !== undefined && song[field] === undefined) difference[field] = null;
  for (const field in song)
    if (song[field] !== undefined && song[field] !== previous[field]) difference[field] = song[field];
  return difference;
}

function withDifference(previous: SongDifference, difference: SongDifference): SongDifference {
  const song = { ...previous };
  for (const field in difference) song[field] = difference[field] ?? undefined;
  return song;
}

/** The library knows a plain song's tags. Those of a stream or a cue track are all that tells which it is. */
function moreOf({ track, range, missing, line }: Entry): Partial<SavedEntry> | undefined {
  const common = range || isStream(track.file) ? (track.common as SavedEntry['common']) : undefined;
  return common || missing || line ? { common, range, missing, line } : undefined;
}

export function entryFrom(saved: SavedEntry | null | undefined, findTrack: FindTrack): Entry {
  if (!saved) return new Entry(UNLOADED);
  const { file, title, number, duration, common, range, missing, line } = saved;
  const track = common ? { file, title, number, duration, common: common as Tags } : findTrack(file);
  const entry = new Entry(track ?? { ...bareTrack(file), title }, range);
  return line || missing ? Object.assign(entry, { line, missing }) : entry;
}

function* saveChanges(changes: readonly Change[], named: readonly Entry[]): Steps<SavedChange[]> {
  const saved: SavedChange[] = [];
  for (const change of changes) {
    const positionOf = positionsIn(named);
    const indexOf = (entry: Entry | undefined): number => (entry ? positionOf(entry) : NONE);
    if ('entries' in change) saved.push({ type: change.type, entries: change.entries.map(indexOf) });
    else if ('runs' in change)
      saved.push({
        type: change.type,
        runs: change.runs.map(({ entries, after, before, index }) => [
          entries.map(indexOf),
          indexOf(after),
          indexOf(before),
          Number.isFinite(index) ? index : NONE,
        ]),
      });
    else if (change.type === 'resume') saved.push({ ...change, entry: indexOf(change.entry) });
    else
      saved.push({
        type: 'set',
        attributes: Array.from(change.attributes, ([entry, { priority, range }]) => [
          indexOf(entry),
          priority,
          range,
        ]),
      });
    yield;
  }
  return saved;
}

export function changesFrom(saved: readonly SavedChange[], entries: readonly Entry[]): Change[] {
  const one = (index: number): Entry => entries[index] ?? new Entry(UNLOADED);
  const toRun = ([indexes, after, before, index]: [number[], number, number, number]): Run => ({
    entries: indexes.map(one),
    after: entries[after],
    before: entries[before],
    index: index === NONE ? Number.POSITIVE_INFINITY : index,
  });
  return saved.map((change): Change => {
    if ('entries' in change) return { type: change.type, entries: change.entries.map(one) };
    if ('runs' in change) return { type: change.type, runs: change.runs.map(toRun) };
    if (change.type === 'resume') return { ...change, entry: one(change.entry) };
    const attributes = change.attributes.map(
      ([entry, priority, range]) => [one(entry), { priority, range: range ?? undefined }] as const,
    );
    return { type: 'set', attributes: new Map(attributes) };
  });
}

export function* saveList(edit: ListEdit): Steps<SavedList> {
  const table = yield* edit.tabulating();
  // An undo may adopt other entries during a break.
  const [entries, { undo, redo }] = [[...table.entries], edit.changes];

  const rows: SavedList['rows'] = [];
  let previous: SongDifference = {};
  yield* eachStep(entries.length, (index) => {
    const entry = entries[index] as Entry;

    if (songHash(entry) !== UNREAD) table.hashes[index] = songHash(entry);
    if (entry.track === UNLOADED || (table.before[index] !== NONE && table.after[index] !== NONE))
      return void rows.push(0);
    const song = { ...(table.songs[index] ?? identityOf(entry.track)), file: entry.track.file };
    const [difference, more] = [differenceOf(song, previous), moreOf(entry)];
    rows.push(more ? [difference, more] : [difference]);
    previous = song;
  });
  const columns = ROW_COLUMNS.map((name) => {
    const [first = 0] = table[name];
    return [name, table[name].every((value) => value === first) ? first : Array.from(table[name])];
  });
  return {
    columns: Object.fromEntries(columns),
    rows,
    undo: undo && (yield* saveChanges(undo, entries)),
    redo: redo && (yield* saveChanges(redo, entries)),
    stamp: edit.stamp,
  };
}

export function* listFrom(
  { columns, rows, undo, redo, stamp }: SavedList,
  findTrack: FindTrack,
): Steps<ListEdit> {
  const [entries, songs]: [Entry[], (SongIdentity | undefined)[]] = [[], []];
  let previous: SongDifference = {};
  yield* eachStep(rows.length, (index) => {
    const [difference, more] = rows[index] || [];
    if (difference) previous = withDifference(previous, difference);
    const song = difference && { file: '', ...previous };
    songs.push(song);
    entries.push(entryFrom(song && { ...song, ...more }, findTrack));
  });
  const table = { ...blankTable(entries), songs };
  for (const name of ROW_COLUMNS) {
    const column = columns[name];
    if (typeof column === 'number') table[name].fill(column);
    else table[name].set(column);
  }
  const changes = {
    ...(undo && { undo: changesFrom(undo, entries) }),
    ...(redo && { redo: changesFrom(redo, entries) }),
  };
  return new ListEdit(changes, table, stamp);
}
