import { createHash } from 'node:crypto';
import { open, readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { LRUCache } from 'lru-cache';
import type { Backend } from '../../backend/backend.ts';
import { localFile } from '../../backend/music-folder.ts';
import { directoryOf, hasTrackUri, isStream } from '../../model/track.ts';
import { nameToBytes, type Song } from '../../mpd/index.ts';
import { writeAtomically } from '../../system/files.ts';
import { pruneAround } from '../../system/prune.ts';
import { LEVELS, measure, type Stretch } from './measure.ts';

const SONGS_IN_MEMORY = 50;

/** A cue track with a URI of its own, such as `live.cue/track0002`, is that line of its sheet. */
async function audioOf({ mpd }: Backend, song: Song): Promise<Song | undefined> {
  if (!hasTrackUri(song.file)) return song;
  const tracks = await mpd.listPlaylistInfo(directoryOf(song.file));
  return tracks[Number(/\d+$/.exec(song.file)) - 1];
}

/** Gets the playing song's levels from memory, the disk or ffmpeg. */
export class WaveformFinder {
  readonly #backend: Backend;
  readonly #env: NodeJS.ProcessEnv;
  readonly #known = new LRUCache<string, Uint8Array>({ max: SONGS_IN_MEMORY });

  constructor(backend: Backend, env: NodeJS.ProcessEnv) {
    this.#backend = backend;
    this.#env = env;
  }

  /** Gives nothing for silence, or for a song that is no file on this machine. Rejects if it cannot be read. */
  async find(cache: string | undefined, signal: AbortSignal): Promise<Uint8Array | undefined> {
    const played = await this.#played();
    if (!played) return undefined;
    const { path, stretch } = played;
    const file = await stat(nameToBytes(path));

    // A tag editor may put the time of modification back, but cannot do so with that of the change.
    const identity = [path, file.size, file.mtimeMs, file.ctimeMs, stretch];
    const key = createHash('sha1').update(JSON.stringify(identity)).digest('hex');
    let levels = this.#known.get(key) ?? (cache ? await readLevels(cache, key) : undefined);
    if (!levels) {
      const handle = await open(nameToBytes(path));
      levels = await measure(handle.fd, stretch, this.#env, signal).finally(() => handle.close());
      if (cache) await storeLevels(cache, key, levels);
    }
    this.#known.set(key, levels);
    return levels.some((level) => level > 0) ? levels : undefined;
  }

  async #played(): Promise<{ path: string; stretch: Stretch } | undefined> {
    const music = await this.#backend.musicFolder();
    const song = music.absence ? undefined : await this.#backend.mpd.currentSong();
    if (!song?.duration || isStream(song.file)) return undefined;
    const audio = await audioOf(this.#backend, song);
    const path = audio && (await localFile(music, audio.file));
    if (!path) return undefined;
    const { start = 0, end } = song.range ?? audio.range ?? {};
    return { path, stretch: { start, seconds: end === undefined ? song.duration : end - start } };
  }
}

export const MOST_FILES = 1000;
const SPARE_FILES = 100;

function folderIn(cache: string): string {
  return join(cache, 'waveforms');
}

export async function readLevels(cache: string, key: string): Promise<Uint8Array | undefined> {
  const levels = await readFile(join(folderIn(cache), key)).catch(() => undefined);
  return levels?.length === LEVELS ? levels : undefined;
}

/** If the cache cannot be written, the song is only measured again next time. */
export async function storeLevels(cache: string, key: string, levels: Uint8Array): Promise<void> {
  const path = join(folderIn(cache), key);
  await writeAtomically(path, [levels])
    .then(() => pruneAround(path, { maxFiles: MOST_FILES, spareFiles: SPARE_FILES }))
    .catch(() => undefined);
}
