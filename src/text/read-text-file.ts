import { createReadStream } from 'node:fs';
import { decodeText } from './decode.ts';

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

/**
 * Reads a file or pipe of at most `mostBytes`, in any encoding that `decodeText` knows. Otherwise throws an
 * Error that names the file and the reason; an error of the system, such as ENOENT, is its `cause`.
 */
export async function readTextFile(path: string, mostBytes: number): Promise<string> {
  const refusal = (reason: string, options?: ErrorOptions): Error =>
    new Error(`Cannot read ${path}: ${reason}`, options);
  const chunks: Buffer[] = [];
  try {
    // `end` is inclusive: the one byte more tells a file that is too large.
    for await (const chunk of createReadStream(path, { end: mostBytes })) chunks.push(chunk);
  } catch (cause) {
    const { code = '', message } = cause as NodeJS.ErrnoException;
    throw refusal(REASONS[code] ?? message, { cause });
  }
  const bytes = Buffer.concat(chunks);
  if (bytes.length > mostBytes) throw refusal(`it is larger than ${sizeText(mostBytes)}`);
  const text = decodeText(bytes);
  if (isBinary(text)) throw refusal('it is not a text file');
  return text;
}
