import type { OpenServer } from '../host/open-server.ts';
import type { ConnectionKeeper } from '../store/session/connection.ts';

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
