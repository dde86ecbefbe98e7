import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import type { Options, Row, Streams } from '../commands/command.ts';
import { decodeText } from '../formats/encodings/decode.ts';
import { nameFromBytes, nameToBytes } from '../mpd/index.ts';
import { UsageError } from '../system/usage-error.ts';
import { printProblem } from './problem.ts';
import { rowRenderer } from './render-row.ts';

const CHARACTERS_PER_WRITE = 1 << 15;

async function write(data: string | Buffer): Promise<void> {
  if (!process.stdout.write(typeof data === 'string' ? nameToBytes(data) : data))
    await once(process.stdout, 'drain');
}

async function readLines(): Promise<string[]> {
  if (process.stdin.isTTY) throw new UsageError('Give what to add as arguments, or pipe it in');
  const bytes = await buffer(process.stdin);
  // A file name can hold a lone CR, which `decodeText` would take for the end of a line.
  const text = bytes.includes(0) ? decodeText(bytes) : nameFromBytes(bytes).replace(/^\uFEFF/, '');
  return text.split(/\r?\n/).filter((line) => line.trim() !== '');
}

/** The process's standard streams. Throws a UsageError if `--format` is malformed or names another field. */
export function openStreams(options: Options, fields: readonly string[] = []): Streams {
  const render = rowRenderer(options, fields, Boolean(process.stdout.isTTY));
  let latest: string | undefined;
  return {
    env: process.env,
    options,
    warn: printProblem,
    readLines,
    printOne: (row) => write(row ? `${render(row)}\n` : options.json ? 'null\n' : ''),
    async printList<T>(items: Iterable<T> | AsyncIterable<T>, toRow: (item: T) => Row): Promise<void> {
      let text = options.json ? '[' : '';
      let comma = '';
      for await (const item of items) {
        const line = render(toRow(item));
        text += options.json ? `${comma}\n${line}` : `${line}\n`;
        comma = ',';
        if (text.length < CHARACTERS_PER_WRITE) continue;
        await write(text);
        text = '';
      }
      await write(options.json ? `${text}${comma && '\n'}]\n` : text);
    },
    async printChange(row): Promise<void> {
      const line = render(row);
      if (line === latest) return;
      latest = line;
      await write(`${line}\n`);
    },
    async writeBinary(data): Promise<void> {
      if (process.stdout.isTTY)
        throw new UsageError('A picture is no text: redirect it, or use --output FILE');
      await write(data);
    },
  };
}
