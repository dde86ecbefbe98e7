import { setTimeout as delay } from 'node:timers/promises';
import type { HandOver } from '../../host/tunnel.ts';
import type { Terminal } from '../../terminal/terminal.ts';
import type { Attachment, AttachmentContext } from './attachment.ts';

const POLL_MS = 100;

/** ssh must not prompt over an editor that has the terminal. */
export function handOverWhenFree(terminal: Terminal): HandOver {
  return async (task) => {
    while (terminal.handedOver) await delay(POLL_MS);
    return terminal.handOver(task);
  };
}

/** Lets an SSH tunnel prompt, and say why the player is offline. */
export function attachTunnel({ context, terminal, server: { tunnel, name } }: AttachmentContext): Attachment {
  if (!tunnel || name === undefined) return {};
  const { connection } = context;
  connection.route = {
    name,
    problem: () => tunnel.problem ?? `No answer from MPD on ${name}`,
    retry: () => tunnel.retry(),
  };
  tunnel.handOver = handOverWhenFree(terminal);
  tunnel.onChange = () => (tunnel.problem ? connection.routeFailed() : connection.connectNow());
  return {
    close(): void {
      tunnel.handOver = undefined;
      tunnel.onChange = undefined;
    },
  };
}
