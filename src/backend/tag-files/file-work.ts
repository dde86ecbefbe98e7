import { closeSync, constants, fstatSync, fsyncSync, openSync, type Stats } from 'node:fs';
import { Bytes } from '../../formats/tags/bytes.ts';
import { checkCopy } from '../../formats/tags/check-copy.ts';
import { type Description, isDescribed } from '../../formats/tags/identity.ts';
import type { Inventory } from '../../formats/tags/inventory.ts';
import { readInventory } from '../../formats/tags/read-file.ts';
import { fieldsOf, spell, valuesIn } from '../../formats/tags/spelling.ts';
import { type Settings, writeCopy } from '../../formats/tags/write-copy.ts';
import {
  EDITABLE_TAGS,
  type EditableTag,
  type Field,
  type FileEdit,
  type Kind,
  sameValues,
  type TaggedFile,
  type TagState,
} from '../../model/tags/edit.ts';
import { NOT_DESCRIBED, Skip } from '../../model/tags/skip.ts';
import { nameToBytes } from '../../mpd/index.ts';
import { appendTo } from '../../system/collections.ts';
import { requireWritable, takeAttributes } from './attributes.ts';
import { stampOf } from './replace.ts';

export interface Target {
  /** As MPD names it. */
  readonly file: string;
  /** On this machine, with no link in it. */
  readonly path: string;
  readonly song: Description;
}

export interface Copied {
  /** That of the original as it was read. Undefined if it needs no change, so that there is no copy. */
  readonly stamp?: string;
  /** The tags that hold neither the old nor the new values. */
  readonly left: readonly EditableTag[];
}

interface Opened {
  readonly fd: number;
  readonly stats: Stats;
  readonly bytes: Bytes;
  readonly inventory: Inventory;
  readonly fields: readonly Field[];
  readonly tagged: TaggedFile;
}

function stateOf(kind: Kind, tag: EditableTag, fields: readonly Field[]): TagState {
  const values = valuesIn(fields);
  return JSON.stringify(spell(kind, tag, values)) === JSON.stringify(fields)
    ? { values }
    : { values, fields };
}

function withOpened<T>({ file, path, song }: Target, use: (opened: Opened) => T): T {
  // Opening a pipe would wait for ever.
  const fd = openSync(nameToBytes(path), constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
  try {
    const stats = fstatSync(fd);
    if (!stats.isFile()) throw new Skip('it is not a file');
    const bytes = new Bytes(fd);
    const inventory = readInventory(bytes, file);
    const { kind, parts, inherited = [] } = inventory;
    const fields = [
      ...inherited,
      ...parts.flatMap(({ key, values = [] }) => values.map((value): Field => [key, value])),
    ];
    const states = EDITABLE_TAGS.flatMap((tag) => {
      const own = fieldsOf(kind, tag, fields);
      return own.length > 0 ? [[tag, stateOf(kind, tag, own)]] : [];
    });
    const tagged = { file, kind, tags: Object.fromEntries(states) };
    if (!isDescribed(song, stats, inventory, tagged)) throw new Skip(NOT_DESCRIBED);
    return use({ fd, stats, bytes, inventory, fields, tagged });
  } finally {
    closeSync(fd);
  }
}

/** Refuses a file that could not be written, so that nobody edits its tags in vain. */
export function readTags(target: Target): TaggedFile {
  return withOpened(target, ({ tagged, stats }) => {
    requireWritable(target.path, stats);
    return tagged;
  });
}

function planned(
  { inventory, fields }: Opened,
  edit: FileEdit,
): { settings?: Settings; left: EditableTag[] } {
  const { kind, inherited = [] } = inventory;
  const left: EditableTag[] = [];
  const [removed, added]: [Field[], Field[]] = [[], []];
  for (const { tag, from, to } of edit.changes) {
    const present = fieldsOf(kind, tag, fields);
    const wanted = (edit.kind === kind && to.fields) || spell(kind, tag, to.values);
    // A format may store a value in a form of its own, as M4A stores track 03.
    const holds = ({ values }: TagState): boolean =>
      [values, valuesIn(spell(kind, tag, values))].some((form) => sameValues(form, valuesIn(present)));
    if (holds(to)) continue;
    if (holds(from)) {
      removed.push(...present);
      added.push(...wanted);
    } else left.push(tag);
  }
  if (removed.length + added.length === 0) return { left };
  const settings = new Map<string, string[]>(removed.map(([key]) => [key, []]));
  for (const [key, value] of [...inherited.filter((field) => !removed.includes(field)), ...added])
    appendTo(settings, key, value);
  return { settings, left };
}

/** Makes a checked copy of the file with the edit in it. The caller renames it, or removes what is there of it. */
export function copyWithEdit(target: Target, edit: FileEdit, copyPath: string): Copied {
  return withOpened(target, (opened) => {
    const { settings, left } = planned(opened, edit);
    if (!settings) return { left };
    requireWritable(target.path, opened.stats);
    const copy = openSync(nameToBytes(copyPath), 'wx+', 0o600);
    try {
      writeCopy(opened.bytes, opened.inventory, copy, settings);
      takeAttributes(opened.fd, copy);
      fsyncSync(copy);
      checkCopy(opened.inventory, copy, target.file, settings);
    } finally {
      closeSync(copy);
    }
    return { stamp: stampOf(opened.stats), left };
  });
}
