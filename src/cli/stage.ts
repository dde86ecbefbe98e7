import type { Host } from '../commands/command.ts';
import { Controller, type Input } from '../commands/controller.ts';
import { Pointer } from '../commands/pointer.ts';
import { COMMANDS } from '../commands/table.ts';
import { targetAt } from '../components/hit-test.ts';
import type { View } from '../components/view.ts';
import { updateEveryList } from '../store/panes.ts';
import type { Session } from '../store/session.ts';
import { type Capabilities, detectCapabilities } from '../terminal/capabilities.ts';
import type { InputEvent } from '../terminal/input.ts';
import type { Terminal } from '../terminal/terminal.ts';
import { attachSettings } from './apply-settings.ts';
import type { Attachment } from './attachment.ts';
import { FrameClock } from './frame-clock.ts';
import { awaitLastEdits } from './last-edits.ts';
import type { LiveConfig } from './live-config.ts';
import type { Server } from './open-server.ts';
import { createSession } from './open-session.ts';
import { attachPictures } from './pictures.ts';
import { attachServerScreen } from './server-screen.ts';
import { attachTunnel } from './tunnel-link.ts';
import { attachWindowTitle } from './window-title.ts';

export interface Surroundings {
  readonly terminal: Terminal;
  readonly host: Host;
  readonly config: LiveConfig;
  draw(view: View): void;
}

const ATTACHMENTS = [attachSettings, attachPictures, attachServerScreen, attachTunnel, attachWindowTitle];
const LEAN_CLOCK_SECONDS = 10;

/** All of the player that belongs to one server: its session, its keys and its frames. */
export class Stage {
  readonly session: Session;
  readonly server: Server;
  readonly frames: FrameClock;
  readonly #around: Surroundings;
  readonly #controller: Controller;
  readonly #pointer: Pointer;
  readonly #attachments: readonly Attachment[];
  #capabilities: Capabilities;

  constructor(server: Server, around: Surroundings) {
    const { terminal, host, config } = around;
    this.server = server;
    this.#around = around;
    this.#capabilities = detectCapabilities(host.env, config.settings);
    this.session = createSession(server, host.env, terminal.size, () => config.settings.playlistDirectory);
    this.#controller = new Controller(this.session, host, COMMANDS, config.keymap);
    this.#pointer = new Pointer(this.#controller);
    this.#attachments = ATTACHMENTS.map((attach) => attach({ context: this.#controller, terminal, server }));
    this.frames = new FrameClock(this.session.store, (now) => {
      const view = this.#view(now);
      around.draw(view);
      for (const attachment of this.#attachments) attachment.afterFrame?.(view);
    });
    this.configure();
    this.session.start();
  }

  configure(): void {
    const { terminal, host, config } = this.#around;
    const { settings } = config;
    this.#capabilities = detectCapabilities(host.env, settings);
    this.#controller.keymap = config.keymap;
    this.frames.secondsPerTick = settings.lean ? LEAN_CLOCK_SECONDS : 1;
    terminal.setMouse(settings.mouse);
    for (const attachment of this.#attachments) attachment.configure?.(settings, this.#capabilities);
    this.frames.request();
  }

  feed(events: readonly (InputEvent | Input)[]): void {
    for (const event of events) {
      if (event.type === 'key' || event.type === 'paste') this.#controller.feed([event]);
      else if (event.type === 'mouse') this.#point(event);
    }
    this.frames.flush();
  }

  resize(): void {
    this.session.store.setState({ size: this.#around.terminal.size });
    updateEveryList(this.session.store, (list) => list);
    this.frames.flush();
  }

  /** Resolves once the writes that were typed have ended, with the warnings that the user has not read. */
  finishWrites(): Promise<string[]> {
    return awaitLastEdits(this.session, this.#controller.editsMade);
  }

  /** Stops drawing and following keys, and gives those that were still waiting. */
  stop(): Input[] {
    this.frames.stop();
    this.session.reporter.advice = '';
    for (const attachment of this.#attachments) attachment.close?.();
    return this.#controller.takeWaiting();
  }

  async close(): Promise<void> {
    await this.session.close();
    await this.server.close();
  }

  #view(now: number): View {
    const { settings, keymap } = this.#around.config;
    const state = this.session.store.getState();
    return {
      state,
      now,
      settings,
      keymap,
      theme: settings.theme,
      capabilities: this.#capabilities,
      serverName: this.server.name,
    };
  }

  #point({ action, button, x, y }: Extract<InputEvent, { type: 'mouse' }>): void {
    const target = this.#around.config.settings.mouse && targetAt(this.#view(performance.now()), x, y);
    if (!target) return;
    if (action === 'press' && button === 0) this.#pointer.click(target, x, y);
    else if (action === 'wheel-up' || action === 'wheel-down')
      this.#pointer.wheel(target, action === 'wheel-up' ? -1 : 1);
  }
}
