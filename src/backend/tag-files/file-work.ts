import { closeSync, constants, fstatSync, fsyncSync, openSync, type Stats } from 'node:fs';
import { Bytes } from '../../formats/tags/bytes.ts';
import { checkCopy } from '../../formats/tags/check-copy.ts';
import { type Description, hasOnlyStrayTags, isDescribed } from '../../formats/tags/identity.ts';
import { fieldsIn, type Inventory } from '../../formats/tags/inventory.ts';
import { planEdit } from '../../formats/tags/plan-edit.ts';
import { readInventory } from '../../formats/tags/read-file.ts';
import { fieldsOf, isUsualKey, spell, valuesIn } from '../../formats/tags/spelling.ts';
import { writeCopy } from '../../formats/tags/write-copy.ts';
import {
  EDITABLE_TAGS,
  type EditableTag,
  type Field,
  type FileEdit,
  type Kind,
  type TaggedFile,
  type TagState,
} from '../../model/tags/edit.ts';
import { NOT_DESCRIBED, Skip } from '../../model/tags/skip.ts';
import { nameToBytes } from '../../mpd/index.ts';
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
  /** The original's stamp when it was read. Undefined if the file needs no change, so that there is no copy. */
  readonly stamp?: string;
  /** The tags that hold neither the old nor the new values. */
  readonly left: readonly EditableTag[];
  /** Extended attributes could not be copied, if the original has any. */
  readonly mayLackAttributes?: boolean;
}

interface Opened {
  readonly fd: number;
  readonly stats: Stats;
  readonly bytes: Bytes;
  readonly inventory: Inventory;
  readonly tagged: TaggedFile;
}

function stateOf(kind: Kind, tag: EditableTag, fields: readonly Field[]): TagState {
  const values = valuesIn(fields);
  return JSON.stringify(spell(kind, tag, values)) === JSON.stringify(fields)
    ? { values }
    : { values, fields };
}

function taggedFile(file: string, inventory: Inventory): TaggedFile {
  const [{ kind }, fields] = [inventory, fieldsIn(inventory)];
  const tags: Partial<Record<EditableTag, TagState>> = {};
  const aliased: EditableTag[] = [];
  for (const tag of EDITABLE_TAGS) {
    const own = fieldsOf(kind, tag, fields);
    if (own.length === 0) continue;
    const state = stateOf(kind, tag, own);
    tags[tag] = state;
    if (valuesIn(own.filter(([key]) => isUsualKey(kind, tag, key))).length < state.values.length)
      aliased.push(tag);
  }
  return { file, kind, tags, aliased };
}

function withOpened<T>({ file, path, song }: Target, use: (opened: Opened) => T): T {
  // Opening a pipe would wait for ever.
  const fd = openSync(nameToBytes(path), constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
  try {
    const stats = fstatSync(fd);
    if (!stats.isFile()) throw new Skip('it is not a file');
    const bytes = new Bytes(fd);
    const inventory = readInventory(bytes, file);
    const tagged = taggedFile(file, inventory);
    if (!isDescribed(song, stats, inventory, tagged)) throw new Skip(NOT_DESCRIBED);
    return use({ fd, stats, bytes, inventory, tagged });
  } finally {
    closeSync(fd);
  }
}

/** Refuses a file that could not be written, so that nobody edits its tags in vain. */
export function readTags(target: Target): TaggedFile {
  return withOpened(target, ({ tagged, stats, inventory }) => {
    if (hasOnlyStrayTags(inventory, tagged) && Object.values(target.song.names).some(Boolean))
      throw new Skip('its tags are ID3, which tacet does not write in a FLAC');
    requireWritable(target.path, stats);
    return tagged;
  });
}

/** Makes a checked copy of the file with the edit in it. The caller renames it, or removes what is there of it. */
export function copyWithEdit(target: Target, edit: FileEdit, copyPath: string): Copied {
  return withOpened(target, (opened) => {
    const { settings, left } = planEdit(opened.inventory, edit);
    if (!settings) return { left };
    requireWritable(target.path, opened.stats);
    const copy = openSync(nameToBytes(copyPath), 'wx+', 0o600);
    try {
      writeCopy(opened.bytes, opened.inventory, copy, settings);
      const mayLackAttributes = !takeAttributes(opened.fd, copy);
      fsyncSync(copy);
      checkCopy(opened.inventory, copy, target.file, settings);
      return { stamp: stampOf(opened.stats), left, mayLackAttributes };
    } finally {
      closeSync(copy);
    }
  });
}
