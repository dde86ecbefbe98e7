import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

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
