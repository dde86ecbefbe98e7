import { existsSync } from 'node:fs';
import { connect } from 'node:net';

const NO_DEMO_FLAGS = /^(--(host|port|demo|local|ssh|config|help|version)(=|$)|-[a-zA-Z])/;
const CONNECT_TIMEOUT_MS = 1000;

/**
 * Whether `npm start` should open the demo: only when nothing names a server and none is there.
 * `addresses` are options for `net.connect`.
 */
export async function wantsDemo({ args, env, configFile, addresses }) {
  const isSubcommand = args.length > 0 && !args[0].startsWith('-');
  if (isSubcommand || args.some((arg) => NO_DEMO_FLAGS.test(arg))) return false;
  if (env.MPD_HOST || env.MPD_PORT || existsSync(configFile)) return false;
  return !(await Promise.all(addresses.map(answers))).includes(true);
}

function answers(address) {
  return new Promise((resolve) => {
    const socket = connect(address);
    const finish = (answered) => {
      socket.destroy();
      resolve(answered);
    };
    socket.setTimeout(CONNECT_TIMEOUT_MS, () => finish(false));
    socket.on('connect', () => finish(true)).on('error', () => finish(false));
  });
}
