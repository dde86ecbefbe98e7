import type { Stats } from 'node:fs';

/** It differs once a file has been written, replaced, linked to or given other rights. */
export function stampOf({ dev, ino, size, mtimeMs, ctimeMs }: Stats): string {
  return [dev, ino, size, mtimeMs, ctimeMs].join();
}
