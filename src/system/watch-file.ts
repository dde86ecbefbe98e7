import { type FSWatcher, readlinkSync, statSync, watch } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';

/** A save is several events, and between them the file may be empty or away. */
const QUIET_MS = 60;
const MOST_LINKS = 40;

/** The names that decide what `path` holds: each symlink on the way, and the file or the first missing part. */
function decidingNames(path: string): string[] {
  const names: string[] = [];
  const parts = resolve(path).split(sep);
  let reached: string = sep;
  while (parts.length > 0 && names.length < MOST_LINKS) {
    reached = join(reached, parts.shift() as string);
    try {
      const target = readlinkSync(reached);
      names.push(reached);
      parts.unshift(...target.split(sep));
      reached = isAbsolute(target) ? sep : dirname(reached);
    } catch (error) {
      // EINVAL: it is there, and is no link.
      if ((error as NodeJS.ErrnoException).code !== 'EINVAL') break;
    }
  }
  return [...names, reached];
}

function isPipe(path: string): boolean {
  try {
    const stats = statSync(path);
    return !stats.isFile() && !stats.isDirectory() && !stats.isSocket();
  } catch {
    return false;
  }
}

/**
 * Calls back when the file may have changed, and once at the start for a change just before.
 * Folders are watched, since editors replace the file. Returns a function that ends the watch.
 */
export function watchFile(path: string, onChange: () => void): () => void {
  let watchers: FSWatcher[] = [];
  let timer: NodeJS.Timeout | undefined;

  function stop(): void {
    clearTimeout(timer);
    for (const watcher of watchers) watcher.close();
  }

  function watchName(name: string): FSWatcher[] {
    const folder = dirname(name);
    // A folder reports its own removal under its own name.
    const wanted = [null, basename(name), basename(folder)];
    try {
      return [
        watch(folder, { persistent: false }, (_, changed) => wanted.includes(changed) && soon()).on(
          'error',
          soon,
        ),
      ];
    } catch {
      // An unreadable folder, or no watches left: the settings still hold, but are not reloaded.
      return [];
    }
  }

  function soon(): void {
    clearTimeout(timer);
    timer = setTimeout(() => {
      stop();
      // A pipe can be read only once.
      if (isPipe(path)) return;
      watchers = decidingNames(path).flatMap(watchName);
      onChange();
    }, QUIET_MS).unref();
  }

  soon();
  return stop;
}
