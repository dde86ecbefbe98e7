import { stateDirectory } from '../server/xdg.ts';
import type { Size } from '../store/layout.ts';
import { Session } from '../store/session.ts';
import type { Server } from './open-server.ts';

/** A session that has not started. `setting` gives `playlist_directory`, which may change while it lasts. */
export function createSession(
  { client, name, tunnel, playlistDirectory }: Server,
  env: NodeJS.ProcessEnv,
  size: Size,
  setting: () => string | undefined,
): Session {
  let local: string[] = [];
  const findPlaylistFolders = async (): Promise<string[]> => {
    if (playlistDirectory) return [playlistDirectory];
    if (!tunnel && local.length === 0)
      local = await (await import('../server/playlist-folder.ts')).localPlaylistFolders(client, env);
    return [setting() ?? [], local].flat();
  };
  return new Session(client, {
    size,
    stateDirectory: stateDirectory(env),
    serverName: name,
    findPlaylistFolders,
  });
}
