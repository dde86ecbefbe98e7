import { mainPane } from '../model/layout/screens.ts';
import { LineHistory } from './history/line-history.ts';
import { folderSource } from './library/files.ts';
import type { Session } from './open-session.ts';
import type { Notifier } from './session/notifier.ts';
import { stickersIn } from './stickers/values.ts';
import { rectOf, screenPanes } from './ui/layout/body.ts';
import { withNewStickers } from './ui/list.ts';
import { Loader } from './ui/loader.ts';
import type { Actions, Store } from './ui/state.ts';
import { LibraryView } from './ui/views/library.ts';
import { askPassword } from './ui/views/password.ts';
import { showPlaylists } from './ui/views/playlists.ts';
import { showQueue } from './ui/views/queue.ts';
import { SearchView } from './ui/views/search.ts';

/** A session with lists, focus and messages on top. It needs no terminal: the shell's commands act on it too. */
export interface Ui extends Session {
  readonly store: Store;
  readonly actions: Actions;
  readonly libraryView: LibraryView;
  readonly searchView: SearchView;
  readonly lineHistory: LineHistory;
}

/** The footer as the place where a session says things. */
export function footerNotifier(store: Store): Notifier {
  const { say, complain } = store.getState();
  return { say, complain, offerUndo: (text) => say(text, true) };
}

/** `store` is the one that the session was given. */
export function openUi(session: Session, store: Store, stateDirectory: string): Ui {
  const { connection, queue, search, tasks, changes } = session;
  const actions = store.getState();
  showQueue(store, queue);
  showPlaylists(store, session);
  actions.setRoot('files', folderSource(session, ''));
  const libraryView = new LibraryView(store, session);
  const searchView = new SearchView(store, search);
  followLayout(store);
  new Loader(store, tasks, changes);
  store.subscribe((state, previous) => {
    if (state.connection !== previous.connection && state.connection.phase === 'locked')
      askPassword(store, connection);
    if (state.status?.songId !== previous.status?.songId) actions.dismissReadMessage();
    if (state.ratings !== previous.ratings || state.counts !== previous.counts)
      actions.updateEveryList((list) => withNewStickers(list, stickersIn(state)));
    // What an overlay shows belongs to the partition that has been left.
    if (previous.status && !state.status) actions.closeOverlay();
  });
  return {
    ...session,
    store,
    actions,
    libraryView,
    searchView,
    lineHistory: new LineHistory(stateDirectory),
  };
}

/** When panes come, go or change their size, cursors stay in view and the focus on a pane that is there. */
export function followLayout(store: Store): void {
  let placed = screenPanes(store.getState());
  store.subscribe(() => {
    const state = store.getState();
    if (placed === screenPanes(state)) return;
    placed = screenPanes(state);
    const main = mainPane(state);
    if (state.focus !== main && !rectOf(state, state.focus)) state.focusPane(main);
    state.updateEveryList((list) => list);
  });
}
