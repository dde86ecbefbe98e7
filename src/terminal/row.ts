import { graphemeWidth } from '../text/width.ts';
import { type CellStyle, PLAIN } from './cell-style.ts';
import { type Cells, isBlank, parseCells, sameCell, sliceCells } from './cells.ts';
import type { UpdateBuilder } from './update-builder.ts';

/** A line of a frame, as wide as the screen. */
export interface Row extends Cells {
  readonly source: string;
  /** The column from which all is blank. */
  readonly end: number;
  /** Whether it holds a character whose width terminals disagree on. */
  readonly disputed: boolean;
  /** The columns that a graphic lies over. */
  readonly covered?: { readonly x: number; readonly columns: number };
}

/** Erasing and then skipping a run of blanks takes about this many bytes. */
const ERASE_COST = 9;
const LONGEST_BRIDGE = 4;
/** Anything but Latin, common punctuation and box drawing. */
const MAYBE_DISPUTED = /[^\0-\u02ff\u2010-\u2027\u2460-\u25fc]/;

/** Clusters, emoji, and symbols that Unicode has widened since older terminals were built. */
function isDisputed(character: string): boolean {
  return (
    character.length > 1 || (character > '\u2300' && character < '\u2e80' && graphemeWidth(character) > 1)
  );
}

export function parseRow(source: string, columns: number): Row {
  let cells = parseCells(source);
  let end = Math.min(columns, cells.characters.length);
  if (cells.characters.length > columns) cells = sliceCells(cells, 0, columns);
  for (let x = end; x < columns; x++) {
    cells.characters.push(' ');
    cells.styles.push(PLAIN);
  }
  while (end > 0 && isBlank(cells, end - 1)) end--;
  const { characters, styles } = cells;
  return {
    characters,
    styles,
    source,
    end,
    disputed: MAYBE_DISPUTED.test(source) && characters.some(isDisputed),
  };
}

/** Writes the character at a column and returns the column after it. */
function writeCell(builder: UpdateBuilder, row: Row, x: number): number {
  let next = x + 1;
  while (row.characters[next] === '') next++;
  const character = row.characters[x] as string;
  builder.write(character, next - x, row.styles[x] as CellStyle);
  if (next === row.characters.length || (row.disputed && isDisputed(character))) builder.forgetColumn();
  return next;
}

/** Moves to a column, by writing the cells on the way again where that is shorter than a jump. */
function reach(builder: UpdateBuilder, row: Row, x: number, y: number): void {
  const from = builder.columnOn(y);
  if (from === x) return;
  if (from !== undefined && from < x && x - from <= LONGEST_BRIDGE) {
    let bridges = true;
    for (let column = from; column < x && bridges; column++) {
      const character = row.characters[column] as string;
      const sameStyle =
        row.styles[column] === builder.style || (isBlank(row, column) && !builder.style.marksSpaces);
      bridges = sameStyle && character.length === 1 && character <= '~';
    }
    if (bridges) for (let column = from; column < x; column++) writeCell(builder, row, column);
  }
  builder.moveTo(x, y);
}

/** Blanks the columns from `x` that must become blank, and returns the column after them. */
function clearRun(builder: UpdateBuilder, row: Row, x: number, changed: (x: number) => boolean): number {
  let stop = x + 1;
  let next = x + 1;
  for (; next < row.end && isBlank(row, next); next++) if (changed(next)) stop = next + 1;
  if (stop - x > ERASE_COST) builder.eraseCells(stop - x);
  else for (let column = x; column < stop; column++) writeCell(builder, row, column);
  return next;
}

/** Turns one row of the screen into another. */
export function repaintRow(builder: UpdateBuilder, y: number, before: Row, after: Row): void {
  // The terminal may have drawn a disputed character narrower or wider, so such a row is erased and redrawn.
  const afresh = before.disputed || after.disputed;
  const kept = before.covered === after.covered ? after.covered : undefined;
  const [keptFrom, keptTo] = kept ? [kept.x, kept.x + kept.columns] : [0, 0];
  if (afresh) {
    if (before.source === after.source) return;
    builder.moveTo(0, y);
    if (keptFrom > 0) builder.eraseCells(keptFrom);
    builder.moveTo(keptTo, y);
    builder.eraseRestOfRow();
  }
  const changed = (x: number): boolean =>
    afresh ? x < keptFrom || x >= keptTo : !sameCell(before, after, x);
  const stop = afresh ? Math.min(after.end + 1, after.characters.length) : Math.max(before.end, after.end);
  for (let x = 0; x < stop; ) {
    if (!changed(x)) {
      x++;
      continue;
    }
    while (x > 0 && after.characters[x] === '') x--;
    reach(builder, after, x, y);
    if (x >= after.end) {
      builder.eraseRestOfRow();
      return;
    }
    x = isBlank(after, x) ? clearRun(builder, after, x, changed) : writeCell(builder, after, x);
  }
}
