import { Lazy } from '../../system/lazy.ts';
import { roughDuration } from '../../text/time.ts';
import type { Dialect, Feature, FindPlaylistFolders, PlaylistAccess } from '../backend.ts';
import type { Endpoint } from './endpoint.ts';
import { mpdLibrary } from './library.ts';
import { listFiles } from './playlists/reading.ts';
import { MPD_QUEUE } from './queue.ts';
import { mpdSearch } from './search.ts';

const SINCE: Partial<Record<Feature, [version: string, problem: string]>> = {
  'consume once': ['0.24', 'Consume once needs MPD 0.24 or later'],
  partitions: ['0.22', 'Partitions need MPD 0.22 or later'],
};

export function mpdDialect(endpoint: Endpoint, findPlaylistFolders: FindPlaylistFolders): Dialect {
  const { client } = endpoint;
  return {
    lacks(feature): string | undefined {
      if (feature === 'ratings' && !client.supports('sticker'))
        return 'Ratings are off: they need a sticker_file in mpd.conf, and admin rights';
      if (feature === 'tag edits' && !client.supports('rescan'))
        return 'Editing tags needs a password that may update the library; try :password';
      const [version, problem] = SINCE[feature] ?? [];
      return version && !client.atLeast(version) ? problem : undefined;
    },
    describe: ({ uptime, playTime }) => [
      ['Protocol', client.version],
      ['Running for', roughDuration(uptime)],
      ['Has played', roughDuration(playTime)],
    ],
    library: mpdLibrary(endpoint),
    search: mpdSearch(endpoint),
    queue: MPD_QUEUE,
    playlists: mpdPlaylists(endpoint, findPlaylistFolders),
  };
}

/** The code that writes is loaded on first use. */
export function mpdPlaylists(server: Endpoint, findFolders: FindPlaylistFolders): PlaylistAccess {
  const writer = new Lazy(
    async () => new (await import('./playlists/writer.ts')).PlaylistWriter(server, findFolders),
  );
  return {
    files: (name) => listFiles(server, name),
    rewrite: async (job) => (await writer.get()).rewrite(job),
    rename: (from, to) => server.mpd.rename(from, to).then(() => to),
    study: async (name, entries) => (await writer.get()).study(name, entries),
  };
}
