import type { Command } from './command.ts';
import { nothing } from './readers.ts';
import { channelCommands } from './topics/channels.ts';
import { databaseCommands } from './topics/database.ts';
import { outputCommands } from './topics/outputs.ts';
import { playbackCommands } from './topics/playback.ts';
import { playlistCommands } from './topics/playlists.ts';
import { queueCommands } from './topics/queue.ts';
import { serverCommands } from './topics/server.ts';
import { settingCommands } from './topics/settings.ts';
import { songFileCommands } from './topics/song-files.ts';
import { statusCommands } from './topics/status.ts';
import { stickerCommands } from './topics/stickers.ts';

const builders = {
  ...statusCommands,
  ...playbackCommands,
  ...queueCommands,
  ...playlistCommands,
  ...databaseCommands,
  ...songFileCommands,
  ...stickerCommands,
  ...outputCommands,
  ...channelCommands,
  ...settingCommands,
  ...serverCommands,
};

export type CommandTable = Readonly<typeof builders>;
export type Builder = (...args: never[]) => Command<unknown>;

function neverThrowing(name: string, build: Builder): Builder {
  return (...args) => {
    try {
      return build(...args);
    } catch (refusal) {
      return { name, line: '', reader: nothing, refusal };
    }
  };
}

/**
 * Every command, as a value for `run` or `batch`. Building one never throws: a bad argument rejects
 * the call that it is given to, and nothing of that call is sent.
 */
export const commands = Object.fromEntries(
  Object.entries(builders).map(([name, build]) => [name, neverThrowing(name, build)]),
) as CommandTable;
