import { AckCode, commands, type MpdCommands } from '../mpd/index.ts';
import { isAck } from './messages.ts';

/** Saves the queue. An existing playlist is replaced only once the new one is on disk. True if there was one. */
export async function savePlaylist(mpd: MpdCommands, name: string): Promise<boolean> {
  try {
    await mpd.save(name);
    return false;
  } catch (error) {
    if (!isAck(error, AckCode.Exists)) throw error;
  }
  const spare = `${name} (new ${Date.now()})`;
  await mpd.batch([commands.save(spare), commands.rm(name), commands.rename(spare, name)]);
  return true;
}
