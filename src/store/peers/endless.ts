import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { writeAtomically } from '../../system/files.ts';
import { readJson } from '../../system/json.ts';
import type { History } from '../history/history.ts';
import type { ServerIdentity } from '../session/server-identity.ts';
import type { SetState } from '../session/slice.ts';

/** What endless play picks from. */
export interface Endless {
  readonly unit: 'songs' | 'albums';
  /** A playlist's name or a query; empty for the whole library. */
  readonly source: string;
}

export interface EndlessSlice {
  readonly endless: Endless | undefined;
  /** `starts`: it has just been turned on, so an empty queue begins to play. */
  readonly endlessStarts: boolean;
  setEndless(endless: Endless | undefined, starts?: boolean): void;
}

export function createEndlessSlice(set: SetState<EndlessSlice>): EndlessSlice {
  return {
    endless: undefined,
    endlessStarts: false,
    setEndless: (endless, endlessStarts = false) => set({ endless, endlessStarts }),
  };
}

/** Undefined for anything else, such as a stray message. */
export function toEndless(value: unknown): Endless | undefined {
  const { unit, source } = Object(value) as Record<string, unknown>;
  return (unit === 'songs' || unit === 'albums') && typeof source === 'string' ? { unit, source } : undefined;
}

interface Place {
  readonly history: History;
  readonly server: ServerIdentity;
}

const FORMAT = 1;

/** Where the order for endless play in this partition waits for the next tacet. */
export function endlessPath({ history, server }: Place): string | undefined {
  const folder = server.ownFolderFor(`endless/${FORMAT}`);
  return folder && join(folder, `${encodeURIComponent(history.partition ?? 'default')}.json`);
}

/** A missing or damaged file is no order. */
export function readEndless(path: string): Promise<Endless | undefined> {
  return readJson(path, toEndless);
}

export async function writeEndless(path: string, endless: Endless | undefined): Promise<void> {
  await (endless ? writeAtomically(path, [JSON.stringify(endless)]) : rm(path, { force: true }));
}
