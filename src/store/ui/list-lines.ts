import { isInRun, joinsRowAbove } from '../../model/albums/runs.ts';
import type { Item } from '../../model/items.ts';

/** What decides which line of the screen a row is on. Nothing here looks further than the lines that it is given. */
export interface Lined {
  readonly shown: readonly Item[];
  readonly top: number;
  /** Album headers take lines between the rows. */
  readonly hasHeaders: boolean;
}

/** A row, or the header of its album. */
export interface Line {
  readonly index: number;
  readonly isHeader: boolean;
}

export function isUnderHeader({ shown, hasHeaders }: Lined, index: number): boolean {
  return hasHeaders && isInRun(shown, index);
}

function startsAlbum({ shown, hasHeaders }: Lined, index: number): boolean {
  return hasHeaders && !joinsRowAbove(shown, index) && joinsRowAbove(shown, index + 1);
}

/** The top row has its header above it even in the middle of an album. The lines go on past the last row. */
export function linesFromTop(list: Lined, height: number): Line[] {
  const lines: Line[] = [];
  for (let index = list.top; lines.length < height; index++) {
    if (index === list.top ? height > 1 && isUnderHeader(list, index) : startsAlbum(list, index))
      lines.push({ index, isHeader: true });
    if (lines.length < height) lines.push({ index, isHeader: false });
  }
  return lines;
}

export function rowsFitting(list: Lined, height: number): number {
  return linesFromTop(list, height).filter(({ isHeader }) => !isHeader).length;
}

/** The least `top` that has row `last` in view. It is negative if lines are left over. */
export function topShowing(list: Lined, last: number, height: number): number {
  let top = last;
  for (let lines = 1; ; top--) {
    lines += 1 + Number(startsAlbum(list, top));
    if (lines + Number(isUnderHeader(list, top - 1)) > height) return top;
  }
}
