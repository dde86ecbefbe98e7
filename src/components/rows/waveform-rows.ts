const BLOCKS = ' ▁▂▃▄▅▆▇█';
const NO_DOTS = 0x2800;
/** Braille's bits for a column of no dots up to four, from the bottom. */
const LEFT_DOTS = [0, 0x40, 0x44, 0x46, 0x47];
const RIGHT_DOTS = [0, 0x80, 0xa0, 0xb0, 0xb8];
/** This much of the quiet parts' level is left off, so that music which is loud throughout still has a shape. */
const FOOT = 0.75;

/** The same song in `count` parts, each from 0 to 1. */
function heightsOf(levels: Uint8Array, count: number): number[] {
  const means = Array.from({ length: count }, (_, index) => {
    const first = Math.floor((index * levels.length) / count);
    const part = levels.subarray(first, Math.max(first + 1, ((index + 1) * levels.length) / count));
    return part.reduce((sum, level) => sum + level, 0) / part.length;
  });
  const most = Math.max(1, ...means);
  const foot = FOOT * (means.toSorted((a, b) => a - b)[count >> 3] ?? 0);
  return means.map((mean) => Math.max(0, mean - foot) / (most - foot));
}

/** A waveform twice over, top row first. Solid is for what has been played, and dotted for the rest. */
export function waveformRows(
  levels: Uint8Array,
  columns: number,
  rows: number,
): { solid: string; dotted: string }[] {
  const [wholes, halves] = [heightsOf(levels, columns), heightsOf(levels, 2 * columns)];
  return Array.from({ length: rows }, (_, row) => {
    // Silence keeps one step, so that the bar has no holes.
    const filled = (height: number, steps: number): number => {
      const total = Math.max(1, Math.round(height * rows * steps));
      return Math.max(0, Math.min(steps, total - (rows - 1 - row) * steps));
    };
    const dots = (column: number): string => {
      const left = LEFT_DOTS[filled(halves[2 * column] as number, 4)] as number;
      const right = RIGHT_DOTS[filled(halves[2 * column + 1] as number, 4)] as number;
      return left + right === 0 ? ' ' : String.fromCharCode(NO_DOTS + left + right);
    };
    return {
      solid: wholes.map((height) => BLOCKS[filled(height, 8)]).join(''),
      dotted: wholes.map((_, column) => dots(column)).join(''),
    };
  });
}
