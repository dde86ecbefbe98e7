import { Controller } from '../src/commands/input/controller.ts';
import { defaultKeymap } from '../src/commands/input/keymap.ts';
import { COMMANDS } from '../src/commands/table.ts';
import { MpdClient } from '../src/mpd/index.ts';
import { openSession } from '../src/store/open-session.ts';
import { footerNotifier, openUi } from '../src/store/open-ui.ts';
import { until } from '../src/store/session/slice.ts';
import { createPlayerStore } from '../src/store/ui/state.ts';

/** The player without a screen, once it has read the queue. */
export async function openHeadless({ socket, directory }: { socket: string; directory: string }) {
  const store = createPlayerStore({ columns: 120, rows: 40 });
  const session = openSession(new MpdClient({ host: socket }), {
    store,
    notifier: footerNotifier(store),
    stateDirectory: directory,
    cacheDirectory: () => undefined,
    findPlaylistFolders: async () => [],
  });
  const { context, runner } = new Controller(
    openUi(session, store, directory),
    { env: {} },
    COMMANDS,
    defaultKeymap(COMMANDS),
  );
  session.connection.start();
  await until(store, ({ status }) => status !== undefined);
  await session.tasks.settled();
  return { ...context, runner };
}
