import type { Context } from '../commands/command.ts';
import type { View } from '../components/view.ts';
import type { Settings } from '../config/settings.ts';
import type { Capabilities } from '../terminal/capabilities.ts';
import type { Terminal } from '../terminal/terminal.ts';
import type { Server } from './open-server.ts';

export interface Parts {
  readonly context: Context;
  readonly terminal: Terminal;
  readonly server: Server;
}

/** A feature that joins a session to the settings or the terminal, for as long as the session lasts. */
export interface Attachment {
  /** Called before the session starts, and whenever the settings change. */
  configure?(settings: Settings, capabilities: Capabilities): void;
  afterFrame?(view: View): void;
  close?(): void;
}
