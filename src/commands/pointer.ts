import { withCursor } from '../store/list.ts';
import { setPane, updateActive } from '../store/panes.ts';
import type { ScreenName } from '../store/state.ts';
import type { Context } from './command.ts';

/** What is under the mouse. */
export type Target =
  | { readonly type: 'tab'; readonly screen: ScreenName }
  | { readonly type: 'row'; readonly column: number; readonly line: number }
  | { readonly type: 'progress'; readonly fraction: number }
  | { readonly type: 'song' | 'volume' | 'lyrics' };

const DOUBLE_CLICK_MS = 400;
const ROWS_PER_NOTCH = 3;

/** What clicks and the wheel do. */
export class Pointer {
  readonly #context: Pick<Context, 'session' | 'execute'>;
  #lastClick = { x: -1, y: -1, at: 0 };

  constructor(context: Pick<Context, 'session' | 'execute'>) {
    this.#context = context;
  }

  click(target: Target, x: number, y: number): void {
    const { execute } = this.#context;
    const at = performance.now();
    const last = this.#lastClick;
    const double = Math.abs(last.x - x) <= 1 && last.y === y && at - last.at < DOUBLE_CLICK_MS;
    this.#lastClick = { x, y, at: double ? 0 : at };
    if (!this.#leavePrompt()) return;
    if (target.type === 'tab') execute(`screen ${target.screen}`);
    else if (target.type === 'progress') execute(`seek ${(100 * target.fraction).toFixed(2)}%`);
    else if (target.type === 'song') execute('toggle');
    // The first click may have shifted the columns, so the second opens what that one chose.
    else if (target.type === 'row' && double) execute('open');
    else if (target.type === 'row' && !this.#point(target.column, target.line)) this.#lastClick.at = 0;
  }

  wheel(target: Target, direction: 1 | -1): void {
    const { session, execute } = this.#context;
    if (target.type === 'volume') execute(`volume ${direction > 0 ? '-2' : '+2'}`);
    else if (target.type === 'progress') execute(`seek ${direction > 0 ? '-5' : '+5'}`);
    else if (target.type === 'lyrics') execute(`scroll-lyrics ${direction > 0 ? 'down' : 'up'}`);
    else if (target.type === 'row') {
      const rows = direction * ROWS_PER_NOTCH;
      updateActive(session.store, (list) => ({
        ...withCursor(list, list.cursor + rows),
        top: Math.max(0, list.top + rows),
      }));
    }
  }

  /** A filter or a query has had its effect already; any other question still needs its answer. */
  #leavePrompt(): boolean {
    const { store } = this.#context.session;
    if (store.getState().prompt?.question.onChange) store.setState({ prompt: undefined });
    return !store.getState().prompt;
  }

  #point(column: number, line: number): boolean {
    const { store } = this.#context.session;
    const { overlay, panes, screen } = store.getState();
    const pane = panes[screen];
    const list = overlay ?? pane?.columns[column];
    if (!list?.shown[list.top + line]) return false;
    if (pane && !overlay) setPane(store, screen, { ...pane, depth: column });
    updateActive(store, (active) => withCursor(active, active.top + line));
    return true;
  }
}
