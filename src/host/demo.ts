import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { MpdClient } from '../mpd/index.ts';
import { createScratch } from '../system/scratch.ts';
import { fifoOutput, findSpeakers, type OwnSound, ownSound, SILENCE } from './audio-output.ts';
import { endMpd, launchMpd } from './daemon.ts';
import { writeDemoLibrary } from './demo/library.ts';
import { SAMPLE_RATE } from './demo/tune.ts';

export interface Demo {
  socket: string;
  musicDirectory: string;
  playlistDirectory: string;
  sound: OwnSound;
  stop(): Promise<void>;
}

const SCAN_POLL_MS = 10;

/** A throwaway mpd that is already playing. It goes when this process does, even without `stop`. */
export async function startDemo(env: NodeJS.ProcessEnv = process.env): Promise<Demo> {
  const { directory, socket, adopt, discard } = createScratch('tacet-demo');
  const musicDirectory = join(directory, 'music');
  const playlistDirectory = join(directory, 'playlists');
  const sound = ownSound(directory, SAMPLE_RATE);
  try {
    const lookingForSpeakers = findSpeakers(env);
    const uris = writeDemoLibrary(musicDirectory, playlistDirectory);
    const speakers = await lookingForSpeakers;
    const settings = {
      music_directory: musicDirectory,
      playlist_directory: playlistDirectory,
      db_file: join(directory, 'database'),
      sticker_file: join(directory, 'stickers'),
      // MPD reports an error only if every output fails, so speakers that will not open go unnoticed.
      audio_output: [...(speakers ? [speakers] : []), SILENCE, fifoOutput(sound)],
    };
    const mpd = await launchMpd({ directory, socket, settings, env, onSpawn: adopt });
    await playAll(socket, uris);
    return {
      socket,
      musicDirectory,
      playlistDirectory,
      sound,
      async stop(): Promise<void> {
        await endMpd(mpd, 'SIGKILL');
        await discard();
      },
    };
  } catch (error) {
    await discard();
    throw error;
  }
}

async function playAll(socket: string, uris: string[]): Promise<void> {
  const client = new MpdClient({ host: socket });
  try {
    while ((await client.status()).updateJob !== undefined) await delay(SCAN_POLL_MS);
    if ((await client.stats()).songs === 0)
      throw new Error('The demo needs an mpd that can play FLAC files.');
    await Promise.all(uris.map((uri) => client.add(uri)));
    await client.setVol(70);
    await client.play();
  } finally {
    await client.close();
  }
}
