import { Brush } from './brush.ts';
import { parseRow, type Row, repaintRow } from './row.ts';
import { applyScroll, findScroll } from './scroll.ts';

export interface Size {
  readonly columns: number;
  readonly rows: number;
}

/** Remembers what a terminal shows, and works out the bytes that make it show the next frame. */
export class Screen {
  readonly #size: Size;
  readonly #blank: Row;
  readonly #brush = new Brush();
  #rows: Row[];

  /** The terminal must have autowrap off. Its contents are unknown, so the first update clears it. */
  constructor(size: Size) {
    this.#size = size;
    this.#blank = parseRow('', size.columns);
    this.#rows = new Array<Row>(size.rows).fill(this.#blank);
    this.#brush.clearScreen();
  }

  /** Takes lines of styled text, each starting with a plain pen. What lies outside the screen is dropped. */
  update(frame: string): string {
    const after = this.#parse(frame);
    let before = this.#rows;
    const scroll = findScroll(before, after, this.#blank);
    if (scroll) {
      this.#brush.scroll(scroll.top, scroll.bottom, scroll.shift);
      before = applyScroll(before, scroll, this.#blank);
    }
    after.forEach((row, y) => {
      if (row !== before[y]) repaintRow(this.#brush, y, before[y] as Row, row);
    });
    this.#rows = after;
    return this.#brush.take();
  }

  #parse(frame: string): Row[] {
    const lines = frame.split('\n', this.#size.rows);
    return this.#rows.map((shown, y) => {
      const line = lines[y] ?? '';
      if (line === shown.source) return shown;
      return this.#rows.find((row) => row.source === line) ?? parseRow(line, this.#size.columns);
    });
  }
}
