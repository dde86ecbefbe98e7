import type { Context, Host } from '../commands/command.ts';
import type { Input } from '../commands/input/controller.ts';
import { Controller } from '../commands/input/controller.ts';
import { Pointer } from '../commands/input/pointer.ts';
import { awaitLastEdits } from '../commands/last-edits.ts';
import { COMMANDS } from '../commands/table.ts';
import type { Look } from '../components/hooks.ts';
import { targetAt } from '../components/pane-table.ts';
import type { Theme } from '../config/theme.ts';
import type { OpenServer } from '../host/open-server.ts';
import { isLocal } from '../host/open-server.ts';
import type { RunningService } from '../services/service.ts';
import { startServices } from '../services/table.ts';
import { footerNotifier, openUi } from '../store/open-ui.ts';
import type { FrameStore } from '../store/ui/frame-clock.ts';
import { FrameClock } from '../store/ui/frame-clock.ts';
import { createPlayerStore } from '../store/ui/state.ts';
import { WriteReporter } from '../store/ui/write-reporter.ts';
import { Listeners } from '../system/listeners.ts';
import { cacheDirectory, stateDirectory } from '../system/paths.ts';
import type { Capabilities } from '../terminal/capabilities.ts';
import { detectCapabilities } from '../terminal/capabilities.ts';
import type { InputEvent } from '../terminal/input.ts';
import type { Terminal } from '../terminal/terminal.ts';
import { attachSettings } from './attachments/apply-settings.ts';
import type { Attachment } from './attachments/attachment.ts';
import { attachCoverTheme } from './attachments/cover-theme.ts';
import { attachCovers } from './attachments/covers.ts';
import { attachLyrics } from './attachments/lyrics.ts';
import { attachServerScreen } from './attachments/server-screen.ts';
import { attachTunnel } from './attachments/tunnel.ts';
import { attachVisualiser } from './attachments/visualiser.ts';
import { attachWaveform } from './attachments/waveform.ts';
import { attachWindowTitle } from './attachments/window-title.ts';
import { openServerSession } from './server-session.ts';
import type { LiveConfig } from './settings/live-config.ts';

/** What outlasts a switch of server. */
export interface PlayerEnvironment {
  readonly terminal: Terminal;
  readonly host: Host;
  readonly config: LiveConfig;
  /** Resolves once the first screen is out. */
  readonly shown: Promise<void>;
  draw(frames: FrameStore, look: Look, capabilities: Capabilities): void;
}

const ATTACHMENTS = [
  attachSettings,
  attachLyrics,
  attachVisualiser,
  attachCovers,
  attachServerScreen,
  attachTunnel,
  attachWaveform,
  attachWindowTitle,
];
const LEAN_CLOCK_SECONDS = 10;

function lookOf({ settings, keymap }: LiveConfig, { name }: OpenServer, fromCover?: Partial<Theme>): Look {
  const theme = fromCover
    ? { ...settings.theme, ...fromCover, ...settings.themeChoice.styles }
    : settings.theme;
  return { settings, keymap, theme, serverName: name };
}

/** All of the player that belongs to one server: its session, its services, its keys and its frames. */
export class SessionPlayer {
  readonly controller: Controller;
  readonly clock: FrameClock;
  readonly #server: OpenServer;
  readonly #environment: PlayerEnvironment;
  readonly #reporter: WriteReporter;
  readonly #services: Required<RunningService>;
  readonly #pointer: Pointer;
  readonly #attachments: readonly Attachment[];
  readonly #settingsChanged = new Listeners<void>();
  #look: Look;
  #fromCover: Partial<Theme> | undefined;
  #capabilities: Capabilities;

