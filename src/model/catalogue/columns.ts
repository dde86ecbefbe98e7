import type { Song, TagName } from '../../mpd/index.ts';
import { eachStep, type Steps } from '../../system/stepwise.ts';
import { baseName, detach, FILTERED_TAGS, ID_TAGS, type IdTag } from '../track.ts';
import { filterable } from '../words.ts';
import { NumberPacker, type Numbers, TextPacker, TextReader, type Texts } from './packed.ts';
import { UuidPacker } from './uuids.ts';

/** Each distinct value once, and for each song the number of its own. Number 0 is the empty value. */
export interface Interned {
  readonly values: Texts;
  readonly of: Numbers;
}

/** One of the `ID_TAGS` of every song. */
export interface Ids {
  readonly uuids: Uint8Array;
  /** The values that are not one UUID, such as the Discogs numbers that beets writes. Absent if there are none. */
  readonly others: Interned | undefined;
}

/** Songs as columns, a row for each. The several values of one tag are lines of one text. */
export interface Columns {
  readonly size: number;
  /** With the last slash. */
  readonly folders: Interned;
  readonly names: Texts;
  readonly titles: Texts;
  readonly milliseconds: Numbers;
  /** In seconds since 1970. */
  readonly modified: Numbers;
  /** Likewise. 0 before MPD 0.24. */
  readonly added: Numbers;
  readonly tags: Partial<Record<TagName, Interned>>;
  /** Apart from `tags`, so that they are neither searched nor shown. */
  readonly ids: Partial<Record<IdTag, Ids>>;
  /** A hash table by the first half of a file's fingerprint, of row numbers plus one. */
  readonly rowsByFile: Numbers;
  /** What filters read: the title shown for each row, and the values of some tags, without case and accents. */
  readonly folded: Partial<Record<TagName, Texts>>;
}

/** Two unrelated 32-bit hashes of a file's name, which together stand for it. The first is never 0. */
export type Fingerprint = readonly [number, number];

export function fingerprintOf(file: string): Fingerprint {
  let first = 0x811c9dc5;
  let second = file.length;
  for (let at = 0; at < file.length; at++) {
    const code = file.charCodeAt(at);
    first = Math.imul(first ^ code, 0x01000193);
    second = Math.imul(second ^ (second >>> 15) ^ code, 0x85ebca6b);
  }
  return [(first ^ (first >>> 15)) >>> 0 || 1, second >>> 0];
}

export function isFingerprintOf(file: string, [first, second]: Fingerprint): boolean {
  const own = fingerprintOf(file);
  return own[0] === first && own[1] === second;
}

export function secondsOf(time: Date | undefined): number {
  return Math.min(Math.max(0, Math.floor((time?.getTime() ?? 0) / 1000)), 2 ** 32 - 1);
}

function lines(values: readonly string[]): string {
  return values.length === 1 ? (values[0] as string) : values.join('\n');
}

class Interner {
  readonly #values = new TextPacker();
  readonly #of = new NumberPacker();
  readonly #numbers = new Map<string, number>();
  #latest = '';
  #latestNumber = 0;

  constructor() {
    this.#numberOf('');
  }

  set(row: number, value: string): void {
    this.#of.padTo(row);
    // Neighbours mostly share a value, and comparing is quicker than hashing.
    if (value !== this.#latest) this.#latestNumber = this.#numberOf(value);
    this.#latest = value;
    this.#of.push(this.#latestNumber);
  }

  pack(size: number): Interned {
    this.#of.padTo(size);
    this.#numbers.clear();
    return { values: this.#values.pack(), of: this.#of.pack() };
  }

  #numberOf(value: string): number {
    const known = this.#numbers.get(value);
    if (known !== undefined) return known;
    this.#numbers.set(detach(value), this.#values.length);
    this.#values.push(value);
    return this.#values.length - 1;
  }
}

class IdPacker {
  readonly #uuids = new UuidPacker();
  #others: Interner | undefined;

