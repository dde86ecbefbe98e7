import type { Backend } from '../../backend/backend.ts';
import { isAck } from '../../backend/errors.ts';
import type { Rewrite } from '../../backend/rewrite.ts';
import { AckCode } from '../../mpd/index.ts';
import { sortedNaturally } from '../../text/natural.ts';

export const PLAYLISTS_OFF = 'Playlists are off: MPD has no playlist_directory';

/** The stored playlists of the server, by name. */
export class PlaylistStorage {
  readonly backend: Backend;
  #spares = 0;

  constructor(backend: Backend) {
    this.backend = backend;
  }

  async names(): Promise<string[]> {
    const { client, mpd } = this.backend;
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
    return this.backend.playlists.files(name).catch(async (error) => {
      const isGone = isAck(error, AckCode.NotFound) && !(await this.names()).includes(name);
      if (isGone) return undefined;
      throw isAck(error, AckCode.NotFound) ? new Error(`MPD cannot read the playlist "${name}"`) : error;
    });
  }

  spareName(version: 'new' | 'old'): string {
    return `tacet-${version}-${Date.now().toString(36)}-${process.pid}-${++this.#spares}`;
  }

  async rewrite(job: Rewrite): Promise<void> {
    const { client } = this.backend;
    // Being able to reach the files does not widen what the password allows.
    if (!client.supports('save'))
      throw new Error('This password does not allow changing playlists; try :password');
    await this.backend.playlists.rewrite(job);
  }

  /** Removes the spare copies that a process has left when it was killed. */
  async removeSparesOf(pid: number): Promise<void> {
    const spare = new RegExp(`^tacet-(new|old)-\\w+-${pid}-\\d+$`);
    for (const name of await this.names()) if (spare.test(name)) await this.remove(name);
  }

  async remove(name: string): Promise<void> {
    await this.backend.mpd.rm(name).catch((error) => isAck(error, AckCode.NotFound) || Promise.reject(error));
  }
}
