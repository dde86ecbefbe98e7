import { mkdirSync, writeFileSync } from 'node:fs';
import { mkdir, open, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';

/** The file is either whole or absent, even after a power cut. Only its owner can read it. */
export async function writeAtomically(path: string, content: Iterable<string | Uint8Array>): Promise<void> {
  await mkdir(dirname(path), { recursive: true, mode: 0o700 });
  // Threads, and processes in different containers, share a process id.
  const draft = `${path}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
  const file = await open(draft, 'w', 0o600);
  try {
    await writeFile(file, content);
    await file.sync();
    await rename(draft, path);
  } finally {
    await file.close();
    await rm(draft, { force: true });
  }
}

/** Writes files by their paths inside a folder, making the folders that they need. */
export function writeFiles(directory: string, files: Iterable<[string, string | Buffer]>): void {
  mkdirSync(directory, { recursive: true });
  for (const [name, content] of files) {
    const path = join(directory, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  }
}

export function playlistFiles(playlists: Record<string, string[]>): [string, string][] {
  return Object.entries(playlists).map(([name, uris]) => [
    `${name}.m3u`,
    uris.map((uri) => `${uri}\n`).join(''),
  ]);
}
