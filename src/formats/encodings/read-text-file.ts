import { createReadStream } from 'node:fs';
import { asBuffer, decodeText, isUnicode } from './decode.ts';
import { DETECT, findEncoding, WESTERN } from './encodings.ts';

export interface DecodedText {
  readonly text: string;
  /** The encodings that it may be in, if that is a guess. It was read in the first, the likeliest. */
  readonly guesses: readonly string[];
}

/** How XML, m3u and LRC name their own encoding. */
const DECLARATION = /(?:<\?xml[^>]*encoding\s*=\s*["']|^#EXTENC:|^\[encoding:)\s*([\w-]+)/im;

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
};

function sizeText(bytes: number): string {
  return bytes % 2 ** 20 === 0 ? `${bytes / 2 ** 20} MiB` : `${bytes} bytes`;
}

/** Text has no NUL. UTF-16 is guessed from NULs, so binary data taken for it shows as stray control codes. */
function isBinary(text: string): boolean {
  const start = [...text.slice(0, 1000)];
  const controls = start.filter((sign) => sign < ' ' && !'\t\n\f\x1a\x1b'.includes(sign));
  return text.includes('\0') || controls.length > start.length / 20 + 1;
}

export function cannotRead(name: string, reason: string, options?: ErrorOptions): Error {
  return new Error(`Cannot read ${name}: ${reason}`, options);
}

/** Reads a file or pipe of at most `mostBytes`. An error of the system, such as ENOENT, is the `cause` of its own. */
export async function readBytes(path: string, mostBytes: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  try {
    // `end` is inclusive: the one byte more tells a file that is too large.
    for await (const chunk of createReadStream(path, { end: mostBytes })) chunks.push(chunk);
  } catch (cause) {
    const { code = '', message } = cause as NodeJS.ErrnoException;
    throw cannotRead(path, REASONS[code] ?? message, { cause });
  }
  const bytes = Buffer.concat(chunks);
  if (bytes.length > mostBytes) throw cannotRead(path, `it is larger than ${sizeText(mostBytes)}`);
  return bytes;
}

/** Programs declare Latin-1 whatever the system's code page is, so that says nothing. */
function declaredEncoding(bytes: Uint8Array): string | undefined {
  const [, name] = DECLARATION.exec(asBuffer(bytes).toString('latin1', 0, 1000)) ?? [];
  const encoding = name && findEncoding(name);
  return encoding === WESTERN ? undefined : encoding;
}

/** What is not Unicode is read in `encoding`, or else as it declares, or else by a guess. `name` is for errors. */
export async function readText(
  bytes: Uint8Array,
  name: string,
  encoding: string = DETECT,
): Promise<DecodedText> {
  const known = encoding === DETECT ? declaredEncoding(bytes) : encoding;
  const guesses =
    known || isUnicode(bytes) ? [] : (await import('./guess-encoding.ts')).guessEncodings(bytes);
  const text = decodeText(bytes, known ?? guesses[0]);
  if (isBinary(text)) throw cannotRead(name, 'it is not a text file');
  return { text, guesses };
}

/** Throws an Error that names the file and the reason, if it is missing, too large or not text. */
export async function readTextFile(
  path: string,
  mostBytes: number,
  encoding: string = DETECT,
): Promise<DecodedText> {
  return readText(await readBytes(path, mostBytes), path, encoding);
}
