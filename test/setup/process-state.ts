import { vi } from 'vitest';

/** A listener for one of these events changes what happens to later tests. An `exit` listener does not. */
const EVENTS = [
  ...['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGTSTP', 'SIGCONT'],
  ...['uncaughtException', 'unhandledRejection', 'warning'],
];
const events: NodeJS.EventEmitter = process;

/** Vitest sets its own variables anew for each file. */
const variables = () => Object.entries(process.env).filter(([name]) => !name.startsWith('VITEST_'));

/** Undoes `vi.stubEnv`, `vi.stubGlobal` and `vi.spyOn`. Vitest would wait for the next test, which is after a `beforeAll`. */
export function undoStubs() {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  vi.unstubAllGlobals();
}

/** Notes the state of this process. The function returned puts that state back, and names what had changed. */
export function rememberProcess() {
  const env = new Map(variables());
  const cwd = process.cwd();
  const umask = process.umask();
  const { exitCode } = process;
  const hasFakeClock = () => vi.isFakeTimers() || vi.getMockedSystemTime() !== null;
  const hadFakeClock = hasFakeClock();
  const listeners = new Map(EVENTS.map((event) => [event, events.rawListeners(event)]));

  return () => {
    const leaks: string[] = [];
    for (const name of new Map([...env, ...variables()]).keys()) {
      const value = env.get(name);
      if (process.env[name] === value) continue;
      leaks.push(`process.env.${name}`);
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
    }
    if (currentFolder() !== cwd) {
      leaks.push('the working directory');
      process.chdir(cwd);
    }
    if (process.umask(umask) !== umask) leaks.push('the umask');
    if (process.exitCode !== exitCode) {
      leaks.push('process.exitCode');
      process.exitCode = exitCode;
    }
    if (hasFakeClock() && !hadFakeClock) {
      leaks.push('fake timers');
      vi.useRealTimers();
    }
    for (const [event, known] of listeners)
      for (const added of events.rawListeners(event).filter((listener) => !known.includes(listener))) {
        leaks.push(`a listener for ${event}`);
        events.off(event, added as () => void);
      }
    return leaks;
  };
}

/** A test may have moved into a temporary folder that is gone by now. */
function currentFolder() {
  try {
    return process.cwd();
  } catch {
    return undefined;
  }
}

/** Puts back the state from before the worker's first file. A worker loads this module only once. */
export const resetWorker = rememberProcess();
