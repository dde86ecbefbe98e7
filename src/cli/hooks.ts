import type { Socket } from 'node:net';
import type { Hooks } from '../config/settings.ts';
import { complain, explain } from '../store/messages.ts';
import type { State, Store } from '../store/state.ts';
import { KEPT_TAGS, tagText } from '../store/track.ts';
import { clean } from '../text/clean.ts';

const MOST_RUNNING = 16;
/** The system refuses to start a program whose environment is too large. */
const LONGEST_VALUE = 2000;
/** How long a failed hook's last words may take, if something that it started keeps the pipe open. */
const LAST_WORDS_MS = 200;

function variables({ status, current }: State): Record<string, string> {
  const tags = KEPT_TAGS.map((tag) => [
    `TACET_${tag.toUpperCase()}`,
    current ? clean(tagText(current, tag).slice(0, LONGEST_VALUE)) : '',
  ]);
  return {
    ...Object.fromEntries(tags),
    TACET_FILE: current?.file ?? '',
    TACET_DURATION: current?.duration === undefined ? '' : String(Math.round(current.duration)),
    TACET_STATE: status?.state ?? '',
  };
}

/** In a session of its own, a hook has no terminal to write on. */
async function runLine(line: string, env: NodeJS.ProcessEnv): Promise<void> {
  const { spawn } = await import('node:child_process');
  const child = spawn('/bin/sh', ['-c', line], { env, detached: true, stdio: ['ignore', 'ignore', 'pipe'] });
  return new Promise((resolve, reject) => {
    let said = '';
    child.on('error', reject).on('exit', (status, signal) => {
      if (status === 0) return resolve();
      const fail = (): void => {
        const lastLine = said.trim().split('\n').at(-1);
        reject(new Error(`${signal ?? `status ${status}`}${lastLine && `, ${lastLine}`}`));
      };
      child.on('close', fail);
      setTimeout(fail, LAST_WORDS_MS).unref();
    });
    child.unref();
    (child.stderr as Socket)
      .unref()
      .setEncoding('utf8')
      .on('data', (text: string) => {
        said = (said + text).slice(-LONGEST_VALUE);
      });
  });
}

/** A stream changes its song by changing its title. */
function songOf({ status, current }: State): string | undefined {
  return current && status?.state !== 'stop'
    ? [status?.songId, current.file, current.title].join('\n')
    : undefined;
}

/** Runs the hooks in force on each change that MPD confirms. Returns a function that ends this. */
export function runHooks(store: Store, env: NodeJS.ProcessEnv, inForce: () => Hooks): () => void {
  let known: { song: string | undefined; state: string } | undefined;
  let running = 0;

  function fire(name: keyof Hooks, state: State): void {
    const line = inForce()[name];
    if (!line) return;
    const report = (error: unknown): void => complain(store, `The ${name} hook failed: ${explain(error)}`);
    // Starting a process takes milliseconds, which the frame should not wait for.
    setImmediate(() => {
      if (running >= MOST_RUNNING) return report(`${running} earlier ones are still running`);
      running++;
      void runLine(line, { ...env, ...variables(state) })
        .catch(report)
        .finally(() => running--);
    });
  }

  return store.subscribe((state, previous) => {
    // A key changes `status` ahead of MPD; only MPD's answer renews `current`.
    if (!state.status || (known && state.current === previous.current)) return;
    const before = known;
    known = { song: songOf(state), state: state.status.state };
    if (before && known.song !== undefined && known.song !== before.song) fire('song_change', state);
    if (before && known.state !== before.state) fire('state_change', state);
  });
}