  set(row: number, value: string): void {
    if (this.#uuids.set(row, value)) return;
    this.#others ??= new Interner();
    this.#others.set(row, value);
  }

  pack(size: number): Ids {
    return { uuids: this.#uuids.pack(size), others: this.#others?.pack(size) };
  }
}

function* foldedCopy(texts: Texts): Steps<Texts> {
  const [reader, folded] = [new TextReader(texts), new TextPacker()];
  yield* eachStep(reader.length, (index) => folded.push(filterable(reader.get(index))));
  return folded.pack();
}

function* hashTable(hashes: Numbers): Steps<Numbers> {
  const slots = new Uint32Array(Math.ceil(hashes.length * 1.5) + 1);
  yield* eachStep(hashes.length, (row) => {
    let slot = (hashes[row] as number) % slots.length;
    while (slots[slot] !== 0) slot = (slot + 1) % slots.length;
    slots[slot] = row + 1;
  });
  return slots;
}

export class ColumnsBuilder {
  readonly #folders = new Interner();
  readonly #names = new TextPacker();
  readonly #titles = new TextPacker();
  readonly #foldedTitles = new TextPacker();
  readonly #milliseconds = new NumberPacker();
  readonly #modified = new NumberPacker();
  readonly #added = new NumberPacker();
  readonly #hashes = new NumberPacker();
  readonly #tags = new Map<TagName, Interner>();
  readonly #ids: ReadonlyMap<TagName, IdPacker>;

  /** Without `packIds` the `ID_TAGS` are tags like any other, which a search for an id needs. */
  constructor(packIds: boolean) {
    this.#ids = new Map(packIds ? ID_TAGS.map((tag) => [tag, new IdPacker()]) : []);
  }

  get size(): number {
    return this.#names.length;
  }

  add({ file, duration = 0, lastModified, added, tags }: Song): void {
    const row = this.size;
    const name = baseName(file);
    this.#folders.set(row, file.slice(0, file.length - name.length));
    this.#names.push(name);
    this.#titles.push(lines(tags.Title ?? []));
    this.#foldedTitles.push(filterable(tags.Title?.join(' / ') ?? tags.Name?.[0] ?? name));
    this.#milliseconds.push(Math.round(duration * 1000));
    this.#modified.push(secondsOf(lastModified));
    this.#added.push(secondsOf(added));
    this.#hashes.push(fingerprintOf(file)[0]);
    for (const key in tags) {
      const tag = key as TagName;
      if (tag === 'Title') continue;
      if (!this.#tags.has(tag) && !this.#ids.has(tag)) this.#tags.set(tag, new Interner());
      (this.#tags.get(tag) ?? this.#ids.get(tag))?.set(row, lines(tags[tag] ?? []));
    }
  }

  addAll(songs: readonly Song[]): Steps {
    return eachStep(songs.length, (index) => this.add(songs[index] as Song));
  }

  /** Ends the adding of songs. */
  *pack(): Steps<Columns> {
    const { size } = this;
    const tags: Columns['tags'] = {};
    const folded: Columns['folded'] = { Title: this.#foldedTitles.pack() };
    for (const [tag, interner] of this.#tags) {
      const column = interner.pack(size);
      tags[tag] = column;
      if (FILTERED_TAGS.includes(tag)) folded[tag] = yield* foldedCopy(column.values);
    }
    return {
      size,
      folders: this.#folders.pack(size),
      names: this.#names.pack(),
      titles: this.#titles.pack(),
      milliseconds: this.#milliseconds.pack(),
      modified: this.#modified.pack(),
      added: this.#added.pack(),
      tags,
      ids: Object.fromEntries([...this.#ids].map(([tag, packer]) => [tag, packer.pack(size)])),
      rowsByFile: yield* hashTable(this.#hashes.pack()),
      folded,
    };
  }
}
