import * as v from 'valibot';
import { fingerprintOf } from '../../model/catalogue/columns.ts';
import type { Change, Run } from '../../model/change.ts';
import { Entry } from '../../model/entry.ts';
import { insertedBy } from '../../model/identity.ts';
import { bareTrack, isStream, type Tags, type Track, UNLOADED } from '../../model/track.ts';
import { appendTo } from '../../system/collections.ts';
import { eachStep, type Steps } from '../../system/stepwise.ts';

const Index = v.pipe(v.number(), v.integer());
const Indexes = v.array(Index);
const Range = v.object({ start: v.number(), end: v.exactOptional(v.number()) });
const Text = v.optional(v.string());

/** All that it takes to add a song again. */
const Song = v.object({
  file: v.string(),
  title: Text,
  number: Text,
  duration: v.optional(v.number()),
  common: v.optional(v.record(v.string(), v.array(v.string()))),
  range: v.optional(Range),
  missing: v.optional(v.boolean()),
  line: v.optional(v.object({ text: Text, name: Text })),
});

/** Its id and position, each -1 if it had none; its file's hash, 0 if unread; and the song, if that is to be added. */
const Row = v.tuple([Index, Index, Index, v.nullish(Song)]);

const SavedChange = v.variant('type', [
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

/** Changes that name their entries by index into `rows`. -1 is no entry, or as a run's place the end. */
export const SavedChanges = v.object({ rows: v.array(Row), changes: v.array(SavedChange) });
export type SavedChanges = v.InferOutput<typeof SavedChanges>;
type Row = v.InferOutput<typeof Row>;
type Song = v.InferOutput<typeof Song>;

function hashOf({ track }: Entry): number {
  return track === UNLOADED ? 0 : fingerprintOf(track.file)[0];
}

/** The library knows a plain song's tags. Those of a stream or a cue track are all that tells which it is. */
function songOf({ track, range, missing, line }: Entry): Song {
  const { file, title, number, duration, common } = track;
  const tags = range || isStream(file) ? { number, duration, common: common as Song['common'] } : {};
  return { file, title, ...tags, range, missing, line };
}

export function* saving(changes: readonly Change[], rows: readonly Entry[]): Steps<SavedChanges> {
  const indexes = new Map<Entry, number>();
  const indexOf = (entry: Entry | undefined): number => {
    if (entry && !indexes.has(entry)) indexes.set(entry, indexes.size);
    return entry ? (indexes.get(entry) as number) : -1;
  };
  function* indexesOf(entries: readonly Entry[]): Steps<number[]> {
    const found: number[] = [];
    yield* eachStep(entries.length, (at) => void found.push(indexOf(entries[at])));
    return found;
  }
  const saved: SavedChanges['changes'] = [];
  for (const change of changes) {
    if ('entries' in change) saved.push({ type: change.type, entries: yield* indexesOf(change.entries) });
    else if ('runs' in change) {
      const runs: [number[], number, number, number][] = [];
      for (const { entries, after, before, index } of change.runs)
        runs.push([
          yield* indexesOf(entries),
          indexOf(after),
          indexOf(before),
          Number.isFinite(index) ? index : -1,
        ]);
      saved.push({ type: change.type, runs });
    } else if (change.type === 'resume') saved.push({ ...change, entry: indexOf(change.entry) });
    else
      saved.push({
        type: 'set',
        attributes: Array.from(change.attributes, ([entry, { priority, range }]) =>
          range ? [indexOf(entry), priority, range] : [indexOf(entry), priority, undefined],
        ),
      });
  }
  const [entries, inserted] = [[...indexes.keys()], new Set(insertedBy(changes))];
  const positions = new Int32Array(entries.length).fill(-1);
  yield* eachStep(rows.length, (position) => {
    const index = indexes.get(rows[position] as Entry);
    if (index !== undefined) positions[index] = position;
  });
  const table: Row[] = [];
  yield* eachStep(entries.length, (index) => {
    const [entry, position] = [entries[index] as Entry, positions[index] as number];
    const song = inserted.has(entry) && entry.track !== UNLOADED ? songOf(entry) : undefined;
    table.push([position < 0 ? -1 : (entry.id ?? -1), position, hashOf(entry), song]);
  });
  return { rows: table, changes: saved };
}

/** What is known of how the list has fared since. */
export interface Since {
  /** The ids are those of the same run of the server, and rows above this one have been added since. */
  readonly newestId?: number | undefined;
  /** An earlier attempt was cut off, and may have added some of the songs. */
  readonly wasTried: boolean;
  trackOf(file: string): Track | undefined;
}

function newEntry(song: Song | null | undefined, { trackOf }: Since): Entry {
  if (!song) return new Entry(UNLOADED);
  const { file, title, number, duration, common, range, missing, line } = song;
  const track = common ? { file, title, number, duration, common: common as Tags } : trackOf(file);
  const entry = new Entry(track ?? { ...bareTrack(file), title }, range);
  return line || missing ? Object.assign(entry, { line, missing }) : entry;
}

/** Where each song that is to be added would stand. */
function placesOf({ changes }: SavedChanges): Map<number, number> {
  const places = new Map<number, number>();
  for (const change of changes) {
    let passed = 0;
    for (const [entries, , , index] of change.type === 'insert' ? change.runs : [])
      for (const entry of entries) places.set(entry, index + passed++);
  }
  return places;
}

/** The entry for each saved row: the same one, else one of the same song where it stood or that has come since. */
function* entriesFor(saved: SavedChanges, rows: readonly Entry[], since: Since): Steps<Entry[]> {
  const hashes = new Uint32Array(rows.length);
  const byId = new Map<number | undefined, number>();
  yield* eachStep(rows.length, (position) => {
    hashes[position] = hashOf(rows[position] as Entry);
    if (since.newestId !== undefined) byId.set(rows[position]?.id, position);
  });
  // MPD's age tells of a restart only to some seconds. An id that now names another song is proof.
  const isReused = ([id, , hash]: Row): boolean =>
    hash !== 0 && (hashes[byId.get(id) ?? -1] || hash) !== hash;
  const newestId = saved.rows.some(isReused) ? undefined : since.newestId;
  if (newestId === undefined) byId.clear();
  const found = new Array<Entry | undefined>(saved.rows.length);
  const taken = new Uint8Array(rows.length);
  const isNew = (position: number): boolean => newestId === undefined || (rows[position]?.id ?? 0) > newestId;
  const pass = (choose: (row: Row, index: number) => number | undefined): Steps =>
    eachStep(found.length, (index) => {
      const row = saved.rows[index] as Row;
      const position = found[index] ? undefined : choose(row, index);
      if (position === undefined || taken[position] || !rows[position]) return;
      if (row[2] !== 0 && row[2] !== hashes[position]) return;
      taken[position] = 1;
      found[index] = rows[position];
    });
  yield* pass(([id]) => byId.get(id));
  const places = since.wasTried ? placesOf(saved) : undefined;
  yield* pass(([, stood, hash], index) => {
    const position = stood < 0 ? places?.get(index) : stood;
    return hash !== 0 && position !== undefined && isNew(position) ? position : undefined;
  });
  const spare = new Map<number, number[]>();
  yield* eachStep(rows.length, (position) => {
    const hash = hashes[position] as number;
    if (!taken[position] && isNew(position)) appendTo(spare, hash, position);
  });
  yield* pass(([, stood, hash, song]) => {
    // Without ids nothing tells a song that is back from a copy that was there all along.
    const copies = hash === 0 || (song && stood < 0 && newestId === undefined) ? [] : (spare.get(hash) ?? []);
    const isSamePart = (position: number): boolean =>
      !song || song.range?.start === rows[position]?.range?.start;
    const distance = (position: number): number =>
      isSamePart(position) ? Math.abs(position - stood) : Infinity;
    let best = 0;
    while (
      best + 1 < copies.length &&
      distance(copies[best + 1] as number) <= distance(copies[best] as number)
    )
      best++;
    return isSamePart(copies[best] ?? -1) ? copies.splice(best, 1)[0] : undefined;
  });
  const entries: Entry[] = [];
  yield* eachStep(
    found.length,
    (index) => void entries.push(found[index] ?? newEntry(saved.rows[index]?.[3], since)),
  );
  return entries;
}

/** The changes again, naming these rows. An entry that is gone and is not to be added is one that no list has. */
export function* reviving(saved: SavedChanges, rows: readonly Entry[], since: Since): Steps<Change[]> {
  const entries = yield* entriesFor(saved, rows, since);
  const one = (index: number): Entry => entries[index] ?? new Entry(UNLOADED);
  const toRun = ([indexes, after, before, index]: [number[], number, number, number]): Run => ({
    entries: indexes.map(one),
    after: entries[after],
    before: entries[before],
    index: index < 0 ? Number.POSITIVE_INFINITY : index,
  });
  return saved.changes.map((change): Change => {
    if ('entries' in change) return { type: change.type, entries: change.entries.map(one) };
    if ('runs' in change) return { type: change.type, runs: change.runs.map(toRun) };
    if (change.type === 'resume') return { ...change, entry: one(change.entry) };
    const attributes = change.attributes.map(
      ([entry, priority, range]) => [one(entry), { priority, range: range ?? undefined }] as const,
    );
    return { type: 'set', attributes: new Map(attributes) };
  });
}
