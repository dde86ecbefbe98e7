import type { Runner } from '../client/runner.ts';
import { AckCode, MpdArgumentError, MpdProtocolError, MpdServerError } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { type Uri, uriArg, whole } from '../protocol/arguments.ts';
import { type Command, query } from '../protocol/command.ts';
import { nothing } from '../protocol/readers.ts';
import { commands } from '../protocol/table.ts';
import type { PictureChunk } from '../protocol/topics/song-files.ts';
import type { TaskContext } from './context.ts';

export interface Cover {
  data: Buffer;
  /** The MIME type, told from the bytes where they are of a known kind. */
  type: string;
  /** `embedded` is inside the song's file; `folder` is the cover file beside it. */
  source: 'embedded' | 'folder';
}

export interface CoverOptions {
  /** Where to look. By default in the song's file, and then in its folder. */
  source?: Cover['source'] | undefined;
  /** A larger picture is refused after its first chunk. By default `LIMITS.cover`. */
  maxBytes?: number | undefined;
}

type ChunkCommand = Command<PictureChunk | undefined>;

const SOURCES = {
  embedded: { chunkAt: commands.readPicture, since: '0.22' },
  folder: { chunkAt: commands.albumArt, since: '0.21' },
} as const;

/**
 * MPD reopens the file for each chunk, so its default of 8 KiB is slow. With 512 KiB, MPD 0.23 can hang for
 * good.
 */
const LARGE_CHUNKS = query('binarylimit', [128 * 1024], nothing, { route: 'side' });

const SIGNATURES: readonly [type: string, start: RegExp][] = [
  ['image/jpeg', /^ffd8ff/],
  ['image/png', /^89504e47/],
  ['image/gif', /^47494638/],
  ['image/webp', /^52494646.{8}57454250/],
  ['image/avif', /^.{8}6674797061766966/],
  ['image/jxl', /^(?:ff0a|0000000c4a584c20)/],
  ['image/tiff', /^(?:49492a00|4d4d002a)/],
  ['image/bmp', /^424d/],
];

export async function fetchCover(
  { mpd, atLeast }: TaskContext,
  uri: Uri,
  { source: wanted, maxBytes = LIMITS.cover }: CoverOptions,
  mayEnlargeChunks: boolean,
): Promise<Cover | undefined> {
  const file = uriArg(uri);
  whole('The size limit of a cover', maxBytes);
  if (wanted !== undefined && !Object.hasOwn(SOURCES, wanted))
    throw new MpdArgumentError(`A cover's source is "embedded" or "folder", not "${wanted}"`);
  // Remote songs are skipped: MPD answers no client while it probes a remote host for a picture.
  if (/^(?!file:)[a-z][a-z\d+.-]*:\/\//i.test(file)) return undefined;

  for (const source of wanted ? [wanted] : (['embedded', 'folder'] as const)) {
    const { chunkAt, since } = SOURCES[source];
    const first = (await atLeast(since)) && (await mpd.run(chunkAt(file)).catch(unlessNotFound));
    if (!first || first.size === 0) continue;
    if (first.size > maxBytes)
      throw new MpdProtocolError(
        `The cover of "${file}" is ${first.size} bytes, over the limit of ${maxBytes}`,
      );
    const enlarge = mayEnlargeChunks && (await atLeast('0.22.4'));
    const data = await complete(first, (offset) => nextChunk(mpd, chunkAt(file, offset), enlarge));
    if (!data) throw new MpdProtocolError(`The cover of "${file}" changed while it was being read`);
    return { data, type: typeOf(data) ?? (first.type || 'application/octet-stream'), source };
  }
  return undefined;
}

function unlessNotFound(error: unknown): undefined {
  if (error instanceof MpdServerError && error.code === AckCode.NotFound) return undefined;
  throw error;
}

async function nextChunk(
  mpd: Runner,
  chunk: ChunkCommand,
  enlarge: boolean,
): Promise<PictureChunk | undefined> {
  if (!enlarge) return mpd.run(chunk);
  try {
    return (await mpd.batch([LARGE_CHUNKS, chunk]))[1];
  } catch (error) {
    // A server with a small output buffer refuses the size.
    if (error instanceof MpdServerError && error.index === 0) return mpd.run(chunk);
    throw error;
  }
}

/** Gives nothing if the chunks do not add up to the picture that the first one announced. */
async function complete(
  first: PictureChunk,
  chunkAt: (offset: number) => Promise<PictureChunk | undefined>,
): Promise<Buffer | undefined> {
  const data = Buffer.alloc(first.size);
  for (let offset = first.data.copy(data); offset < data.length; ) {
    const chunk = await chunkAt(offset);
    if (!chunk?.data.length || chunk.size !== first.size) return undefined;
    offset += chunk.data.copy(data, offset);
  }
  return data;
}

function typeOf(data: Buffer): string | undefined {
  const start = data.toString('hex', 0, 12);
  return SIGNATURES.find(([, signature]) => signature.test(start))?.[0];
}
