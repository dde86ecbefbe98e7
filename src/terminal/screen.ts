import type { PlacedGraphic } from './pictures/format.ts';
import { Mask } from './pictures/mask.ts';
import { parseRow, type Row, repaintRow } from './row.ts';
import { applyScroll, findScroll } from './scroll.ts';
import { UpdateBuilder } from './update-builder.ts';

export interface Size {
  readonly columns: number;
  readonly rows: number;
}

/** Remembers what a terminal shows, and works out the bytes that make it show the next frame. */
export class Screen {
  readonly #size: Size;
  readonly #blank: Row;
  readonly #builder = new UpdateBuilder();
  #rows: Row[];
  /** The rows of the latest frame, before any graphic was laid over them. */
  #text: Row[];
  #mask: Mask | undefined;

  /** The terminal must have autowrap off. Its contents are unknown, so the first update clears it. */
  constructor(size: Size) {
    this.#size = size;
    this.#blank = parseRow('', size.columns);
    this.#rows = new Array<Row>(size.rows).fill(this.#blank);
    this.#text = this.#rows;
    this.#builder.clearScreen();
  }

  /** Takes lines of styled text, each starting with a plain style. What lies outside the screen is dropped. */
  update(frame: string, placed?: PlacedGraphic): string {
    const old = this.#mask;
    const mask = placed === old?.placed ? old : placed && new Mask(placed);
    this.#mask = mask;
    if (old && old !== mask) this.#builder.send(old.placed.graphic.erase);
    this.#text = this.#parse(frame);
    const after = mask ? this.#text.map((row, y) => (mask.touches(y, y) ? mask.over(row) : row)) : this.#text;
    let before = this.#rows;
    const scroll = findScroll(before, after, this.#blank);
    // A graphic would move with its rows, or be torn.
    if (scroll && ![old, mask].some((each) => each?.touches(scroll.top, scroll.bottom))) {
      this.#builder.scroll(scroll.top, scroll.bottom, scroll.shift);
      before = applyScroll(before, scroll, this.#blank);
    }
    after.forEach((row, y) => {
      if (row !== before[y]) repaintRow(this.#builder, y, before[y] as Row, row);
    });
    this.#rows = after;
    if (placed && mask !== old) {
      this.#builder.moveTo(placed.x, placed.y);
      this.#builder.send(placed.graphic.draw);
    }
    return this.#builder.take();
  }

  #parse(frame: string): Row[] {
    const lines = frame.split('\n', this.#size.rows);
    return this.#text.map((shown, y) => {
      const line = lines[y] ?? '';
      if (line === shown.source) return shown;
      return this.#text.find((row) => row.source === line) ?? parseRow(line, this.#size.columns);
    });
  }
}
