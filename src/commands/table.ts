import type { Command } from './command.ts';
import { arrangingCommands } from './topics/arranging.ts';
import { browsingCommands } from './topics/browsing.ts';
import { editingCommands } from './topics/editing.ts';
import { generalCommands } from './topics/general.ts';
import { listCommands } from './topics/lists.ts';
import { playbackCommands } from './topics/playback.ts';
import { playlistCommands } from './topics/playlists.ts';
import { queueCommands } from './topics/queue.ts';
import { searchCommands } from './topics/search.ts';
import { selectingCommands } from './topics/selecting.ts';
import { songInfoCommands } from './topics/song-info.ts';
import { songCommands } from './topics/songs.ts';
import { undoingCommands } from './topics/undoing.ts';

export const COMMANDS: readonly Command[] = [
  ...generalCommands,
  ...searchCommands,
  ...playbackCommands,
  ...listCommands,
  ...selectingCommands,
  ...songCommands,
  ...songInfoCommands,
  ...browsingCommands,
  ...editingCommands,
  ...undoingCommands,
  ...arrangingCommands,
  ...queueCommands,
  ...playlistCommands,
];
