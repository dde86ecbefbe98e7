// Usage: npm run trace < FILE. Copies its input, with each position in the built program replaced by that in the source.
import { existsSync, readFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { main, root } from './run.mjs';

const MAPS = join(root, 'dist/maps');
/** A position in a chunk or a worker, wherever the program is installed. Its path may hold spaces. */
const POSITION =
  /(?<=\(|at (?:async )?)(?:file:)?\/[^()\n]*\/(?:chunks\/([^/\s]+\.cjs)|([\w-]+-worker\.js)):(\d+):(\d+)/gm;

function inSource(script, line, column) {
  const file = join(MAPS, `${script}.map`);
  if (!existsSync(file)) {
    console.error(`This build has no ${script}. Build the version that the trace came from.`);
    return undefined;
  }
  // Stack traces count lines and columns from 1, and source maps count them from 0.
  const entry = new SourceMap(JSON.parse(readFileSync(file, 'utf8'))).findEntry(line - 1, column - 1);
  return (
    entry.originalSource && `${entry.originalSource}:${entry.originalLine + 1}:${entry.originalColumn + 1}`
  );
}

await main(async () => {
  if (!existsSync(MAPS)) throw new Error('There are no source maps yet. Run `npm run build` first.');
  if (process.stdin.isTTY) console.error('Paste the stack trace, then press Ctrl-D.');
  const trace = await text(process.stdin);
  process.stdout.write(
    trace.replace(
      POSITION,
      (position, chunk, worker, line, column) => inSource(chunk ?? worker, line, column) ?? position,
    ),
  );
});
