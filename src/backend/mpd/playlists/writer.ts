import type { Entry } from '../../../model/entry.ts';
import type { FindPlaylistFolders } from '../../backend.ts';
import type { Rewrite } from '../../rewrite.ts';
import type { Endpoint } from '../endpoint.ts';
import { PlaylistFolder } from './playlist-folder.ts';
import { rewriteThroughMpd } from './through-mpd.ts';

/** Changes a playlist in its file where that can be reached, and otherwise through MPD. */
export class PlaylistWriter {
  readonly #server: Endpoint;
  readonly #findFolders: FindPlaylistFolders;
  readonly #folders = new Map<string, PlaylistFolder>();

  constructor(server: Endpoint, findFolders: FindPlaylistFolders) {
    this.#server = server;
    this.#findFolders = findFolders;
  }

  async rewrite(job: Rewrite): Promise<void> {
    if (!(await (await this.#folder())?.rewrite(job))) await rewriteThroughMpd(this.#server, job);
  }

  async study(name: string, entries: readonly Entry[]): Promise<void> {
    await (await this.#folder())?.study(name, entries);
  }

  async #folder(): Promise<PlaylistFolder | undefined> {
    const paths = await this.#findFolders();
    const names = paths.length > 0 ? (await this.#server.mpd.listPlaylists()).map(({ name }) => name) : [];
    for (const path of paths) {
      const folder = this.#folders.get(path) ?? new PlaylistFolder(this.#server, path);
      this.#folders.set(path, folder);
      if (await folder.holds(names)) return folder;
    }
    return undefined;
  }
}
