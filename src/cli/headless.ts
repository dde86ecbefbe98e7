import type { Context } from '../commands/command.ts';
import { defaultKeymap } from '../commands/keymap.ts';
import { COMMANDS } from '../commands/table.ts';
import type { Settings } from '../config/settings.ts';
import type { Server } from './open-server.ts';
import { createSession } from './open-session.ts';

function needsPlayer(): never {
  throw new Error('That works only in the player');
}

/** What a command gets in the shell: a session that has not started, and no screen. */
export function headlessContext(server: Server, env: NodeJS.ProcessEnv, settings: Settings): Context {
  const size = { columns: 80, rows: 24 };
  return {
    session: createSession(server, env, size, () => settings.playlistDirectory),
    host: {
      env,
      quit: needsPlayer,
      suspend: needsPlayer,
      redraw: needsPlayer,
      copy: needsPlayer,
      switchServer: needsPlayer,
      serverNames: () => Object.keys(settings.servers),
      handOver: (task) => task(),
    },
    table: COMMANDS,
    keymap: defaultKeymap([]),
    lastEdit: undefined,
    execute: needsPlayer,
  };
}
