import { type List, withCursor } from '../../store/ui/list.ts';
import type { Store } from '../../store/ui/state.ts';

/** What is under the mouse. */
export type Target =
  | { readonly type: 'tab'; readonly screen: string }
  | { readonly type: 'row'; readonly pane: string; readonly column: number; readonly line: number }
  | { readonly type: 'progress'; readonly fraction: number }
  /** `at`: the second at which the line there is sung. */
  | { readonly type: 'lyrics'; readonly at?: number | undefined }
  | { readonly type: 'song' | 'volume' };

const DOUBLE_CLICK_MS = 400;
const ROWS_PER_NOTCH = 3;
/** MPD rounds a position, which could leave it in the line before. */
const INTO_LINE_SECONDS = 0.01;

/** What clicks and the wheel do. */
export class Pointer {
  readonly #store: Store;
  readonly #submit: (line: string) => void;
  #lastClick = { x: -1, y: -1, at: 0 };

  constructor(store: Store, submit: (line: string) => void) {
    this.#store = store;
    this.#submit = submit;
  }

  click(target: Target, x: number, y: number): void {
    const at = performance.now();
    const last = this.#lastClick;
    const double = Math.abs(last.x - x) <= 1 && last.y === y && at - last.at < DOUBLE_CLICK_MS;
    this.#lastClick = { x, y, at: double ? 0 : at };
    if (!this.#leavePrompt()) return;
    if (target.type === 'tab') this.#submit(`screen ${target.screen}`);
    else if (target.type === 'progress') this.#submit(`seek ${(100 * target.fraction).toFixed(2)}%`);
    else if (target.type === 'song') this.#submit('toggle');
    // The first click has scrolled the lyrics, so the second would find another line.
    else if (target.type === 'lyrics' && !double) this.#sing(target.at);
    // The first click may have shifted the columns, so the second opens what that one chose.
    else if (target.type === 'row' && double) this.#submit('open');
    else if (target.type === 'row' && !this.#point(target)) this.#lastClick.at = 0;
  }

  wheel(target: Target, direction: 1 | -1): void {
    if (target.type === 'volume') this.#submit(`volume ${direction > 0 ? '-2' : '+2'}`);
    else if (target.type === 'progress') this.#submit(`seek ${direction > 0 ? '-5' : '+5'}`);
    else if (target.type === 'lyrics') this.#submit(`scroll-lyrics ${direction > 0 ? 'down' : 'up'}`);
    else if (target.type === 'row') {
      const rows = direction * ROWS_PER_NOTCH;
      const scroll = (list: List): List => ({
        ...withCursor(list, list.cursor + rows),
        top: Math.max(0, list.top + rows),
      });
      const { overlay, browsers, updateActive, updateColumn } = this.#store.getState();
      if (overlay) updateActive(scroll);
      else updateColumn(target.pane, browsers[target.pane]?.depth ?? 0, scroll);
    }
  }

  /** A filter or a query has had its effect already; any other question still needs its answer. */
  #leavePrompt(): boolean {
    const store = this.#store;
    if (store.getState().prompt?.question.onChange) store.getState().closePrompt();
    return !store.getState().prompt;
  }

  #sing(at: number | undefined): void {
    this.#store.getState().focusPane('lyrics');
    if (at === undefined) return;
    this.#submit(`seek ${(at + INTO_LINE_SECONDS).toFixed(3)}`);
    this.#submit('scroll-lyrics follow');
  }

  #point({ pane, column, line }: Extract<Target, { type: 'row' }>): boolean {
    const { overlay, browsers, focusPane, setBrowser, updateActive } = this.#store.getState();
    const browser = browsers[pane];
    const list = overlay ?? browser?.columns[column];
    if (!overlay) focusPane(pane);
    if (!list?.shown[list.top + line]) return false;
    if (browser && !overlay) setBrowser(pane, { ...browser, depth: column });
    updateActive((active) => withCursor(active, active.top + line));
    return true;
  }
}
