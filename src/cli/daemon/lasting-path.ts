import { realpathSync } from 'node:fs';
import { delimiter, isAbsolute, join, sep } from 'node:path';

/** Whether a path may vanish with the shell or the login. fnm makes a link in `fnm_multishells` for each shell. */
function isTemporary(path: string, env: NodeJS.ProcessEnv): boolean {
  const folders = [env.XDG_RUNTIME_DIR, env.TMPDIR || '/tmp', '/run/user'];
  return (
    path.split(sep).includes('fnm_multishells') ||
    folders.some((folder) => folder && path.startsWith(join(folder, sep)))
  );
}

function realPath(path: string): string | undefined {
  try {
    return realpathSync(path);
  } catch {
    return undefined;
  }
}

/**
 * A path to the same file that outlasts the shell. Other links are kept, because a link such as `/usr/local/bin/tacet`
 * survives an upgrade and its target may not.
 */
export function lastingPath(path: string, env: NodeJS.ProcessEnv): string {
  return (isTemporary(path, env) && realPath(path)) || path;
}

/**
 * A lasting path to the running Node. `execPath` has its links resolved, so under Homebrew or Nix it names a folder
 * that the next upgrade removes. A lasting link to it on `PATH` is therefore preferred.
 */
export function lastingNode(execPath: string, env: NodeJS.ProcessEnv): string {
  const candidates = (env.PATH ?? '').split(delimiter).map((folder) => join(folder, 'node'));
  return (
    candidates.find((path) => isAbsolute(path) && !isTemporary(path, env) && realPath(path) === execPath) ??
    execPath
  );
}
