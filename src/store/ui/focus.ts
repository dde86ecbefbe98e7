import type { Item, Source } from '../../model/items.ts';
import type { Plan } from '../../model/layout/plan.ts';
import { type Arranged, mainPane, type Plans, screenNames } from '../../model/layout/screens.ts';
import type { SetState } from '../session/slice.ts';
import type { List } from './list.ts';
import { newList } from './list.ts';

export interface FocusSlice extends Arranged {
  /** The pane that takes the keys, unless there is an overlay. */
  readonly focus: string;
  /** Help, song info or a picker, shown in place of the screen. */
  readonly overlay: List | undefined;
  showScreen(screen: string): void;
  focusPane(name: string): void;
  setPlans(plans: Plans): void;
  setPanel(isOpen: boolean): void;
  setSplit(split: Plan | undefined): void;
  /** With `items`, it needs no loading. */
  showOverlay(source: Source, items?: readonly Item[]): void;
  closeOverlay(): void;
}

export function createFocusSlice(set: SetState<FocusSlice>, get: () => FocusSlice): FocusSlice {
  return {
    screen: 'queue',
    focus: 'queue',
    plans: new Map(),
    panels: {},
    split: undefined,
    overlay: undefined,
    showScreen: (screen) => set({ screen, focus: mainPane({ ...get(), screen }), overlay: undefined }),
    focusPane: (focus) => set({ focus }),
    setPlans(plans): void {
      const screen = screenNames({ plans }).includes(get().screen) ? get().screen : 'queue';
      set({ plans, panels: {}, screen, focus: mainPane({ plans, screen }) });
    },
    setPanel: (isOpen) => set({ panels: { ...get().panels, [get().screen]: isOpen } }),
    setSplit: (split) => set({ split }),
    showOverlay: (source, items) => set({ overlay: newList(source, items) }),
    closeOverlay: () => set({ overlay: undefined }),
  };
}
