import type { Song, TagName } from '../../mpd/index.ts';
import type { ListedTrack, SongIds, Tags, Track } from '../track.ts';
import {
  type Columns,
  type Fingerprint,
  fingerprintOf,
  type Ids,
  type Interned,
  isFingerprintOf,
  secondsOf,
} from './columns.ts';
import { type Numbers, TextReader } from './packed.ts';
import { UuidReader } from './uuids.ts';

const NONE: readonly string[] = [];
/** MPD's database file loses up to a millisecond of a duration each time that it is loaded. */
const DURATION_SLACK_MS = 5;

/** One tag of every song. A value is decoded when it is first needed. */
class TagColumn {
  readonly of: Numbers;
  readonly texts: TextReader;
  readonly #decoded: (readonly string[] | undefined)[];

  constructor({ values, of }: Interned) {
    this.of = of;
    this.texts = new TextReader(values);
    this.#decoded = new Array(this.texts.length);
    this.#decoded[0] = NONE;
  }

  /** Equal values are the same array. */
  at(row: number): readonly string[] {
    const number = this.of[row] as number;
    this.#decoded[number] ??= this.texts.get(number).split('\n');
    return this.#decoded[number];
  }
}

/** One id of every song. Nothing that it decodes is kept, since each value is wanted once. */
class IdColumn {
  readonly #uuids: UuidReader;
  readonly #others: TagColumn | undefined;

  constructor({ uuids, others }: Ids) {
    this.#uuids = new UuidReader(uuids);
    this.#others = others && new TagColumn(others);
  }

  at(row: number): readonly string[] {
    const uuid = this.#uuids.get(row);
    return uuid ? [uuid] : (this.#others?.at(row) ?? NONE);
  }
}

/** A row as a track. It takes a few words of memory, and keeps the whole table alive. */
class RowTrack implements ListedTrack {
  readonly #table: SongTable;
  readonly #row: number;

  constructor(table: SongTable, row: number) {
    this.#table = table;
    this.#row = row;
  }

  get file(): string {
    return this.#table.file(this.#row);
  }

  get title(): string | undefined {
    return this.#table.title(this.#row);
  }

  get number(): string | undefined {
    return this.#table.tags.get('Track')?.at(this.#row)[0];
  }

  get duration(): number | undefined {
    return this.#table.duration(this.#row);
  }

  get common(): Tags {
    return this.#table.common(this.#row);
  }

  get added(): number | undefined {
    const { added, modified } = this.#table.columns;
    return added[this.#row] || modified[this.#row] || undefined;
  }

  get modified(): number | undefined {
    return this.#table.columns.modified[this.#row] || undefined;
  }

  get ids(): SongIds | undefined {
    return this.#table.ids(this.#row);
  }

  holds(pattern: RegExp, inTitleOnly: boolean): boolean {
    return this.#table.rowsHolding(pattern, inTitleOnly)[this.#row] === 1;
  }

  values(name: TagName): readonly string[] | undefined {
    const values = this.#table.tags.get(name)?.at(this.#row);
    return values === NONE ? undefined : values;
  }

  valueIn(byFile: ReadonlyMap<string, number>): number | undefined {
    return this.#table.byRow(byFile).get(this.#row);
  }
}

/** Reads songs out of columns. */
export class SongTable {
  readonly columns: Columns;
  readonly size: number;
  /** Without `Title`, which is seldom the same twice. */
  readonly tags: ReadonlyMap<TagName, TagColumn>;
  readonly folders: TagColumn;
  readonly names: TextReader;
  readonly titles: TextReader;
  readonly #ids: ReadonlyMap<TagName, IdColumn>;
  readonly #commonTags: readonly (readonly [TagName, TagColumn])[];
  readonly #holding = new WeakMap<RegExp, Uint8Array>();
  readonly #byRow = new WeakMap<ReadonlyMap<string, number>, Map<number, number>>();
  #latest: { row: number; common: Tags } | undefined;

  constructor(columns: Columns) {
    this.columns = columns;
    this.size = columns.size;
    this.tags = new Map(Object.entries(columns.tags).map(([tag, of]) => [tag as TagName, new TagColumn(of)]));
    this.#ids = new Map(Object.entries(columns.ids).map(([tag, ids]) => [tag as TagName, new IdColumn(ids)]));
    this.folders = new TagColumn(columns.folders);
    this.names = new TextReader(columns.names);
    this.titles = new TextReader(columns.titles);
    this.#commonTags = [...this.tags].filter(([tag]) => tag !== 'Track');
  }

  folder(row: number): string {
    return this.folders.at(row)[0] ?? '';
  }

  file(row: number): string {
    return this.folder(row) + this.names.get(row);
  }

  title(row: number): string | undefined {
    return this.titles.get(row).replaceAll('\n', ' / ') || undefined;
  }

  duration(row: number): number | undefined {
    return (this.columns.milliseconds[row] as number) / 1000 || undefined;
  }

