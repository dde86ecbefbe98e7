// Runs before each test file. Some tests type every command, and some commands ask a web service.
import http from 'node:http';
import https from 'node:https';
import { syncBuiltinESMExports } from 'node:module';

const GUARDED = Symbol.for('tacet.only-loopback');

for (const protocol of [http, https]) {
  const { request } = protocol;
  if (GUARDED in request) continue;
  const guarded = (target: unknown, ...others: unknown[]) => {
    if (target instanceof URL && !['127.0.0.1', '[::1]', 'localhost'].includes(target.hostname))
      throw new Error('tests stay on loopback');
    return Reflect.apply(request, protocol, [target, ...others]);
  };
  protocol.request = Object.assign(guarded, { [GUARDED]: true });
}
syncBuiltinESMExports();
