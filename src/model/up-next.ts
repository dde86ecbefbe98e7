import { type Change, runAt, without } from './change.ts';
import type { Attributes, Entry } from './entry.ts';

const TOP_PRIORITY = 255;

export interface QueueView {
  readonly rows: readonly Entry[];
  readonly current: Entry | undefined;
  attributesOf(entry: Entry): Attributes;
}

/**
 * The songs that will play next, in order. The list lives in MPD, as falling priorities on the rows
 * after the current song: the priorities order it when random is on, the positions when it is off.
 */
export function upNextIn({ rows, current, attributesOf }: QueueView, random: boolean): Entry[] {
  const priorityOf = (entry: Entry): number => (entry === current ? 0 : attributesOf(entry).priority);
  if (random)
    return rows.filter((entry) => priorityOf(entry) > 0).sort((a, b) => priorityOf(b) - priorityOf(a));
  const start = current ? rows.indexOf(current) + 1 : 0;
  let end = start;
  while (end < rows.length && priorityOf(rows[end] as Entry) > 0) end++;
  return rows.slice(start, end);
}

/** Where the server has no priorities, they are ours alone: one ends when its song starts, and all when random is on. */
export function dropSpentPriorities({ rows, current }: QueueView, random: boolean): void {
  if (random) for (const entry of rows) entry.priority = 0;
  else if (current) current.priority = 0;
}

/** Makes `list` play after `leader`, and `dropped` ordinary songs again. `fresh` are not in the queue yet. */
export function arrangeUpNext(
  { rows, attributesOf }: QueueView,
  leader: Entry | undefined,
  list: readonly Entry[],
  { fresh = [], dropped = [] }: { fresh?: readonly Entry[]; dropped?: readonly Entry[] } = {},
): Change[] {
  const present = without(list, fresh);
  const others = without(rows, present);
  const gap = leader ? others.indexOf(leader) + 1 : 0;
  const priorities: [Entry, number][] = [
    ...list.map((entry, place): [Entry, number] => [entry, Math.max(1, TOP_PRIORITY - place)]),
    ...dropped.map((entry): [Entry, number] => [entry, 0]),
  ];
  const run = runAt(others, gap, fresh);
  return [
    { type: 'move', runs: [runAt(others, gap, present)] },
    {
      type: 'insert',
      runs: [{ ...run, after: present.at(-1) ?? run.after, index: gap + present.length }],
      direct: true,
    },
    {
      type: 'set',
      attributes: new Map(
        priorities.map(([entry, priority]) => [entry, { priority, range: attributesOf(entry).range }]),
      ),
    },
  ];
}
