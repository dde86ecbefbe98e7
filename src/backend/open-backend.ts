import { KEPT_TAGS } from '../model/track.ts';
import type { MpdClient } from '../mpd/index.ts';
import type {
  Backend,
  Dialect,
  FindPlaylistFolders,
  LibraryAccess,
  PlaylistAccess,
  QueueAccess,
  SearchAccess,
} from './backend.ts';
import { unlessRefused } from './errors.ts';
import { mopidyDialect } from './mopidy/dialect.ts';
import { mpdDialect } from './mpd/dialect.ts';
import { absentFolder, localFolder, type MusicFolder } from './music-folder.ts';

export interface LocalFolders {
  readonly findPlaylistFolders: FindPlaylistFolders;
  musicFolder?(): string | undefined;
  /** The client's socket is the near end of an SSH tunnel, so MPD's paths are those of another machine. */
  readonly isTunnelled?: boolean;
}

export function openBackend(client: MpdClient, folders: LocalFolders): Backend {
  const { findPlaylistFolders, musicFolder, isTunnelled } = folders;
  const sharesPaths = (): boolean => !isTunnelled && /^[/@]/.test(client.address);
  const mpd = client.with({ wait: false, tags: KEPT_TAGS });
  const dialects = { mpd: mpdDialect({ client, mpd }, findPlaylistFolders), mopidy: mopidyDialect(mpd) };
  const dialect = (): Dialect => (isMopidy(client) ? dialects.mopidy : dialects.mpd);
  return {
    client,
    mpd,
    sharesPaths,
    async musicFolder(): Promise<MusicFolder> {
      const canAsk = sharesPaths() && client.supports('config');
      const path =
        musicFolder?.() ?? (canAsk ? (await unlessRefused(mpd.config()))?.musicDirectory : undefined);
      if (path) return localFolder(path);
      return absentFolder(
        isTunnelled ? 'mount it here and set music_directory' : 'set music_directory, or use --local',
      );
    },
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

const OLDEST_MPD = '0.21';

type Greeted = Pick<MpdClient, 'atLeast' | 'supports' | 'version'>;

/** Mopidy greets as MPD 0.19, but lacks a command that the real one has. */
export function isMopidy(client: Greeted): boolean {
  return client.atLeast('0.19') && !client.atLeast('0.20') && !client.supports('readcomments');
}

/** Why the server that has answered cannot be used, if it cannot. */
export function whyTooOld(client: Greeted): string | undefined {
  if (client.atLeast(OLDEST_MPD) || isMopidy(client)) return undefined;
  return `MPD ${client.version} is too old: tacet needs ${OLDEST_MPD} or later`;
}
