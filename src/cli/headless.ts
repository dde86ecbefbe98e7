import { openServerSession } from '../app/server-session.ts';
import type { Context } from '../commands/command.ts';
import { defaultKeymap } from '../commands/input/keymap.ts';
import { COMMANDS } from '../commands/table.ts';
import type { Settings } from '../config/settings.ts';
import { THEME_NAMES } from '../config/theme.ts';
import type { OpenServer } from '../host/open-server.ts';
import { openUi } from '../store/open-ui.ts';
import { DEFAULT_PARTITION, enterPartition } from '../store/partitions/partitions.ts';
import type { Notifier } from '../store/session/notifier.ts';
import { createPlayerStore } from '../store/ui/state.ts';
import { stateDirectory } from '../system/paths.ts';
import { printProblem } from './problem.ts';

function needsPlayer(): never {
  throw new Error('That works only in the player');
}

/** What the player would show in red goes to standard error, and fails the command. */
export const SHELL_NOTIFIER: Notifier = {
  say: () => undefined,
  offerUndo: () => undefined,
  complain(problem): void {
    printProblem(problem);
    process.exitCode = 1;
  },
};

/** What a command gets in the shell: a session that has not connected, and no terminal. */
export function headlessContext(
  server: OpenServer,
  env: NodeJS.ProcessEnv,
  settings: Settings,
  partition = DEFAULT_PARTITION,
): Context {
  const store = createPlayerStore({ columns: 80, rows: 24 });
  const session = openServerSession(server, env, () => settings, {
    store,
    notifier: SHELL_NOTIFIER,
    isBrief: true,
  });
  session.partitions.startIn(partition);
  return {
    ...openUi(session, store, stateDirectory(env)),
    host: {
      env,
      quit: needsPlayer,
      suspend: needsPlayer,
      redraw: needsPlayer,
      copy: needsPlayer,
      switchServer: needsPlayer,
      serverNames: () => Object.keys(settings.servers),
      themeNames: () => THEME_NAMES,
      currentTheme: () => settings.themeChoice.name,
      switchTheme: needsPlayer,
      handOver: (task) => task(),
    },
    table: COMMANDS,
    keymap: defaultKeymap([]),
    lastEdit: undefined,
    execute: needsPlayer,
  };
}

export async function connectHeadless({ connection, backend, partitions }: Context): Promise<void> {
  await connection.connectOnce();
  await enterPartition(backend, partitions.current);
}
