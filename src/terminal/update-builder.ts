import { type CellStyle, PLAIN, switchStyle } from './cell-style.ts';

/** A control sequence with one count, left out where it is the default. */
function csi(count: number, final: string): string {
  return `\x1b[${count === 1 ? '' : count}${final}`;
}

function shorter(a: string, b: string): string {
  return b.length < a.length ? b : a;
}

function moveAlongRow(from: number | undefined, to: number): string {
  if (from === to) return '';
  if (to === 0) return '\r';
  const absolute = csi(to + 1, 'G');
  if (from === undefined) return absolute;
  if (to > from) return shorter(absolute, csi(to - from, 'C'));
  return shorter(absolute, from - to < 4 ? '\b'.repeat(from - to) : csi(from - to, 'D'));
}

/** Collects output while tracking the terminal's cursor and style, so that each step takes the fewest bytes. */
export class UpdateBuilder {
  #output = '';
  #style = PLAIN;
  #x: number | undefined;
  #y: number | undefined;

  get style(): CellStyle {
    return this.#style;
  }

  /** The cursor's column, if it is known to be on this row. */
  columnOn(y: number): number | undefined {
    return this.#y === y ? this.#x : undefined;
  }

  #route(x: number, y: number): string {
    const absolute = x === 0 ? csi(y + 1, 'H') : `\x1b[${y + 1};${x + 1}H`;
    if (this.#y === undefined) return absolute;
    const down = y - this.#y;
    const along = moveAlongRow(this.#x, x);
    if (down === 0) return along;
    const best = shorter(absolute, csi(Math.abs(down), down > 0 ? 'B' : 'A') + along);
    // A tty may or may not add a carriage return to a line feed, so send our own.
    return down === 1 ? shorter(best, `\r\n${moveAlongRow(0, x)}`) : best;
  }

  moveTo(x: number, y: number): void {
    if (x === this.#x && y === this.#y) return;
    this.#output += this.#route(x, y);
    this.#x = x;
    this.#y = y;
  }

  forgetColumn(): void {
    this.#x = undefined;
  }

  write(text: string, width: number, style: CellStyle): void {
    if (style !== PLAIN || text !== ' ' || this.#style.marksSpaces) this.#use(style);
    this.#output += text;
    if (this.#x !== undefined) this.#x += width;
  }

  eraseCells(count: number): void {
    this.#erase(csi(count, 'X'));
  }

  eraseRestOfRow(): void {
    this.#erase('\x1b[K');
  }

  /** Assumes nothing about the terminal's state. */
  clearScreen(): void {
    this.#output += '\x1b[m\x1b[H\x1b[2J';
    this.#style = PLAIN;
    this.#x = 0;
    this.#y = 0;
  }

  /** Moves rows `top` to `bottom` up by `shift`, or down if it is negative. */
  scroll(top: number, bottom: number, shift: number): void {
    // Deleting and inserting lines works on the Linux console, which lacks the scroll sequences.
    const move = csi(top + 1, 'H') + csi(Math.abs(shift), shift > 0 ? 'M' : 'L');
    this.send(`\x1b[${top + 1};${bottom + 1}r${move}\x1b[r`);
  }

  /** Sends a sequence after which the cursor may be anywhere. */
  send(sequence: string): void {
    this.#erase(sequence);
    this.#x = undefined;
    this.#y = undefined;
  }

  /** Hands over the output collected so far. */
  take(): string {
    const output = this.#output;
    this.#output = '';
    return output;
  }

  #use(style: CellStyle): void {
    this.#output += switchStyle(this.#style, style);
    this.#style = style;
  }

  // Terminals disagree on whether erased cells take the style's background.
  #erase(sequence: string): void {
    if (this.#style.marksSpaces) this.#use(PLAIN);
    this.#output += sequence;
  }
}
