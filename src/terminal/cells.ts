import { graphemes, graphemeWidth } from '../text/width.ts';
import { applySgr, type CellStyle, PLAIN, sameStyle, switchStyle } from './cell-style.ts';

/** A line, one entry a column. The columns that a wide character also covers hold ''. */
export interface Cells {
  readonly characters: string[];
  readonly styles: CellStyle[];
}

/** An SGR sequence, with its parameters captured, or any other escape sequence or control but a line feed. */
export const ESCAPES =
  /\x1b\[([\d:;]*)m|\x1b\[[0-?]*[ -/]*[@-~]|\x1b[\]P_^X][^\x07\x1b\n]*(?:\x07|\x1b\\)|[\0-\t\v-\x1f\x7f-\x9f]/g;

/** ASCII, box drawing, blocks and braille: a code unit is a cell. */
const ONE_CELL_EACH = /^[ -~\u2500-\u25fc\u2800-\u28ff]*$/;

function append({ characters, styles }: Cells, text: string, style: CellStyle): void {
  const spaceStyle = style.marksSpaces ? style : PLAIN;
  const isSimple = ONE_CELL_EACH.test(text);
  const parts = isSimple ? text : graphemes(text);
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index] as string;
    const width = isSimple ? 1 : graphemeWidth(part);
    for (let column = 0; column < width; column++) {
      characters.push(column === 0 ? part : '');
      styles.push(part === ' ' ? spaceStyle : style);
    }
  }
}

/** Reads one line of styled text. Escapes other than SGR are dropped, and spaces that look plain are plain. */
export function parseCells(line: string): Cells {
  const cells: Cells = { characters: [], styles: [] };
  // Splitting on a pattern with one group alternates text and SGR parameters.
  const pieces: (string | undefined)[] = line.split(ESCAPES);
  let style = PLAIN;
  for (let index = 0; index < pieces.length; index++) {
    const piece = pieces[index];
    if (index % 2 === 0) {
      if (piece) append(cells, piece, style);
    } else if (piece !== undefined) style = applySgr(style, piece);
  }
  return cells;
}

/** The columns `from` up to `to`, padded with spaces. A wide character cut in two becomes spaces. */
export function sliceCells(cells: Cells, from: number, to: number): Cells {
  const characters = cells.characters.slice(from, to);
  const styles = cells.styles.slice(from, to);
  const blank = (column: number): void => {
    characters[column] = ' ';
    styles[column] = PLAIN;
  };
  for (let column = 0; characters[column] === ''; column++) blank(column);
  if (cells.characters[to] === '') {
    for (let column = to - 1; column >= from; column--) {
      blank(column - from);
      if (cells.characters[column] !== '') break;
    }
  }
  while (characters.length < to - from) blank(characters.length);
  return { characters, styles };
}

/** Styled text that `parseCells` reads back as these cells. */
export function formatCells({ characters, styles }: Cells): string {
  let text = '';
  let current = PLAIN;
  for (const [column, style] of styles.entries()) {
    text += switchStyle(current, style) + characters[column];
    current = style;
  }
  return text + switchStyle(current, PLAIN);
}

export function sameCell(a: Cells, b: Cells, column: number): boolean {
  return a.characters[column] === b.characters[column] && sameStyle(a.styles[column], b.styles[column]);
}

export function isBlank({ characters, styles }: Cells, column: number): boolean {
  return characters[column] === ' ' && styles[column] === PLAIN;
}
