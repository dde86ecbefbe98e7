import {
  type EditableTag,
  type Field,
  type FileEdit,
  type Kind,
  sameValues,
  type TagChange,
  type TagState,
} from '../../model/tags/edit.ts';
import { appendTo } from '../../system/collections.ts';
import { fieldsIn, type Inventory } from './inventory.ts';
import { fieldsOf, isUsualKey, respell, spell, valuesIn } from './spelling.ts';
import type { Settings } from './write-copy.ts';

export interface EditPlan {
  /** Undefined if the file needs no change. */
  readonly settings?: Settings;
  /** The tags that hold neither the old nor the new values. */
  readonly left: readonly EditableTag[];
}

/** The order of the keys does not count, but that of one key's values does. */
function sameFields(a: readonly Field[], b: readonly Field[]): boolean {
  const ordered = (fields: readonly Field[]): string =>
    JSON.stringify(fields.toSorted(([one], [other]) => Number(one > other) - Number(one < other)));
  return ordered(a) === ordered(b);
}

/**
 * The fields that a change may touch. It records the aliases that the file had. Any other alias was added later, or
 * was unknown to the tacet that made the change, and goes along only where the reverse change would put it back.
 */
function fieldsToChange(kind: Kind, { tag, from, to }: TagChange, fields: readonly Field[]): Field[] {
  const recorded = new Set([...(from.fields ?? []), ...(to.fields ?? [])].map(([key]) => key));
  const own = fieldsOf(kind, tag, fields);
  const repeated = to.values.length > 0 ? respell(kind, tag, spell(kind, tag, from.values), own) : [];
  const repeatsOldValue = (key: string): boolean =>
    sameFields(
      own.filter(([other]) => other === key),
      repeated.filter(([other]) => other === key),
    );
  return own.filter(([key]) => isUsualKey(kind, tag, key) || recorded.has(key) || repeatsOldValue(key));
}

/** Compares an edit with what a file holds, and says what is to be written. */
export function planEdit(inventory: Inventory, edit: FileEdit): EditPlan {
  const { kind, inherited = [] } = inventory;
  const fields = fieldsIn(inventory);
  const left: EditableTag[] = [];
  const [removed, added]: [Field[], Field[]] = [[], []];
  for (const change of edit.changes) {
    const { tag, from, to } = change;
    const present = fieldsToChange(kind, change, fields);
    const stated = (edit.kind === kind && to.fields) || spell(kind, tag, to.values);
    const wanted = [...stated, ...respell(kind, tag, stated, present)];
    // A format may store a value in a form of its own, as M4A stores track 03.
    const holds = ({ values, fields: exact }: TagState): boolean =>
      (exact !== undefined && sameFields(exact, present)) ||
      [values, valuesIn(spell(kind, tag, values))].some((form) => sameValues(form, valuesIn(present)));
    if (sameFields(present, wanted)) continue;
    if (holds(from)) {
      removed.push(...present);
      added.push(...wanted);
    } else if (!holds(to)) left.push(tag);
  }
  if (removed.length + added.length === 0) return { left };
  const settings = new Map<string, string[]>(removed.map(([key]) => [key, []]));
  for (const [key, value] of [...inherited.filter((field) => !removed.includes(field)), ...added])
    appendTo(settings, key, value);
  return { settings, left };
}
