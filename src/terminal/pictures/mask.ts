import { type CellStyle, PLAIN } from '../cell-style.ts';
import { sliceCells } from '../cells.ts';
import type { Row } from '../row.ts';
import type { PlacedGraphic } from './format.ts';

/** Attribute bits from here up stand for no SGR code. */
const UNUSED_BITS = 10;
let masksMade = 0;

/**
 * Fills the cells under a graphic with spaces in a unique style. The frame differ then sees no change there
 * while the graphic stays. When it goes, the differ writes over those cells, which wipes it.
 */
export class Mask {
  readonly placed: PlacedGraphic;
  readonly #style: CellStyle = {
    ...PLAIN,
    attributes: ((masksMade++ % 1000) + 1) << UNUSED_BITS,
    next: new Map(),
  };
  readonly #masked = new WeakMap<Row, Row>();

  constructor(placed: PlacedGraphic) {
    this.placed = placed;
  }

  touches(top: number, bottom: number): boolean {
    return top < this.placed.y + this.placed.rows && bottom >= this.placed.y;
  }

  over(row: Row): Row {
    const known = this.#masked.get(row);
    if (known) return known;
    const { x, columns } = this.placed;
    const [left, right] = [sliceCells(row, 0, x), sliceCells(row, x + columns, row.characters.length)];
    const masked: Row = {
      characters: [...left.characters, ...' '.repeat(columns), ...right.characters],
      styles: [...left.styles, ...new Array<CellStyle>(columns).fill(this.#style), ...right.styles],
      source: `${row.source}\n${this.#style.attributes}`,
      end: Math.max(row.end, x + columns),
      disputed: row.disputed,
      covered: this.placed,
    };
    this.#masked.set(row, masked);
    return masked;
  }
}
