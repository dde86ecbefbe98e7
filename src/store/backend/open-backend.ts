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
import { isMopidy } from './server-kind.ts';

export function openBackend(client: MpdClient, findPlaylistFolders: FindPlaylistFolders): Backend {
  const mpd = client.with({ wait: false, tags: KEPT_TAGS });
  const dialects = { mpd: mpdDialect({ client, mpd }, findPlaylistFolders), mopidy: mopidyDialect(mpd) };
  const dialect = (): Dialect => (isMopidy(client) ? dialects.mopidy : dialects.mpd);
  return {
    client,
    mpd,
    lacks: (feature) => dialect().lacks(feature),
    describe: (stats) => dialect().describe(stats),
    get library(): LibraryAccess {
      return dialect().library;
    },
    get search(): SearchAccess {
      return dialect().search;
    },
    get queue(): QueueAccess {
      return dialect().queue;
    },
    get playlists(): PlaylistAccess {
      return dialect().playlists;
    },
  };
}
