import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';

type Env = NodeJS.ProcessEnv;

export function stateDirectory(env: Env): string {
  return join(base(env, 'XDG_STATE_HOME', '.local/state'), 'tacet');
}

export function configHome(env: Env): string {
  return base(env, 'XDG_CONFIG_HOME', '.config');
}

export function configDirectory(env: Env): string {
  return join(configHome(env), 'tacet');
}

export function cacheDirectory(env: Env): string {
  return join(base(env, 'XDG_CACHE_HOME', '.cache'), 'tacet');
}

/** The desktop's music folder, which has a name in the user's language. It need not exist. */
export function musicDirectory(env: Env): string {
  const named = [env.XDG_MUSIC_DIR, userDirsMusic(env)].find((path) => path && isAbsolute(path));
  return named ?? join(home(env), 'Music');
}

function userDirsMusic(env: Env): string | undefined {
  let text: string;
  try {
    text = readFileSync(join(configHome(env), 'user-dirs.dirs'), 'utf8');
  } catch {
    return undefined;
  }
  const match = [...text.matchAll(/^\s*XDG_MUSIC_DIR="(\$HOME(?=[/"]))?((?:[^"\\\n]|\\.)*)"/gm)].at(-1);
  const path = match?.[2]?.replace(/\\(.)/g, '$1');
  // Pointing the entry at the home folder is how it is switched off.
  if (!path || path === '/') return undefined;
  return match?.[1] ? join(home(env), path) : path;
}

/** The specification has empty and relative values ignored. */
function base(env: Env, variable: string, fallback: string): string {
  const path = env[variable];
  return path && isAbsolute(path) ? path : join(home(env), fallback);
}

export function home(env: Env): string {
  return env.HOME || homedir();
}

/** macOS allows 104 bytes with the final NUL, Linux 108. A longer path is cut short without an error. */
const LONGEST_SOCKET_PATH = 103;

export function fitsSocketAddress(path: string): boolean {
  return Buffer.byteLength(path) <= LONGEST_SOCKET_PATH;
}

/** Replaces a `~` that stands alone or before a slash at the start of a path, as a shell does. */
export function expandHome(path: string, env: Env): string {
  return path.replace(/^~(?=\/|$)/, () => home(env));
}
