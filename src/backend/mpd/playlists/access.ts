import type { FindPlaylistFolders, PlaylistAccess } from '../../backend.ts';
import type { Endpoint } from '../endpoint.ts';
import { listFiles } from './reading.ts';
import type { PlaylistWriter } from './writer.ts';

/** The code that writes is loaded on first use. */
export function mpdPlaylists(server: Endpoint, findFolders: FindPlaylistFolders): PlaylistAccess {
  let loading: Promise<PlaylistWriter> | undefined;
  const writer = (): Promise<PlaylistWriter> =>
    (loading ??= import('./writer.ts').then((module) => new module.PlaylistWriter(server, findFolders)));
  return {
    files: (name) => listFiles(server, name),
    rewrite: async (job) => (await writer()).rewrite(job),
    rename: (from, to) => server.mpd.rename(from, to).then(() => to),
    study: async (name, entries) => (await writer()).study(name, entries),
  };
}
