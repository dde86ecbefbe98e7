import { App } from '../components/app.tsx';
import type { View } from '../components/view.ts';
import { complain, say, warn } from '../store/messages.ts';
import type { Session } from '../store/session.ts';
import { adaptFrame } from '../terminal/adapt.ts';
import { mountInk } from '../terminal/ink.ts';
import type { Terminal } from '../terminal/terminal.ts';
import type { LiveConfig } from './live-config.ts';
import { openNamedServer, type Server } from './open-server.ts';
import { Stage, type Surroundings } from './stage.ts';
import { handOverWhenFree } from './tunnel-link.ts';

export interface PlayerOptions {
  readonly env: NodeJS.ProcessEnv;
  readonly config: LiveConfig;
}

/** What there is to tell once the terminal has been given back. */
export interface Farewell {
  /** Of writes that failed, or may have. */
  readonly warnings: readonly string[];
  readonly note: string | undefined;
}

export interface Player {
  readonly session: Session;
  /** Resolves when the user quits. */
  readonly quit: Promise<void>;
  /** Resolves when nothing is under way and the screen shows the latest state. */
  settled(): Promise<void>;
  /** Closes the terminal and the server too. */
  close(): Promise<Farewell>;
}

function painter(terminal: Terminal): { draw(view: View): void; unmount(): void } {
  let shown: View | undefined;
  const ink = mountInk(null, {
    get size() {
      return terminal.size;
    },
    onResize: (listener) => terminal.onResize(listener),
    draw: (frame) => shown && terminal.draw(adaptFrame(frame, shown.capabilities)),
  });
  return {
    draw(view): void {
      shown = view;
      ink.rerender(<App view={view} />);
    },
    unmount: () => ink.unmount(),
  };
}

/** Runs the player on a terminal, for one server at a time. */
export function startPlayer(server: Server, terminal: Terminal, { env, config }: PlayerOptions): Player {
  let requestQuit = (): void => undefined;
  const quit = new Promise<void>((resolve) => {
    requestQuit = resolve;
  });
  const ink = painter(terminal);
  const closing: Promise<void>[] = [];
  let closed: Promise<Farewell> | undefined;

  async function switchServer(name: string): Promise<void> {
    const next = await openNamedServer(name, config.settings, env, (prompt) =>
      handOverWhenFree(terminal)(() =>
        closed ? Promise.reject(new Error('The player has quit')) : prompt(),
      ),
    );
    const old = stage;
    const warnings = closed ? [] : await old.finishWrites();
    if (closed) return next.close();
    const timer = old.session.timers.lostOnClosing;
    const typedAhead = old.stop();
    closing.push(old.close());
    stage = new Stage(next, around);
    for (const warning of warnings)
      warn(stage.session.store, `On the last server: ${warning}`, { inDoubt: true });
    say(stage.session.store, `Switched to ${name}${timer ? ` · ${timer}` : ''}`);
    if (typedAhead.length > 0) stage.feed(typedAhead);
  }

  async function close(): Promise<Farewell> {
    stopWatching();
    stage.stop();
    ink.unmount();
    terminal.close();
    const warnings = await stage.finishWrites();
    const note = stage.session.timers.lostOnClosing;
    await Promise.all([...closing, stage.close()]);
    return { warnings, note };
  }

  const around: Surroundings = {
    terminal,
    config,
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
    },
  };
  let stage = new Stage(server, around);
  if (config.problem) complain(stage.session.store, config.problem);
  terminal.onInput((events) => stage.feed(events));
  terminal.onResize(() => stage.resize());
  const stopWatching = config.watch(() => {
    stage.configure();
    if (config.problem) complain(stage.session.store, config.problem);
    else say(stage.session.store, 'Reloaded the config');
  });

  return {
    get session(): Session {
      return stage.session;
    },
    quit,
    async settled(): Promise<void> {
      await stage.session.tasks.settled();
      stage.frames.flush();
    },
    close: () => (closed ??= close()),
  };
}
