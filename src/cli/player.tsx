import type { Host } from '../commands/command.ts';
import { Controller } from '../commands/controller.ts';
import { defaultKeymap } from '../commands/keymap.ts';
import { COMMANDS } from '../commands/table.ts';
import { App } from '../components/app.tsx';
import { DEFAULT_THEME } from '../components/theme.ts';
import type { MpdClient } from '../mpd/index.ts';
import { stateDirectory } from '../server/xdg.ts';
import { updateEveryList } from '../store/panes.ts';
import { Session } from '../store/session.ts';
import { mountInk } from '../terminal/ink.ts';
import type { Terminal } from '../terminal/terminal.ts';
import { FrameClock } from './frame-clock.ts';

export interface PlayerOptions {
  readonly env: NodeJS.ProcessEnv;
  readonly serverName?: string | undefined;
}

export interface Player {
  readonly session: Session;
  /** Resolves when the user quits. */
  readonly quit: Promise<void>;
  /** Resolves when nothing is under way and the screen shows the latest state. */
  settled(): Promise<void>;
  close(): Promise<void>;
}

/** Connects a session, the keys and the components to a terminal. */
export function startPlayer(
  client: MpdClient,
  terminal: Terminal,
  { env, serverName }: PlayerOptions,
): Player {
  const session = new Session(client, {
    size: terminal.size,
    stateDirectory: stateDirectory(env),
    serverName,
  });
  const { store } = session;
  let requestQuit = (): void => undefined;
  const quit = new Promise<void>((resolve) => {
    requestQuit = resolve;
  });
  const host: Host = {
    env,
    quit: () => requestQuit(),
    suspend: () => terminal.suspend(),
    redraw: () => terminal.redraw(),
    handOver: (task) => terminal.handOver(task),
  };
  const controller = new Controller(session, host, COMMANDS, defaultKeymap(COMMANDS));
  session.start();

  const ink = mountInk(null, terminal);
  const frames = new FrameClock(store, (state, now) =>
    ink.rerender(<App view={{ state, now, theme: DEFAULT_THEME, keymap: controller.keymap }} />),
  );
  terminal.onInput((events) => {
    controller.feed(events.filter((event) => event.type === 'key' || event.type === 'paste'));
    frames.flush();
  });
  terminal.onResize((size) => {
    store.setState({ size });
    updateEveryList(store, (list) => list);
    frames.flush();
  });

  return {
    session,
    quit,
    async settled(): Promise<void> {
      await session.tasks.settled();
      frames.flush();
    },
    async close(): Promise<void> {
      frames.stop();
      ink.unmount();
      terminal.close();
      // Edits that were shown as done must reach MPD before we go.
      await controller.editsMade;
      await session.queue.sent;
      await session.playlists.written;
      await session.playback.answered;
      await session.close();
    },
  };
}
