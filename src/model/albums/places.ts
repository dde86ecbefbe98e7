import { groupsOf } from '../../system/collections.ts';
import { compareKeys, naturalKey, sortedNaturally } from '../../text/natural.ts';
import { BONUS_DISC } from '../discs.ts';
import type { Clue } from './clues.ts';

/** Where a song stands in its album. */
export interface Place {
  readonly clue: Clue;
  readonly disc: number;
}

const NUMBERS_A_DISC = 100_000;

/** Disc and number as one value. */
export function slotOf({ disc = 1, number }: Pick<Clue, 'disc' | 'number'>): number | undefined {
  return number === undefined ? undefined : disc * NUMBERS_A_DISC + number;
}

/** The songs that claim each disc and number. */
export function rivals(clues: readonly Clue[]): Clue[][] {
  const numbered = clues.filter(({ number }) => number !== undefined);
  return groupsOf(numbered, slotOf);
}

/** The most songs that claim one place: 1 in a tidy album. */
export function overlapOf(clues: readonly Clue[]): number {
  return rivals(clues).reduce((most, { length }) => Math.max(most, length), 1);
}

/** Whether the songs take most places from 1 to the last of each disc, as often as they overlap. */
export function fillsItsPlaces(clues: readonly Clue[]): boolean {
  const lasts = groupsOf(clues, ({ disc = 1 }) => disc).map((disc) =>
    disc.reduce((most, { number = 0 }) => Math.max(most, number), 0),
  );
  const places = lasts.reduce((sum, last) => sum + last, 0) * overlapOf(clues);
  return places > 0 && clues.filter(({ number }) => number !== undefined).length >= (places * 2) / 3;
}

/** A song that names no disc is on the first one beside it that lacks its number. */
export function withDiscs(clues: readonly Clue[]): readonly Clue[] {
  const known = clues.filter(({ disc }) => disc !== undefined);
  if (known.length === 0 || known.length === clues.length) return clues;
  const taken = new Set(known.map(slotOf));
  const discsIn = new Map(
    groupsOf(known, ({ volume }) => volume).map((group) => [
      group[0]?.volume,
      [...new Set(group.map(({ disc }) => disc as number))].sort(compareKeys),
    ]),
  );
  const unknown = new Map(
    groupsOf(
      clues.filter(({ disc }) => disc === undefined),
      ({ volume }) => volume,
    ).map((group) => [group[0]?.volume, group]),
  );
  const isFree = (disc: number, { number }: Clue): boolean =>
    number === undefined || !taken.has(slotOf({ disc, number }));
  // If some of them would clash with the only disc, they are all a disc of their own.
  const areApart = new Map(
    [...unknown].map(([volume, group]) => [
      volume,
      group.some((clue) => !discsIn.get(volume)?.some((disc) => isFree(disc, clue))),
    ]),
  );
  return clues.map((clue) => {
    if (clue.disc !== undefined || areApart.get(clue.volume)) return clue;
    return { ...clue, disc: discsIn.get(clue.volume)?.find((disc) => isFree(disc, clue)) };
  });
}

function inNumberOrder(clues: readonly Clue[]): Clue[] {
  const pathKey = ({ volume, fileName }: Clue): string => naturalKey(`${volume}\0${fileName}`);
  const last = Number.POSITIVE_INFINITY;
  if (overlapOf(clues) === 1 && clues.every(({ number }) => number !== undefined))
    return clues.toSorted((a, b) => compareKeys(a.number ?? last, b.number ?? last));
  return clues
    .map((clue) => ({ clue, path: pathKey(clue) }))
    .sort((a, b) => compareKeys(a.clue.number ?? last, b.clue.number ?? last) || compareKeys(a.path, b.path))
    .map(({ clue }) => clue);
}

/** Discs that no tag or name has numbered show in numbers that start again: in each folder, or by file name. */
function hiddenDiscs(clues: readonly Clue[]): (readonly Clue[])[] {
  const overlap = overlapOf(clues);
  if (overlap === 1) return [clues];
  const volumes = groupsOf(clues, ({ volume }) => volume);
  if (volumes.length > 1)
    return sortedNaturally(volumes, ([first]) => first?.volume ?? '').flatMap(hiddenDiscs);
  const runs: Clue[][] = [];
  for (const clue of sortedNaturally(clues, ({ fileName }) => fileName)) {
    const run = runs.at(-1);
    if (run && (clue.number ?? Number.POSITIVE_INFINITY) > (run.at(-1)?.number ?? 0)) run.push(clue);
    else runs.push([clue]);
  }
  // One number given twice is a slip, not the start of a disc.
  return runs.length === overlap && runs.every(([first]) => (first?.number ?? 0) <= 1) ? runs : [clues];
}

/** The songs of one album in the order of playing. */
export function placesOf(clues: readonly Clue[]): Place[] {
  const discs = groupsOf(withDiscs(clues), ({ disc = 1 }) => disc).sort(([a], [b]) =>
    compareKeys(a?.disc ?? 1, b?.disc ?? 1),
  );
  let latest = -1;
  return discs.flatMap(hiddenDiscs).flatMap((songs) => {
    const named = songs[0]?.disc ?? 1;
    const disc = named === BONUS_DISC ? Math.max(1, latest + 1) : Math.max(named, latest + 1);
    latest = disc;
    return inNumberOrder(songs).map((clue) => ({ clue, disc }));
  });
}
