import { readdir, readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { MpdArgumentError } from '../errors.ts';
import { changesIn, type Exchange, parseExchange, SEPARATOR } from './exchange-file.ts';
import { keyOf } from './requests.ts';

export interface IgnoredFile {
  readonly path: string;
  /** The rest of a sentence that begins with the path. */
  readonly reason: string;
}

/**
 * The recordings in a folder, in the order of their names, with numbers compared as numbers. A file that does
 * not end in `.txt` may be an editor's backup, so it is never fatal and never competes with one that does.
 */
export async function readFolder(folder: string): Promise<{ exchanges: Exchange[]; ignored: IgnoredFile[] }> {
  const names = await readdir(folder).catch((cause: Error) => {
    throw new MpdArgumentError(`Cannot read the recordings in ${folder}: ${cause.message}`, { cause });
  });
  const ignored: IgnoredFile[] = [];
  const warn = (path: string, reason: string): void => {
    ignored.push({ path, reason });
    process.emitWarning(`The recording ${path} ${reason}, and is ignored`);
  };
  const found: { path: string; isText: boolean; exchange: Exchange }[] = [];
  for (const name of names.sort(new Intl.Collator('en', { numeric: true }).compare)) {
    const path = join(folder, name);
    const isText = name.endsWith('.txt');
    if (!(await stat(path).catch(() => undefined))?.isFile()) {
      ignored.push({ path, reason: 'is not a file' });
      continue;
    }
    const text = await readFile(path, 'utf8').catch((error: Error) => error);
    const exchange = typeof text === 'string' ? parseExchange(text) : `cannot be read (${text.message})`;
    if (typeof exchange !== 'string') found.push({ path, isText, exchange });
    else if (typeof text === 'string' && !looksRecorded(name, text)) ignored.push({ path, reason: exchange });
    else if (isText) throw new MpdArgumentError(`The recording ${path} ${exchange}`);
    else warn(path, exchange);
  }

  const taken = new Set(found.filter(({ isText }) => isText).map(({ exchange }) => keyOf(exchange.request)));
  const exchanges: Exchange[] = [];
  for (const { path, isText, exchange } of found) {
    if (!isText && taken.has(keyOf(exchange.request))) warn(path, 'has the same request as a .txt file');
    else if (exchanges.length === 0 && changesIn(exchange).length > 0)
      warn(path, 'reports a change, but follows no reply that would set it off');
    else exchanges.push(exchange);
  }
  return { exchanges, ignored };
}

/** Tells a recording with a mistake in it from a note. A README may quote a recording. */
function looksRecorded(name: string, text: string): boolean {
  if (/^readme/i.test(name)) return false;
  const lines = text.trim().split(/\r?\n/);
  return lines.includes(SEPARATOR) || /^(OK$|OK MPD |ACK \[)/.test(lines.at(-1) ?? '');
}
