import { Skip } from '../../model/tags/skip.ts';
import { groupBy } from '../../system/collections.ts';
import { Bytes } from './bytes.ts';
import type { Inventory } from './inventory.ts';
import { readInventory } from './read-file.ts';
import type { Settings } from './write-copy.ts';

/** Why the copy is not the original with just these settings changed; undefined if it is. */
export function difference(original: Inventory, copy: Inventory, settings: Settings): string | undefined {
  if (copy.kind !== original.kind) return `would turn ${original.kind} into ${copy.kind}`;
  const [before, after] = [groupBy(original.parts, ({ key }) => key), groupBy(copy.parts, ({ key }) => key)];
  for (const key of new Set([...before.keys(), ...after.keys(), ...settings.keys()])) {
    const [old, fresh, wanted] = [before.get(key) ?? [], after.get(key) ?? [], settings.get(key)];
    if (wanted && old.some(({ values }) => !values)) return `would lose its ${key}, which is not text`;
    if (wanted && JSON.stringify(fresh.flatMap(({ values }) => values)) !== JSON.stringify(wanted))
      return `would not store its ${key} as given`;
    if (
      !wanted &&
      (old.length !== fresh.length || old.some(({ bytes }, at) => !fresh[at]?.bytes.equals(bytes)))
    )
      return `would change its ${key}`;
  }
  return original.audio() === copy.audio() ? undefined : 'would change its audio';
}

/** Reads the copy back from its file, and throws unless all that should have survived has. */
export function checkCopy(original: Inventory, copy: number, name: string, settings: Settings): void {
  let written: Inventory;
  try {
    written = readInventory(new Bytes(copy), name);
  } catch (error) {
    throw error instanceof Skip ? new Skip('writing would damage it') : error;
  }
  const problem = difference(original, written, settings);
  if (problem) throw new Skip(`writing ${problem}`);
}