  constructor(server: OpenServer, environment: PlayerEnvironment, partition?: string) {
    const { terminal, host, config } = environment;
    const { env } = host;
    this.#server = server;
    this.#environment = environment;
    this.#look = lookOf(config, server);
    this.#capabilities = detectCapabilities(env, config.settings);
    const store = createPlayerStore(terminal.size);
    this.#reporter = new WriteReporter(store);
    const session = openServerSession(server, env, () => config.settings, {
      store,
      notifier: footerNotifier(store),
      writeListener: this.#reporter,
    });
    if (partition !== undefined) session.partitions.startIn(partition);
    this.#services = startServices({
      ...session,
      env,
      settings: () => config.settings,
      settingsChanged: this.#settingsChanged,
      role: 'player',
      isLocal: isLocal(server),
      cacheDirectory: cacheDirectory(env),
      shown: environment.shown,
      onSuspend: (listener) => terminal.onSuspend(listener),
    });
    this.controller = new Controller(
      openUi(session, store, stateDirectory(env)),
      host,
      COMMANDS,
      config.keymap,
    );
    this.#pointer = new Pointer(store, this.controller.submit);
    const attached = {
      context: this.controller.context,
      terminal,
      server,
      requestFrame: () => this.clock.request(),
    };
    this.#attachments = [
      ...ATTACHMENTS.map((attach) => attach(attached)),
      attachCoverTheme(attached, (styles) => this.#recolor(styles)),
    ];
    this.clock = new FrameClock(store, (state) => {
      environment.draw(this.clock.frames, this.#look, this.#capabilities);
      for (const attachment of this.#attachments) attachment.afterFrame?.(state);
    });
    this.configure();
    session.connection.start();
  }

  get context(): Context {
    return this.controller.context;
  }

  configure(): void {
    const { terminal, host, config } = this.#environment;
    const { settings } = config;
    this.#look = lookOf(config, this.#server, this.#fromCover);
    this.#capabilities = detectCapabilities(host.env, settings);
    this.controller.keymap = config.keymap;
    this.clock.secondsPerTick = settings.lean ? LEAN_CLOCK_SECONDS : 1;
    terminal.setMouse(settings.mouse);
    for (const attachment of this.#attachments) attachment.configure?.(settings, this.#capabilities);
    this.#settingsChanged.emit();
    this.clock.request();
  }

  feed(events: readonly (InputEvent | Input)[]): void {
    for (const event of events) {
      if (event.type === 'key' || event.type === 'paste') this.controller.feed([event]);
      else if (event.type === 'mouse') this.#point(event);
    }
    this.clock.flush();
  }

  resize(): void {
    this.context.actions.resize(this.#environment.terminal.size);
    this.clock.flush();
  }

  /** Resolves once the commands that were typed have ended, with the warnings that the user has not read. */
  finishWrites(): Promise<string[]> {
    return awaitLastEdits(this.context, this.controller.runner);
  }

  /** Stops drawing and following keys, and gives those that were still waiting. */
  stop(): Input[] {
    this.clock.stop();
    this.#reporter.canAsk = false;
    for (const attachment of this.#attachments) attachment.close?.();
    return this.controller.takeWaiting();
  }

  /** A sentence about what closing would end, such as a sleep timer. */
  farewell(): string | undefined {
    return this.#services.farewell();
  }

  async close(): Promise<void> {
    const { catalogue, queue, jobs } = this.context;
    this.#services.stop();
    catalogue.close();
    await Promise.all([queue.store(), jobs.leave()]).finally(() => this.#server.close());
  }

  #recolor(fromCover: Partial<Theme> | undefined): void {
    if (JSON.stringify(fromCover) === JSON.stringify(this.#fromCover)) return;
    this.#fromCover = fromCover;
    this.#look = lookOf(this.#environment.config, this.#server, fromCover);
    this.clock.request();
  }

  #point({ action, button, x, y }: Extract<InputEvent, { type: 'mouse' }>): void {
    const look = this.#look;
    const target = look.settings.mouse && targetAt({ ...look, state: this.context.store.getState() }, x, y);
    if (!target) return;
    if (action === 'press' && button === 0) this.#pointer.click(target, x, y);
    else if (action === 'wheel-up' || action === 'wheel-down')
      this.#pointer.wheel(target, action === 'wheel-up' ? -1 : 1);
  }
}
