import type { Context } from '../commands/command.ts';
import { defaultKeymap } from '../commands/keymap.ts';
import { COMMANDS } from '../commands/table.ts';
import { stateDirectory } from '../server/xdg.ts';
import { Session } from '../store/session.ts';
import type { Server } from './open-server.ts';

function needsPlayer(): never {
  throw new Error('That works only in the player');
}

/** What a command gets in the shell: a session that has not started, and no screen. */
export function headlessContext(
  { client, name }: Server,
  env: NodeJS.ProcessEnv,
  serverNames: readonly string[] = [],
): Context {
  const size = { columns: 80, rows: 24 };
  return {
    session: new Session(client, { size, stateDirectory: stateDirectory(env), serverName: name }),
    host: {
      env,
      quit: needsPlayer,
      suspend: needsPlayer,
      redraw: needsPlayer,
      copy: needsPlayer,
      switchServer: needsPlayer,
      serverNames: () => serverNames,
      handOver: (task) => task(),
    },
    table: COMMANDS,
    keymap: defaultKeymap([]),
    lastEdit: undefined,
    execute: needsPlayer,
  };
}
