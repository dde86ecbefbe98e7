import { newList } from '../store/list.ts';
import { setPane, staled, updateColumn } from '../store/panes.ts';
import { leaveLostPartition } from '../store/partitions.ts';
import { serverSource } from '../store/sources/server.ts';
import type { Attachment, Parts } from './attachment.ts';

export function attachServerScreen({ context, server }: Parts): Attachment {
  const { session, host } = context;
  const { store } = session;
  const source = serverSource({
    session,
    name: server.name,
    serverNames: () => host.serverNames(),
    execute: (line) => context.execute(line),
  });
  // The first row is a heading.
  setPane(store, 'server', { columns: [{ ...newList(source), cursor: 1 }], depth: 0 });
  session.link.onPartitionLost = () => leaveLostPartition(session);

  // No event tells of the running time, or of the servers in the config.
  const outdate = (): void => updateColumn(store, 'server', 0, (list) => ({ ...list, phase: staled(list) }));
  const close = store.subscribe(({ screen }, previous) => {
    if (screen === 'server' && previous.screen !== 'server') outdate();
  });
  return { configure: outdate, close };
}
