import { createHash, type Hash } from 'node:crypto';
import { type FileHandle, open, stat } from 'node:fs/promises';
import { endianness } from 'node:os';
import { dirname, join } from 'node:path';
import { arraysIn, type Numbers } from '../../model/catalogue/packed.ts';
import { writeAtomically } from '../../system/files.ts';
import { pruneAround } from '../../system/prune.ts';

/** One kind of data about one server. */
export interface CacheFile {
  readonly folder: string;
  /** The server's key, or a function that identifies the server once the file is really used. */
  readonly server: string | (() => Promise<string>);
  readonly kind: 'songs' | 'queue';
}

type KeyedFile = CacheFile & { readonly server: string };

/** The file as plain data, which can be handed to a thread. */
export async function keyed(file: CacheFile): Promise<KeyedFile> {
  return { ...file, server: typeof file.server === 'string' ? file.server : await file.server() };
}

/** Raise it when the meaning of stored data changes, the folding of words included. Other formats are ignored. */
const FORMAT = 4;
const KINDS = { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array } as const;
const DIGEST_BYTES = 20;
const LENGTH_BYTES = 4;
/** Small enough that hashing one holds up no key. */
const PIECE_BYTES = 1 << 19;
const MOST_BYTES = 512 * 2 ** 20;
const MOST_FILES = 32;

function pathOf({ folder, server, kind }: KeyedFile): string {
  return join(folder, `${createHash('sha1').update(server).digest('hex').slice(0, 16)}.${kind}`);
}

/** The digest covers what the file is for, so that one of another server or format counts as damaged. */
function digestFor({ server, kind }: KeyedFile): Hash {
  return createHash('sha1').update(JSON.stringify([FORMAT, endianness(), server, kind]));
}

function* piecesOf({ buffer, byteOffset, byteLength }: Numbers): Generator<Uint8Array> {
  for (let start = 0; start < byteLength; start += PIECE_BYTES)
    yield new Uint8Array(buffer, byteOffset + start, Math.min(PIECE_BYTES, byteLength - start));
}

/** The length of an outline in JSON, the outline, the bytes of each array in it, and a digest of all that. */
function* encoded(file: KeyedFile, data: object): Generator<Uint8Array> {
  const outline = Buffer.from(
    JSON.stringify(data, (_, value: unknown) => {
      const array = ArrayBuffer.isView(value) ? (value as Numbers) : undefined;
      return array ? { width: array.BYTES_PER_ELEMENT, length: array.length } : value;
    }),
  );
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32BE(outline.length);
  const digest = digestFor(file);
  for (const array of [length, outline, ...arraysIn(data)]) {
    for (const piece of piecesOf(array)) {
      digest.update(piece);
      yield piece;
    }
  }
  yield digest.digest();
}

async function decoded(handle: FileHandle, size: number, digest: Hash): Promise<unknown> {
  let unclaimed = size - LENGTH_BYTES - DIGEST_BYTES;
  const allocate = (width: keyof typeof KINDS, length: number): Numbers => {
    unclaimed -= width * length;
    if (!(unclaimed >= 0)) throw new RangeError('The file is too short');
    return new KINDS[width](length);
  };
  const fill = async (array: Numbers): Promise<Buffer> => {
    for (const piece of piecesOf(array)) {
      await handle.read(piece, 0, piece.length);
      digest.update(piece);
    }
    return Buffer.from(array.buffer);
  };
  const length = (await fill(new Uint8Array(LENGTH_BYTES))).readUInt32BE();
  const data: unknown = JSON.parse((await fill(allocate(1, length))).toString(), (_, value) =>
    value?.width ? allocate(value.width, value.length) : value,
  );
  for (const array of arraysIn(data)) await fill(array);
  const { buffer } = await handle.read(Buffer.alloc(DIGEST_BYTES), 0, DIGEST_BYTES);
  return digest.digest().equals(buffer) ? data : undefined;
}

/** What `writeCache` stored. Undefined if the file is missing, damaged or someone else's. */
export async function readCache<T>(cacheFile: CacheFile): Promise<T | undefined> {
  const file = await keyed(cacheFile);
  let handle: FileHandle | undefined;
  try {
    // Opening a named pipe would wait for ever.
    if (!(await stat(pathOf(file))).isFile()) return undefined;
    handle = await open(pathOf(file));
    const { size, uid } = await handle.stat();
    if (uid !== process.geteuid?.() || size > MOST_BYTES) return undefined;
    const data = await decoded(handle, size, digestFor(file));
    // The files that were used last are the ones that stay.
    await handle.utimes(new Date(), new Date()).catch(() => undefined);
    return data as T | undefined;
  } catch {
    return undefined;
  } finally {
    await handle?.close();
  }
}

/** Under sudo the home may be someone else's, who could not remove what we left there. */
async function isOurs(folder: string): Promise<boolean> {
  const found = await stat(folder).catch(() => undefined);
  if (!found) return isOurs(dirname(folder));
  const isShared = (found.mode & 0o002) !== 0;
  return isShared || found.uid === process.geteuid?.();
}

/** Stores plain objects and arrays of numbers. It never fails: a cache that cannot be written costs only time. */
export async function writeCache(cacheFile: CacheFile, data: object): Promise<void> {
  const file = await keyed(cacheFile);
  try {
    const bytes = arraysIn(data).reduce((sum, { byteLength }) => sum + byteLength, 0);
    if (bytes > MOST_BYTES || !(await isOurs(file.folder))) return;
    await writeAtomically(pathOf(file), encoded(file, data));
    await pruneAround(pathOf(file), { maxFiles: MOST_FILES, maxBytes: MOST_BYTES });
  } catch {
    // The disk is full or read-only.
  }
}
