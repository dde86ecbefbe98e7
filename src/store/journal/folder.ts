// The journal's folder holds a file for each step. The name says all that choosing the next step takes:
//
//     42-1797835205404-4aaqjh.applied.q.k.3.step
//     order-time-random       status  scope, r if it removes songs, revision
//
// The order is one more than the highest in the folder, so it does not rest on the clock; the time is only shown.
// While a process applies a step, `.PID-SINCE` stands before `.step` and the status is `unsure`. It gets there by
// renaming the file, which only one process can do. A kill therefore leaves just the right record behind.
import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeAtomically } from '../../system/files.ts';
import { claimFile, isClaimHeld } from '../../system/processes.ts';
import { pruneAround } from '../../system/prune.ts';
import type { Status } from '../session/writes/step.ts';

export interface StepFile {
  readonly folder: string;
  readonly order: number;
  /** The time at which the step was made, and random letters. It settles the order of two with the same number. */
  readonly id: string;
  readonly status: Status;
  /** The queue that it belongs to; `ANY_QUEUE` for a step that changes none. */
  readonly scope: string;
  /** Its latest try took songs out of the queue. */
  readonly removes: boolean;
  /** Goes up with each claim, so that a step which was undone and redone has another name than before. */
  readonly revision: number;
  readonly claim?: { readonly pid: number; readonly since: number } | undefined;
}

export const ANY_QUEUE = 'any';
const LIMITS = { maxFiles: 200, maxBytes: 64 * 2 ** 20 };
const NAME =
  /^(\d+)-(\d+-\w+)\.(applied|undone|partial|unsure)\.(\w+)\.([rk])\.(\d+)(?:\.(\d+)-(\d+))?\.step$/;
const FORMAT_1_NAME = /^(\d+-\w+)\.(applied|undone|unsure)\.(\d+)\.(\w+)\.[rk]\.\d+(?:\.(\d+))?\.json$/;
/** A claim older than this is that of a process whose id has been given out again. */
const LONGEST_CLAIM_MS = 3_600_000;
const DAMAGED = '.damaged';

/** The ids of the steps that this process holds. In a container, an earlier tacet may have had the same process id. */
const ownClaims = new Set<string>();

export function pathOf({ folder, order, id, status, scope, removes, revision, claim }: StepFile): string {
  const claimed = claim ? `.${claim.pid}-${claim.since}` : '';
  return join(folder, `${order}-${id}.${status}.${scope}.${removes ? 'r' : 'k'}.${revision}${claimed}.step`);
}

function parseName(folder: string, name: string): StepFile | undefined {
  const [, order, id, status, scope = '', removes, revision, pid, since] = NAME.exec(name) ?? [];
  if (!id) return undefined;
  const claim = pid === undefined ? undefined : { pid: Number(pid), since: Number(since) };
  return {
    folder,
    order: Number(order),
    id,
    status: status as Status,
    scope,
    removes: removes === 'r',
    revision: Number(revision),
    claim,
  };
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    // Writing tells what is wrong with the folder.
    return [];
  }
}

export function isEarlier(a: Pick<StepFile, 'order' | 'id'>, b: Pick<StepFile, 'order' | 'id'>): boolean {
  return a.order === b.order ? a.id < b.id : a.order < b.order;
}

/** Whether a process is applying the step just now. */
export function isHeld({ id, claim }: StepFile): boolean {
  if (!claim) return false;
  return claim.pid === process.pid
    ? ownClaims.has(id)
    : isClaimHeld(claim.pid, claim.since, LONGEST_CLAIM_MS);
}

/** The oldest first. This and the other quick calls block, so that `u` acts in its own frame. */
export function listSteps(folder: string): StepFile[] {
  const files = namesIn(folder).flatMap((name) => parseName(folder, name) ?? []);
  // A process whose claim ran out while it was suspended may have written its step a second time.
  const byId = new Map(files.sort((a, b) => a.revision - b.revision).map((file) => [file.id, file]));
  for (const file of files) if (byId.get(file.id) !== file) removeStep(file);
  return [...byId.values()].sort((a, b) => (isEarlier(a, b) ? -1 : 1));
}

export function claimed(file: Omit<StepFile, 'status'>): StepFile {
  return {
    ...file,
    status: 'unsure',
    revision: file.revision + 1,
    claim: { pid: process.pid, since: Date.now() },
  };
}

/** False if another process has been quicker. */
export function renameStep(from: StepFile, to: StepFile): boolean {
  if (!to.claim) ownClaims.delete(to.id);
  const isRenamed = claimFile(pathOf(from), pathOf(to));
  if (isRenamed && to.claim) ownClaims.add(to.id);
  return isRenamed;
}

/** For a step that this process has claimed, or has just made. */
export async function writeStep(file: StepFile, content: readonly string[]): Promise<void> {
  ownClaims.add(file.id);
  await writeAtomically(pathOf(file), content);
}

/** Nothing is removed if another process has changed the step since. */
export function removeStep(file: StepFile): void {
  try {
    rmSync(pathOf(file), { force: true });
  } catch {
    // A step that stays in a read-only folder is compared like any other before it changes anything.
  }
}

/** Keeps a damaged file for whoever wants to look into it. Gives its new path. */
export function setAside(file: StepFile): string {
  claimFile(pathOf(file), pathOf(file) + DAMAGED);
  return pathOf(file) + DAMAGED;
}

/** Removes the oldest steps beyond the limits, and what a killed process has left half written. */
export function pruneSteps(newest: StepFile, limits = LIMITS): Promise<void> {
  const rank = (name: string): number | undefined => {
    const file = parseName(newest.folder, name.replace(DAMAGED, ''));
    // Steps that `adoptSteps` has moved in all have the order 0.
    return file && (file.order || -1 / Number.parseInt(file.id, 10));
  };
  return pruneAround(pathOf(newest), { ...limits, rank });
}

function parseFormat1Name(folder: string, name: string): StepFile | undefined {
  const [, id, status, changedAt, scope = '', claimant] = FORMAT_1_NAME.exec(name) ?? [];
  if (!id) return undefined;
  return {
    folder,
    order: 0,
    id,
    status: claimant ? 'unsure' : (status as Status),
    scope,
    removes: false,
    revision: Number(changedAt),
  };
}

/**
 * Moves in the steps that were kept under another name of the server, or by release 0.2. They go ahead of all others.
 * One of format 1 keeps its content until it is first applied.
 */
export function adoptSteps(former: string, folder: string): void {
  for (const name of namesIn(former)) {
    const file = parseName(folder, name) ?? parseFormat1Name(folder, name);
    if (!file || isHeld(file)) continue;
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    claimFile(join(former, name), pathOf({ ...file, order: 0 }));
  }
}
