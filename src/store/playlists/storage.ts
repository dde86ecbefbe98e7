import { AckCode, type MpdClient, type MpdCommands } from '../../mpd/index.ts';
import { sortedNaturally } from '../../text/natural.ts';
import { isAck } from '../messages.ts';
import { isMopidy } from '../mopidy.ts';
import type { Entry } from '../queue/entry.ts';
import type { Server } from '../sources/lookup.ts';
import { listFiles } from './listing.ts';
import { PlaylistFolder } from './playlist-folder.ts';
import type { Rewrite } from './rewrite.ts';
import { MopidyPlaylists } from './through-mopidy.ts';
import { rewriteThroughMpd } from './through-mpd.ts';

export const PLAYLISTS_OFF = 'Playlists are off: MPD has no playlist_directory';

/** Folders on this machine that may be the server's playlist folder, the likeliest first. */
export type FindPlaylistFolders = () => Promise<readonly string[]>;

/** Where the stored playlists are kept, and the best way there is to change them. */
export class PlaylistStorage {
  readonly server: Server;
  readonly #findFolders: FindPlaylistFolders;
  readonly #folders = new Map<string, PlaylistFolder>();
  readonly #mopidy: MopidyPlaylists;
  #spares = 0;

  constructor(client: MpdClient, mpd: MpdCommands, findFolders: FindPlaylistFolders) {
    this.server = { client, mpd };
    this.#findFolders = findFolders;
    this.#mopidy = new MopidyPlaylists(mpd);
  }

  async names(): Promise<string[]> {
    const { client, mpd } = this.server;
    if (!client.supports('listplaylists')) throw new Error(PLAYLISTS_OFF);
    return sortedNaturally(
      (await mpd.listPlaylists()).map(({ name }) => name),
      (name) => name,
    );
  }

  /** Undefined if there is no such playlist. */
  async files(name: string): Promise<string[] | undefined> {
    // Asked by name, MPD would also open a playlist file in the library, or a URL.
    if (!(await this.names()).includes(name)) return undefined;
    return listFiles(this.server, name).catch(async (error) => {
      const isGone = isAck(error, AckCode.NotFound) && !(await this.names()).includes(name);
      if (isGone) return undefined;
      throw isAck(error, AckCode.NotFound) ? new Error(`MPD cannot read the playlist "${name}"`) : error;
    });
  }

  spareName(version: 'new' | 'old'): string {
    return `tacet-${version}-${Date.now().toString(36)}-${process.pid}-${++this.#spares}`;
  }

  async rewrite(job: Rewrite): Promise<void> {
    const { client } = this.server;
    // Being able to reach the files does not widen what the password allows.
    if (!client.supports('save'))
      throw new Error('This password does not allow changing playlists; try :password');
    if (isMopidy(client)) return this.#mopidy.rewrite(job);
    if (!(await (await this.#folder())?.rewrite(job))) await rewriteThroughMpd(this.server, job);
  }

  async study(name: string, entries: readonly Entry[]): Promise<void> {
    if (!isMopidy(this.server.client)) await (await this.#folder())?.study(name, entries);
  }

  /** Gives the name under which it is listed afterwards. */
  async rename(from: string, to: string): Promise<string> {
    const { client, mpd } = this.server;
    if (isMopidy(client)) return this.#mopidy.make(to, (as) => mpd.rename(from, as));
    await mpd.rename(from, to);
    return to;
  }

  async remove(name: string): Promise<void> {
    await this.server.mpd.rm(name).catch((error) => isAck(error, AckCode.NotFound) || Promise.reject(error));
  }

  async #folder(): Promise<PlaylistFolder | undefined> {
    const paths = await this.#findFolders();
    const names = paths.length > 0 ? await this.names() : [];
    for (const path of paths) {
      const folder = this.#folders.get(path) ?? new PlaylistFolder(this.server, path);
      this.#folders.set(path, folder);
      if (await folder.holds(names)) return folder;
    }
    return undefined;
  }
}
