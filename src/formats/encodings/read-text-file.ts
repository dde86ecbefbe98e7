import { ReadError, readBytes } from '../../system/files.ts';
import { asBuffer, decodeText, isUnicode } from './decode.ts';
import { DETECT, findEncoding, WESTERN } from './encodings.ts';

export interface DecodedText {
  readonly text: string;
  /** The encodings that it may be in, if that is a guess. It was read in the first, the likeliest. */
  readonly guesses: readonly string[];
}

/** How XML, m3u and LRC name their own encoding. */
const DECLARATION = /(?:<\?xml[^>]*encoding\s*=\s*["']|^#EXTENC:|^\[encoding:)\s*([\w-]+)/im;

/** Text has no NUL. UTF-16 is guessed from NULs, so binary data taken for it shows as stray control codes. */
function isBinary(text: string): boolean {
  const start = [...text.slice(0, 1000)];
  const controls = start.filter((sign) => sign < ' ' && !'\t\n\f\x1a\x1b'.includes(sign));
  return text.includes('\0') || controls.length > start.length / 20 + 1;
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
  if (isBinary(text)) throw new ReadError(name, 'it is not a text file');
  return { text, guesses };
}

/** Throws an Error that names the file and the reason, if it is missing, too large or not text. */
export async function readTextFile(
  path: string,
  maxBytes: number,
  encoding: string = DETECT,
): Promise<DecodedText> {
  return readText(await readBytes(path, maxBytes), path, encoding);
}
