import { readdir, realpath } from 'node:fs/promises';
import { isAbsolute, join } from 'node:path';
import { Skip } from '../../model/tags/skip.ts';
import { AUDIO_FILE, directoryOf, hasTrackUri } from '../../model/track.ts';
import { nameFromBytes, nameToBytes, type Song } from '../../mpd/index.ts';
import { groupBy } from '../../system/collections.ts';
import type { Backend } from '../backend.ts';
import { isLinkError, unlessRefused } from '../errors.ts';
import { inside } from '../music-folder.ts';
import { type Scan, scanEach } from '../storage.ts';
import type { Target } from './file-work.ts';

export const CUE_TRACK = 'it is a track of a cue sheet';
const NOT_IN_LIBRARY = 'it is not in the library';
const MOST_SCANNED_SINGLY = 32;

async function resolved(path: string): Promise<string> {
  return nameFromBytes(await realpath(nameToBytes(path), 'buffer'));
}

export function modifiedOf(song: Song | undefined): number | undefined {
  return song?.lastModified && song.lastModified.getTime() / 1000;
}

/** The songs of MPD's library as files on this machine. */
export class LibraryFiles {
  readonly #backend: Backend;
  readonly #root: string;

  private constructor(backend: Backend, root: string) {
    this.#backend = backend;
    this.#root = root;
  }

  /** Throws if tags cannot be edited here. */
  static async open(backend: Backend): Promise<LibraryFiles> {
    const problem = backend.lacks('tag edits');
    if (problem) throw new Error(problem);
    const music = await backend.musicFolder();
    const folder = music.localPath('');
    if (folder === undefined) throw new Error(`Editing tags needs the music folder: ${music.absence}`);
    const root = await resolved(folder).catch(() => {
      throw new Error(`The music folder ${folder} cannot be opened`);
    });
    return new LibraryFiles(backend, root);
  }

  /** Undefined for what is no file of the library. */
  async describe(file: string): Promise<Song | undefined> {
    const isPlain = !isAbsolute(file) && !/^[a-z][a-z0-9+.-]*:\/\//i.test(file) && inside(this.#root, file);
    if (!isPlain) return undefined;
    return this.#backend.library
      .fullSong(file)
      .catch((error) => (isLinkError(error) ? Promise.reject(error) : undefined));
  }

  /** A link is followed, so that it stays one, but never out of the music folder. */
  async target(file: string, song: Song | undefined): Promise<Target> {
    if (song?.range || hasTrackUri(file)) throw new Skip(CUE_TRACK);
    const named = inside(this.#root, file);
    if (!song || !named) throw new Skip(NOT_IN_LIBRARY);
    const path = inside(this.#root, await resolved(named));
    if (!path) throw new Skip('its link leads out of the music folder');
    const { Title, Artist, Album } = song.tags;
    const names = { Title: Title?.[0], Artist: Artist?.[0], Album: Album?.[0] };
    return { file, path, song: { modified: modifiedOf(song), duration: song.duration, names } };
  }

  /**
   * Resolves once MPD has read them again. It saves its whole database after each scan, which takes a second at
   * 100,000 songs, so files go by their folder if that holds no others, or if they are many.
   */
  async rescan(files: readonly string[], onProgress: (done: number, total: number) => void): Promise<void> {
    const scans: Scan[] = [];
    for (const [path, own] of groupBy(files, directoryOf)) {
      const isGroup = path !== '' && own.length > 1;
      if (isGroup && (await this.#holdsOnly(path, own))) scans.push({ kind: 'rescan', path });
      else if (isGroup && files.length > MOST_SCANNED_SINGLY) scans.push({ kind: 'update', path });
      else for (const file of own) scans.push({ kind: 'rescan', path: file });
    }
    await scanEach(this.#backend, scans, onProgress);
  }

  /**
   * A rescan makes the tracks of a cue sheet anew, which costs them their stickers and queue rows. MPD lists such a
   * sheet as a folder.
   */
  async #holdsOnly(folder: string, files: readonly string[]): Promise<boolean> {
    const names = await readdir(join(this.#root, folder), { recursive: true }).catch(() => []);
    if (names.filter((name) => AUDIO_FILE.test(name)).length !== files.length) return false;
    const listing = await unlessRefused(this.#backend.mpd.with({ tags: [] }).lsInfo(folder));
    return listing?.directories.length === 0;
  }
}
