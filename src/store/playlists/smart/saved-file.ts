import { readFile } from 'node:fs/promises';
import * as v from 'valibot';
import { explain } from '../../../backend/errors.ts';
import { writeAtomically } from '../../../system/files.ts';
import { parseJson } from '../../../system/json.ts';

const FORMAT = 1;

const Versioned = v.object({ format: v.number() });
const Saved = v.object({
  format: v.literal(FORMAT),
  playlists: v.array(v.object({ name: v.string(), query: v.string() })),
});

/** The query of each name. Rejects for a file that is there but cannot be used, so that none is written over it. */
export async function readSaved(path: string): Promise<Map<string, string>> {
  const text = await readFile(path, 'utf8').catch((error) => {
    if (error.code === 'ENOENT' || error.code === 'ENOTDIR') return undefined;
    throw new Error(`The saved smart playlists cannot be read: ${explain(error)}`);
  });
  if (text === undefined) return new Map();
  const content = parseJson(text, Saved);
  if (content) return new Map(content.playlists.map(({ name, query }) => [name, query]));
  if ((parseJson(text, Versioned)?.format ?? 0) > FORMAT)
    throw new Error(`A newer tacet has saved the smart playlists in ${path}`);
  throw new Error(`The saved smart playlists are damaged; mend or remove ${path}`);
}

export async function writeSaved(path: string, queries: ReadonlyMap<string, string>): Promise<void> {
  const playlists = Array.from(queries, ([name, query]) => ({ name, query }));
  await writeAtomically(path, [`${JSON.stringify({ format: FORMAT, playlists }, undefined, 2)}\n`]);
}
