import type { Command, ShellOnlyCommand } from './command.ts';
import { browsingCommands } from './topics/browsing.ts';
import { copyingCommands } from './topics/copying.ts';
import { arrangingCommands } from './topics/editing/arranging.ts';
import { editingCommands } from './topics/editing/editing.ts';
import { historyCommands } from './topics/editing/history.ts';
import { importCommands } from './topics/editing/importing.ts';
import { playlistCommands } from './topics/editing/playlists.ts';
import { queueCommands } from './topics/editing/queue.ts';
import { songCommands } from './topics/editing/songs.ts';
import { stationCommands } from './topics/editing/stations.ts';
import { undoingCommands } from './topics/editing/undoing.ts';
import { generalCommands } from './topics/general.ts';
import { listCommands } from './topics/lists.ts';
import { playbackCommands } from './topics/playback.ts';
import { playingCommands } from './topics/playing.ts';
import { reportCommands } from './topics/reports.ts';
import { searchCommands } from './topics/search.ts';
import { selectingCommands } from './topics/selecting.ts';
import { channelCommands } from './topics/server/channels.ts';
import { mountCommands } from './topics/server/mounts.ts';
import { orderCommands } from './topics/server/orders.ts';
import { serverCommands } from './topics/server/server.ts';
import { libraryReports } from './topics/shell/library.ts';
import { runningCommands } from './topics/shell/running.ts';
import { songInfoCommands } from './topics/song-info.ts';
import { tagCommands } from './topics/tagging/commands.ts';

export const TABLE: readonly (Command | ShellOnlyCommand)[] = [
  ...reportCommands,
  ...generalCommands,
  ...searchCommands,
  ...libraryReports,
  ...playbackCommands,
  ...listCommands,
  ...selectingCommands,
  ...songCommands,
  ...songInfoCommands,
  ...copyingCommands,
  ...runningCommands,
  ...playingCommands,
  ...browsingCommands,
  ...editingCommands,
  ...stationCommands,
  ...tagCommands,
  ...undoingCommands,
  ...historyCommands,
  ...arrangingCommands,
  ...queueCommands,
  ...orderCommands,
  ...playlistCommands,
  ...importCommands,
  ...serverCommands,
  ...mountCommands,
  ...channelCommands,
];

/** Those that the player has. */
export const COMMANDS: readonly Command[] = TABLE.filter((command) => 'run' in command);
