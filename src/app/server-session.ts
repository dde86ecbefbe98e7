import type { Settings } from '../config/settings.ts';
import type { OpenServer } from '../host/open-server.ts';
import { journalNamer, playlistFolderFinder } from '../host/open-server.ts';
import { openSession, type Session, type SessionOptions } from '../store/open-session.ts';
import type { ConnectionKeeper } from '../store/session/connection.ts';
import { cacheDirectory, stateDirectory } from '../system/paths.ts';

type Own = Pick<SessionOptions, 'store' | 'notifier' | 'writeListener' | 'isBrief' | 'role'>;

/** The session of a player, a daemon or a shell command. `settings` gives those in force. */
export function openServerSession(
  server: OpenServer,
  env: NodeJS.ProcessEnv,
  settings: () => Settings,
  own: Own,
): Session {
  return openSession(server.client, {
    ...own,
    stateDirectory: stateDirectory(env),
    serverName: server.name,
    isTunnelled: server.tunnel !== undefined,
    journalName: journalNamer(server),
    cacheDirectory: () => (settings().cache ? cacheDirectory(env) : undefined),
    login: server.login,
    findPlaylistFolders: playlistFolderFinder(server, env, () => settings().playlistDirectory),
    musicFolder: () => settings().musicDirectory ?? server.musicDirectory,
    encoding: () => settings().textEncoding,
    smartQueries: () => settings().smart,
  });
}

/** Lets an SSH tunnel, if there is one, say why MPD is out of reach. Gives the function that ends that. */
export function followTunnel(connection: ConnectionKeeper, { tunnel, name }: OpenServer): () => void {
  if (!tunnel || name === undefined) return () => undefined;
  connection.route = {
    name,
    problem: () => tunnel.problem ?? `No answer from MPD on ${name}`,
    retry: () => tunnel.retry(),
  };
  tunnel.onChange = () => (tunnel.problem ? connection.routeFailed() : connection.connectNow());
  return () => {
    tunnel.onChange = undefined;
  };
}
