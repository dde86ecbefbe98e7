import { openBackend } from '../backend/open-backend.ts';
import type { OpenServer } from '../host/open-server.ts';
import { enterPartition } from '../store/partitions/partitions.ts';

/** Before the player takes the terminal, so that it never shows or edits another partition's queue. */
export async function startInPartition({ client }: OpenServer, name: string): Promise<void> {
  await client.connect();
  await enterPartition(openBackend(client, { findPlaylistFolders: async () => [] }), name);
}
