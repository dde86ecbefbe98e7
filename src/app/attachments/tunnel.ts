import { setTimeout as delay } from 'node:timers/promises';
import type { HandOver } from '../../host/tunnel.ts';
import type { Terminal } from '../../terminal/terminal.ts';
import { followTunnel } from '../server-session.ts';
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
export function attachTunnel({ context, terminal, server }: AttachmentContext): Attachment {
  const { tunnel } = server;
  if (!tunnel) return {};
  const stopFollowing = followTunnel(context.connection, server);
  tunnel.handOver = handOverWhenFree(terminal);
  return {
    close(): void {
      tunnel.handOver = undefined;
      stopFollowing();
    },
  };
}
