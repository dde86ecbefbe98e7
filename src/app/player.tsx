import type { EventEmitter } from 'node:events';
import type { ReactElement } from 'react';
import type { Context } from '../commands/command.ts';
import type { CommandResult } from '../commands/result.ts';
import { App } from '../components/app.tsx';
import { THEME_NAMES, type ThemeName } from '../config/theme.ts';
import { type OpenServer, openNamedServer } from '../host/open-server.ts';
import { adaptFrame } from '../terminal/adapt.ts';
import type { Capabilities } from '../terminal/capabilities.ts';
import { mountInk } from '../terminal/ink.ts';
import type { Terminal } from '../terminal/terminal.ts';
import { handOverWhenFree } from './attachments/tunnel.ts';
import type { PlayerEnvironment } from './session-player.ts';
import { SessionPlayer } from './session-player.ts';
import type { LiveConfig } from './settings/live-config.ts';
import { withThemeSwitch } from './settings/live-config.ts';

export interface PlayerOptions {
  readonly env: NodeJS.ProcessEnv;
  readonly config: LiveConfig;
  /** The one that the server's client has entered. */
  readonly partition?: string | undefined;
}

/** What there is to tell once the terminal has been given back. */
export interface Farewell {
  /** Of writes that failed, or may have. */
  readonly warnings: readonly string[];
  readonly note: string | undefined;
}

export interface Player {
  /** That of the server in use. */
  readonly context: Context;
  /** Runs a command line behind the keys that are waiting. Its result is not shown. */
  run(line: string): Promise<CommandResult>;
  /** A sentence about what quitting would end, such as a sleep timer. */
  farewell(): string | undefined;
  /** Resolves when the first screen has been painted. */
  readonly shown: Promise<void>;
  /** Resolves when the user quits. */
  readonly quit: Promise<void>;
  /** Resolves when nothing is under way and the screen shows the latest state. */
  settled(): Promise<void>;
  /** Closes the terminal and the server too. */
  close(): Promise<Farewell>;
}

function painter(
  terminal: Terminal,
  onFirstScreen: () => void,
): Pick<PlayerEnvironment, 'draw'> & { unmount(): void } {
  let shown: Capabilities | undefined;
  let app: ReactElement<Parameters<typeof App>[0]> | undefined;
  const ink = mountInk(null, {
    get size() {
      return terminal.size;
    },
    onResize: (listener) => terminal.onResize(listener),
    draw: (frame) => shown && terminal.draw(adaptFrame(frame, shown)),
  });
  return {
    draw(frames, look, capabilities): void {
      if (!shown) onFirstScreen();
      shown = capabilities;
      if (app?.props.frames !== frames || app.props.look !== look) app = <App frames={frames} look={look} />;
      ink.rerender(app);
    },
    unmount: () => ink.unmount(),
  };
}

/** Runs the player on a terminal, for one server at a time. */
export function startPlayer(server: OpenServer, terminal: Terminal, options: PlayerOptions): Player {
  const { env, partition } = options;
  const config = withThemeSwitch(options.config);
  let requestQuit = (): void => undefined;
  const quit = new Promise<void>((resolve) => {
    requestQuit = resolve;
  });
  let markShown = (): void => undefined;
  const shown = new Promise<void>((resolve) => {
    markShown = resolve;
  });
  const ink = painter(terminal, () => {
    // The launcher trades speed for memory from here on.
    (process as EventEmitter).emit('tacet:first-screen');
    setImmediate(markShown);
  });
  const closing: Promise<void>[] = [];
  let closed: Promise<Farewell> | undefined;

  async function switchServer(name: string): Promise<void> {
    const next = await openNamedServer(name, config.settings, env, (prompt) =>
      handOverWhenFree(terminal)(() =>
        closed ? Promise.reject(new Error('The player has quit')) : prompt(),
      ),
    );
    const old = current;
    const warnings = closed ? [] : await old.finishWrites();
    if (closed) return next.close();
    const timer = old.farewell();
    const typedAhead = old.stop();
    closing.push(old.close());
    current = new SessionPlayer(next, environment);
    for (const warning of warnings)
      current.context.actions.warn(`On the last server: ${warning}`, { inDoubt: true });
    current.context.actions.say(`Switched to ${name}${timer ? ` · ${timer}` : ''}`);
    if (typedAhead.length > 0) current.feed(typedAhead);
  }

  async function close(): Promise<Farewell> {
    stopWatching();
    current.stop();
    ink.unmount();
    terminal.close();
    const warnings = await current.finishWrites();
    const note = current.farewell();
    await Promise.all([...closing, current.close()]);
    return { warnings, note };
  }

  const environment: PlayerEnvironment = {
    terminal,
    config,
    shown,
    draw: ink.draw,
    host: {
      env,
      quit: () => requestQuit(),
      suspend: () => terminal.suspend(),
      redraw: () => terminal.redraw(),
      handOver: (task) => terminal.handOver(task),
      copy: (text) => terminal.copy(text),
      serverNames: () => Object.keys(config.settings.servers),
      switchServer,
      themeNames: () => THEME_NAMES,
      currentTheme: () => config.settings.themeChoice.name,
      switchTheme(name): void {
        config.useTheme(name as ThemeName);
        current.configure();
      },
    },
  };
  let current = new SessionPlayer(server, environment, partition);
  if (config.problem) current.context.actions.complain(config.problem);
  terminal.onInput((events) => current.feed(events));
  terminal.onResize(() => current.resize());
  const stopWatching = config.watch(() => {
    current.configure();
    if (config.problem) current.context.actions.complain(config.problem);
    else current.context.actions.say('Reloaded the config');
  });

  return {
    get context(): Context {
      return current.context;
    },
    run: (line) => current.controller.runner.run(line),
    farewell: () => current.farewell(),
    shown,
    quit,
    async settled(): Promise<void> {
      await current.context.tasks.settled();
      current.clock.flush();
    },
    close: () => (closed ??= close()),
  };
}
