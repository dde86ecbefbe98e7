import type { MpdClient } from '../../mpd/index.ts';
import { KEPT_TAGS } from '../model/track.ts';
import type {
  Backend,
  Dialect,
  FindPlaylistFolders,
  LibraryAccess,
  PlaylistAccess,
  QueueAccess,
  SearchAccess,
} from './backend.ts';
import { mopidyDialect } from './mopidy/dialect.ts';
import { mpdDialect } from './mpd/dialect.ts';

export function openBackend(client: MpdClient, findPlaylistFolders: FindPlaylistFolders): Backend {
  const mpd = client.with({ wait: false, tags: KEPT_TAGS });
  const dialects = { mpd: mpdDialect({ client, mpd }, findPlaylistFolders), mopidy: mopidyDialect(mpd) };
  // Mopidy greets as 0.19, which MPD itself left behind in 2017.
  const dialect = (): Dialect =>
    client.atLeast('0.19') && !client.atLeast('0.20') ? dialects.mopidy : dialects.mpd;
  return {
    client,
    mpd,
    lacks: (feature) => dialect().lacks(feature),
    describe: (stats) => dialect().describe(stats),
    get library(): LibraryAccess {
      return dialect().library;
    },
    get search(): SearchAccess {
      // Filters came with MPD 0.21.
      return client.atLeast('0.21') ? dialects.mpd.search : dialects.mopidy.search;
    },
    get queue(): QueueAccess {
      return dialect().queue;
    },
    get playlists(): PlaylistAccess {
      return dialect().playlists;
    },
  };
}
