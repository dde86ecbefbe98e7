import type { Size } from '../screen.ts';

/** A cell by the eighths of it that are filled. */
const EIGHTHS = [...' ▁▂▃▄▅▆▇█'];
const ASCII_EIGHTHS = [...' __..::##'];

function barWidth(columns: number): number {
  return columns >= 60 ? 2 : 1;
}

/** Bars stand a cell apart. */
export function barCount(columns: number): number {
  return Math.floor((columns + 1) / (barWidth(columns) + 1));
}

/** Rows of plain text, the top one first. A bar of no height still shows its foot. */
export function drawBars(heights: ArrayLike<number>, { columns, rows }: Size, hasBlocks: boolean): string[] {
  const width = barWidth(columns);
  const cells = (hasBlocks ? EIGHTHS : ASCII_EIGHTHS).map((cell) => `${cell.repeat(width)} `);
  const lines: string[] = [];
  for (let below = 8 * (rows - 1); below >= 0; below -= 8) {
    let line = '';
    for (let bar = 0; bar < heights.length; bar++) {
      const eighths = Math.max(1, Math.round((heights[bar] as number) * 8 * rows));
      line += cells[Math.max(0, Math.min(8, eighths - below))];
    }
    lines.push(line.trimEnd());
  }
  return lines;
}
