import { isAbsolute, join } from 'node:path';
import { unescape as percentDecoded } from 'node:querystring';

/** The session bus's Unix socket, as `net.connect` takes it. Nothing may be listening there. */
export function busSocket({
  DBUS_SESSION_BUS_ADDRESS: addresses,
  XDG_RUNTIME_DIR: runtime,
}: NodeJS.ProcessEnv): string | undefined {
  if (!addresses) return runtime && isAbsolute(runtime) ? join(runtime, 'bus') : undefined;
  const [, kind, name] = /(?:^|;)unix:(?:[^;]*,)?(path|abstract)=([^,;]+)/.exec(addresses) ?? [];
  return name && (kind === 'abstract' ? '\0' : '') + percentDecoded(name);
}
