import { channelCommands } from './channels.ts';
import type { Command } from './command.ts';
import { databaseCommands } from './database.ts';
import { outputCommands } from './outputs.ts';
import { playbackCommands } from './playback.ts';
import { playlistCommands } from './playlists.ts';
import { queueCommands } from './queue.ts';
import { nothing } from './readers.ts';
import { serverCommands } from './server.ts';
import { settingCommands } from './settings.ts';
import { songFileCommands } from './song-files.ts';
import { statusCommands } from './status.ts';
import { stickerCommands } from './stickers.ts';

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
