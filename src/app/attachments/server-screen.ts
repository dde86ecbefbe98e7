import { showServer } from '../../store/ui/views/server.ts';
import type { Attachment, AttachmentContext } from './attachment.ts';

export function attachServerScreen({ context, server }: AttachmentContext): Attachment {
  return { configure: showServer({ ...context, name: server.name, serverNames: context.host.serverNames }) };
}