  ids(row: number): SongIds | undefined {
    const recordingId = this.#ids.get('MUSICBRAINZ_TRACKID')?.at(row)[0];
    const releaseTrackId = this.#ids.get('MUSICBRAINZ_RELEASETRACKID')?.at(row)[0];
    return recordingId || releaseTrackId ? { recordingId, releaseTrackId } : undefined;
  }

  /** Gives a row's values of the first of these tags that it has. */
  valuesOf(tags: readonly TagName[]): (row: number) => readonly string[] {
    const readers = tags.flatMap((name) => this.#ownValuesOf(name) ?? []);
    return (row) => {
      for (const read of readers) {
        const values = read(row);
        if (values.length > 0) return values;
      }
      return NONE;
    };
  }

  /** Neighbours with equal tags get the same object. */
  common(row: number): Tags {
    const latest = this.#latest;
    if (latest && this.#commonTags.every(([, { of }]) => of[row] === of[latest.row])) return latest.common;
    const common: Partial<Record<TagName, readonly string[]>> = {};
    for (const [tag, column] of this.#commonTags) if (column.of[row] !== 0) common[tag] = column.at(row);
    this.#latest = { row, common };
    return common;
  }

  /** A copy, which does not keep the table alive. Like a song in a listing it has no `ids`, which would double it. */
  track(row: number): Track {
    const { file, title, number, duration, common, added, modified } = this.listed(row);
    return { file, title, number, duration, common, added, modified };
  }

  listed(row: number): ListedTrack {
    return new RowTrack(this, row);
  }

  song(row: number): Song {
    const tags: Record<string, string[]> = {};
    for (const tag of ['Title' as const, ...this.tags.keys(), ...this.#ids.keys()]) {
      const values = this.#ownValuesOf(tag)?.(row) ?? NONE;
      if (values.length > 0) tags[tag] = [...values];
    }
    const [duration, seconds] = [this.duration(row), this.columns.modified[row] as number];
    const added = this.columns.added[row] as number;
    return {
      file: this.file(row),
      tags,
      ...(duration && { duration }),
      ...(seconds > 0 && { lastModified: new Date(seconds * 1000) }),
      ...(added > 0 && { added: new Date(added * 1000) }),
    };
  }

  rowOf(file: string): number | undefined {
    return this.#find(fingerprintOf(file)[0], (other) => other === file);
  }

  rowWith(fingerprint: Fingerprint): number | undefined {
    return this.#find(fingerprint[0], (file) => isFingerprintOf(file, fingerprint));
  }

  /** Whether the song has the row's length and time of modification. */
  isSameRecording(row: number, { duration = 0, lastModified }: Song): boolean {
    const { modified, milliseconds } = this.columns;
    const difference = Math.abs(duration * 1000 - (milliseconds[row] as number));
    return modified[row] === secondsOf(lastModified) && difference <= DURATION_SLACK_MS;
  }

  isSameSong(row: number, song: Song): boolean {
    const { file, tags } = this.song(row);
    const names = Object.keys({ ...tags, ...song.tags }) as TagName[];
    const isSameTag = (tag: TagName): boolean => tags[tag]?.join('\n') === song.tags[tag]?.join('\n');
    const isSameFile = file === song.file && this.columns.added[row] === secondsOf(song.added);
    return isSameFile && this.isSameRecording(row, song) && names.every(isSameTag);
  }

  /** 1 for each row in which a filter finds the pattern. One pattern is always asked for in the same way. */
  rowsHolding(pattern: RegExp, inTitleOnly: boolean): Uint8Array {
    const known = this.#holding.get(pattern);
    if (known) return known;
    const rows = new Uint8Array(this.size);
    for (const [tag, texts] of Object.entries(this.columns.folded)) {
      if (inTitleOnly && tag !== 'Title') continue;
      const found = new TextReader(texts).matching(pattern);
      const of = this.tags.get(tag as TagName)?.of;
      if (!found.includes(1)) continue;
      for (let row = 0; row < rows.length; row++)
        rows[row] ||= found[of ? (of[row] as number) : row] as number;
    }
    this.#holding.set(pattern, rows);
    return rows;
  }

  /** The same numbers, by row. */
  byRow(byFile: ReadonlyMap<string, number>): ReadonlyMap<number, number> {
    let values = this.#byRow.get(byFile);
    if (!values) {
      values = new Map();
      for (const [file, value] of byFile) values.set(this.rowOf(file) ?? -1, value);
      this.#byRow.set(byFile, values);
    }
    return values;
  }

  #find(hash: number, isWanted: (file: string) => boolean): number | undefined {
    const slots = this.columns.rowsByFile;
    for (let slot = hash % slots.length; slots[slot] !== 0; slot = (slot + 1) % slots.length) {
      const row = (slots[slot] as number) - 1;
      if (isWanted(this.file(row))) return row;
    }
    return undefined;
  }

  #ownValuesOf(tag: TagName): ((row: number) => readonly string[]) | undefined {
    const column = this.tags.get(tag) ?? this.#ids.get(tag);
    if (tag !== 'Title') return column && ((row) => column.at(row));
    return (row) => {
      const text = this.titles.get(row);
      return text ? text.split('\n') : NONE;
    };
  }
}
