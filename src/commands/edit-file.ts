import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Change, runAt } from '../store/queue/change.ts';
import { Entry } from '../store/queue/entry.ts';
import { artistOf, bareTrack, tagText, titleOf } from '../store/track.ts';
import { clean } from '../text/clean.ts';
import { decodeText } from '../text/decode.ts';
import type { Host } from './command.ts';

const INSTRUCTIONS = `# Move, delete or copy whole lines, then save and quit.
# A line "+ PATH-or-URL" adds a song. Lines that start with # are ignored.
`;

function lineOf({ track }: Entry, index: number): string {
  return clean(
    `${index + 1}  ${[artistOf(track), titleOf(track), tagText(track, 'Album')].filter(Boolean).join(' | ')}`,
  );
}

/** Editors trim and convert white space. */
function squeezed(line: string): string {
  return line.trim().replace(/\s+/g, ' ').normalize();
}

/** The entries in the order of the edited text; a copied or added line gives a new one. */
function parseEdited(text: string, entries: readonly Entry[], written: readonly string[]): Entry[] {
  const used = new Set<Entry>();
  return text.split('\n').flatMap((raw, row) => {
    const line = squeezed(raw);
    if (line === '' || line.startsWith('#')) return [];
    if (line.startsWith('+ ')) return [new Entry(bareTrack(raw.trim().slice(1).trim()))];
    const index = Number.parseInt(line, 10) - 1;
    const entry = entries[index];
    if (!entry || line !== squeezed(written[index] ?? ''))
      throw new Error(`Line ${row + 1} is garbled: "${line.slice(0, 24)}"`);
    if (used.has(entry)) return [new Entry(entry.track, entry.range)];
    used.add(entry);
    return [entry];
  });
}

/** Changes that leave alone whatever happened to other rows while the editor was open. */
export function changesBetween(before: readonly Entry[], after: readonly Entry[]): Change[] {
  const [old, wanted] = [new Set(before), new Set(after)];
  const kept = after.filter((entry) => old.has(entry));
  const added = new Map<number, Entry[]>();
  let gap = 0;
  for (const entry of after) {
    if (old.has(entry)) gap++;
    else added.set(gap, [...(added.get(gap) ?? []), entry]);
  }
  return [
    { type: 'remove', entries: before.filter((entry) => !wanted.has(entry)) },
    { type: 'order', entries: kept },
    { type: 'insert', runs: [...added].map(([index, entries]) => runAt(kept, index, entries)) },
  ];
}

async function runEditor({ env }: Host, path: string): Promise<void> {
  const editor = env.VISUAL || env.EDITOR || 'vi';
  // The variable is a shell command by convention; the path is passed as an argument and stays text.
  const [status, signal] = await once(
    spawn('sh', ['-c', `${editor} "$1"`, 'sh', path], { stdio: 'inherit', env }),
    'exit',
  );
  if (status === 127) throw new Error(`The editor "${editor}" was not found; set $EDITOR`);
  if (status !== 0) throw new Error(`The editor ended with ${signal ?? `status ${status}`}; nothing changed`);
}

/** Lets the user rearrange entries in their editor. A file that cannot be read is kept, with their work in it. */
export async function editAsText(host: Host, entries: readonly Entry[]): Promise<Entry[]> {
  const directory = await mkdtemp(join(tmpdir(), 'tacet-'));
  const path = join(directory, 'songs');
  const lines = entries.map(lineOf);
  let text: string;
  try {
    await writeFile(path, `${INSTRUCTIONS}${lines.join('\n')}\n`);
    await host.handOver(() => runEditor(host, path));
    text = decodeText(await readFile(path));
  } catch (error) {
    await rm(directory, { recursive: true, force: true });
    throw error;
  }
  try {
    const edited = parseEdited(text, entries, lines);
    await rm(directory, { recursive: true, force: true });
    return edited;
  } catch (error) {
    throw new Error(`${(error as Error).message}; see ${path}`);
  }
}
