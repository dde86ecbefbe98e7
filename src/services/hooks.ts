import type { Socket } from 'node:net';
import { explain } from '../backend/errors.ts';
import type { Hooks } from '../config/settings.ts';
import { KEPT_TAGS, tagText } from '../model/track.ts';
import type { PlayState } from '../mpd/index.ts';
import type { PlaybackEvent } from '../store/session/playback-tracker.ts';
import { clean } from '../text/clean.ts';
import type { RunningService, ServiceContext } from './service.ts';

const MOST_RUNNING = 16;
/** The system refuses to start a program whose environment is too large. */
const LONGEST_VALUE = 2000;
/** How long a failed hook's last words may take, if something that it started keeps the pipe open. */
const LAST_WORDS_MS = 200;

function variables({ status, current }: PlaybackEvent): Record<string, string> {
  const tags = KEPT_TAGS.map((tag) => [
    `TACET_${tag.toUpperCase()}`,
    current ? clean(tagText(current, tag).slice(0, LONGEST_VALUE)) : '',
  ]);
  return {
    ...Object.fromEntries(tags),
    TACET_FILE: current?.file ?? '',
    TACET_DURATION: current?.duration === undefined ? '' : String(Math.round(current.duration)),
    TACET_STATE: status.state,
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

/** Runs the hooks in force on each change that MPD confirms. */
export function runHooks({
  playback,
  notifier,
  env,
  settings,
  settingsChanged,
  jobs,
  role,
}: ServiceContext): RunningService {
  let state: PlayState = 'stop';
  let running = 0;

  function run(name: Exclude<keyof Hooks, 'in_daemon'>, event: PlaybackEvent): void {
    const line = settings().hooks[name];
    if (!line) return;
    const report = (error: unknown): void => notifier.complain(`The ${name} hook failed: ${explain(error)}`);
    // Starting a process takes milliseconds, which the frame should not wait for.
    setImmediate(() => {
      if (running >= MOST_RUNNING) return report(`${running} earlier ones are still running`);
      running++;
      void runLine(line, { ...env, ...variables(event) })
        .catch(report)
        .finally(() => running--);
    });
  }

  const fire: typeof run = (name, event) => {
    if (settings().hooks.in_daemon) jobs.do('hooks', () => void run(name, event));
    else if (role === 'player') run(name, event);
  };
  const offer = (): void => jobs.offer('hooks', settings().hooks.in_daemon);
  offer();
  const stopOffering = settingsChanged.on(offer);
  const stopFiring = playback.events.on((event) => {
    const before = state;
    state = event.status.state;
    if (event.type === 'started' && event.joined) return;
    if (event.type === 'started' && !event.again) fire('song_change', event);
    if (state !== before) fire('state_change', event);
  });
  return {
    stop(): void {
      stopOffering();
      stopFiring();
    },
  };
}
