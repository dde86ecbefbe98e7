import type { Command } from './command.ts';
import type { ShellOnlyCommand } from './shell/shell.ts';
import { arrangingCommands } from './topics/arranging.ts';
import { browsingCommands } from './topics/browsing.ts';
import { channelCommands } from './topics/channels.ts';
import { copyingCommands } from './topics/copying.ts';
import { editingCommands } from './topics/editing.ts';
import { generalCommands } from './topics/general.ts';
import { importCommands } from './topics/importing.ts';
import { listCommands } from './topics/lists.ts';
import { mountCommands } from './topics/mounts.ts';
import { playbackCommands } from './topics/playback.ts';
import { playingCommands } from './topics/playing.ts';
import { playlistCommands } from './topics/playlists.ts';
import { queueCommands } from './topics/queue.ts';
import { reportCommands } from './topics/reports.ts';
import { searchCommands } from './topics/search.ts';
import { selectingCommands } from './topics/selecting.ts';
import { serverCommands } from './topics/server.ts';
import { songInfoCommands } from './topics/song-info.ts';
import { songCommands } from './topics/songs.ts';
import { stationCommands } from './topics/stations.ts';
import { undoingCommands } from './topics/undoing.ts';

export const TABLE: readonly (Command | ShellOnlyCommand)[] = [
  ...reportCommands,
  ...generalCommands,
  ...searchCommands,
  ...playbackCommands,
  ...listCommands,
  ...selectingCommands,
  ...songCommands,
  ...songInfoCommands,
  ...copyingCommands,
  ...playingCommands,
  ...browsingCommands,
  ...editingCommands,
  ...stationCommands,
  ...undoingCommands,
  ...arrangingCommands,
  ...queueCommands,
  ...playlistCommands,
  ...importCommands,
  ...serverCommands,
  ...mountCommands,
  ...channelCommands,
];

/** Those that the player has. */
export const COMMANDS: readonly Command[] = TABLE.filter((command) => 'run' in command);
