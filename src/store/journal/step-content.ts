// A step's file has two lines of JSON. Line 1 holds its label, the mark of its server, and the checksum of line 2.
// Line 2 holds its parts. A file whose checksum is wrong is never applied.

import { createHash } from 'node:crypto';
import { open, readFile } from 'node:fs/promises';
import * as v from 'valibot';
import type { Way } from '../../model/list-edit/list-edit.ts';
import { jsonChunks, parseJson } from '../../system/json.ts';
import { type Steps, withBreaks } from '../../system/stepwise.ts';
import type { Operation, PlaylistOperation, QueueOperation } from '../session/writes/operation.ts';
import type { Part, Step } from '../session/writes/step.ts';
import { type FindTrack, listFrom, type SavedList, saveList } from './saved-list.ts';

const FORMAT = 2;
const LONGEST_HEADER = 16_384;
const LONGEST_LABEL = 1000;
const CHUNK_LENGTH = 2 ** 18;

const Header = v.object({
  format: v.picklist([1, FORMAT]),
  label: v.string(),
  server: v.optional(v.string()),
  sha256: v.optional(v.string()),
});

type SavedOperation =
  | Exclude<Operation, { edit: unknown }>
  | (Omit<QueueOperation, 'edit'> & { readonly list: SavedList })
  | (Pick<PlaylistOperation, 'kind' | 'name' | 'exists'> & { readonly list: SavedList });

interface Body {
  readonly restWay: Way | undefined;
  readonly parts: (Omit<Part, 'operation'> & { readonly operation: SavedOperation })[];
}

export interface StepContent {
  readonly label: string;
  /** Steps of release 0.2 have none. */
  readonly server: string | undefined;
  readonly restWay: Way | undefined;
  readonly parts: readonly Part[];
  readonly isFormat1: boolean;
}

function* encoding(body: Body): Steps<{ chunks: string[]; sha256: string }> {
  const hash = createHash('sha256');
  const chunks = [''];
  for (const chunk of jsonChunks(body)) {
    hash.update(chunk);
    // Each chunk is a write to the disk.
    if ((chunks.at(-1) as string).length < CHUNK_LENGTH) chunks[chunks.length - 1] += chunk;
    else chunks.push(chunk);
    yield;
  }
  return { chunks, sha256: hash.digest('hex') };
}

async function saveOperation(operation: Operation): Promise<SavedOperation> {
  if (operation.kind === 'tags') return { kind: 'tags', edits: operation.edits, songs: operation.songs };
  if (!('edit' in operation)) return operation;
  const list = await withBreaks(saveList(operation.edit));
  return operation.kind === 'queue'
    ? { kind: 'queue', unlisted: operation.unlisted, list }
    : { kind: 'playlist', name: operation.name, exists: operation.exists, list };
}

async function operationFrom(saved: SavedOperation, findTrack: FindTrack): Promise<Operation> {
  if (!('list' in saved)) return saved;
  const { list, ...others } = saved;
  return { ...others, edit: await withBreaks(listFrom(list, findTrack)) };
}

export async function formatStep({ label, parts = [], restWay }: Step, server: string): Promise<string[]> {
  const saved = parts.map(async ({ operation, ...progress }) => ({
    ...progress,
    operation: await saveOperation(operation),
  }));
  const { chunks, sha256 } = await withBreaks(encoding({ restWay, parts: await Promise.all(saved) }));
  const header = { format: FORMAT, label: label.slice(0, LONGEST_LABEL), server, sha256 };
  return [`${JSON.stringify(header)}\n`, ...chunks, '\n'];
}

/** Undefined if the file is damaged. */
export async function readLabel(path: string): Promise<string | undefined> {
  const file = await open(path);
  const { buffer, bytesRead } = await file
    .read({ buffer: Buffer.alloc(LONGEST_HEADER) })
    .finally(() => file.close());
  return parseJson(buffer.toString('utf8', 0, bytesRead).split('\n', 1).join(), Header)?.label;
}

/** Undefined if the file is damaged. `way` is the one in which it is about to be applied. */
export async function readStep(
  path: string,
  way: Way,
  findTrack: FindTrack,
): Promise<StepContent | undefined> {
  const [first = '', line = ''] = (await readFile(path, 'utf8')).split('\n', 2);
  const header = parseJson(first, Header);
  if (!header) return undefined;
  const { label, server } = header;
  if (header.format === 1) {
    const parts = (await import('./format-1.ts')).partsInFormat1(line, way, findTrack);
    return parts && { label, server, restWay: undefined, parts, isFormat1: true };
  }
  if (header.sha256 !== createHash('sha256').update(line).digest('hex')) return undefined;
  // The checksum proves more than a check of the shape could, and is far quicker for 100,000 rows.
  const { restWay, parts }: Body = JSON.parse(line);
  const read = parts.map(async ({ operation, ...progress }) => ({
    ...progress,
    operation: await operationFrom(operation, findTrack),
  }));
  return { label, server, restWay, parts: await Promise.all(read), isFormat1: false };
}
