import { showServer } from '../../store/ui/views/server.ts';
import type { Attachment, AttachmentContext } from './attachment.ts';

export function attachServerScreen({ context, server }: AttachmentContext): Attachment {
  const { store, backend, partitions, jobs, host, execute } = context;
  return {
    configure: showServer({
      store,
      backend,
      partitions,
      jobs,
      execute,
      name: server.name,
      serverNames: host.serverNames,
    }),
  };
}
