import type { Context } from '../../commands/command.ts';
import type { Settings } from '../../config/settings.ts';
import type { OpenServer } from '../../host/open-server.ts';
import type { FrameState } from '../../store/ui/frame-clock.ts';
import type { Capabilities } from '../../terminal/capabilities.ts';
import type { Terminal } from '../../terminal/terminal.ts';

export interface AttachmentContext {
  readonly context: Context;
  readonly terminal: Terminal;
  readonly server: OpenServer;
  requestFrame(): void;
}

/** A feature that joins a session to the settings or the terminal, for as long as the session lasts. */
export interface Attachment {
  /** Called before the session starts, and whenever the settings change. */
  configure?(settings: Settings, capabilities: Capabilities): void;
  afterFrame?(state: FrameState): void;
  close?(): void;
}
