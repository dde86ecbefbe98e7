import type { Command } from './command.ts';
import { editingCommands } from './topics/editing.ts';
import { generalCommands } from './topics/general.ts';
import { listCommands } from './topics/lists.ts';
import { playbackCommands } from './topics/playback.ts';
import { playlistCommands } from './topics/playlists.ts';
import { queueCommands } from './topics/queue.ts';
import { searchCommands } from './topics/search.ts';
import { songCommands } from './topics/songs.ts';

export const COMMANDS: readonly Command[] = [
  ...generalCommands,
  ...searchCommands,
  ...playbackCommands,
  ...listCommands,
  ...songCommands,
  ...editingCommands,
  ...queueCommands,
  ...playlistCommands,
];
