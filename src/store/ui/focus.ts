import type { Item, Source } from '../model/items.ts';
import type { SetState } from '../session/slice.ts';
import type { ScreenName } from './layout/screens.ts';
import { SCREEN_TABLE } from './layout/screens.ts';
import type { List } from './list.ts';
import { newList } from './list.ts';

export interface FocusSlice {
  readonly screen: ScreenName;
  /** The pane that takes the keys, unless there is an overlay. */
  readonly focus: string;
  /** Help, song info or a picker, shown in place of the screen. */
  readonly overlay: List | undefined;
  showScreen(screen: ScreenName): void;
  focusPane(name: string): void;
  /** With `items`, it needs no loading. */
  showOverlay(source: Source, items?: readonly Item[]): void;
  closeOverlay(): void;
}

export function createFocusSlice(set: SetState<FocusSlice>): FocusSlice {
  return {
    screen: 'queue',
    focus: SCREEN_TABLE.queue.focus,
    overlay: undefined,
    showScreen: (screen) => set({ screen, focus: SCREEN_TABLE[screen].focus, overlay: undefined }),
    focusPane: (focus) => set({ focus }),
    showOverlay: (source, items) => set({ overlay: newList(source, items) }),
    closeOverlay: () => set({ overlay: undefined }),
  };
}
