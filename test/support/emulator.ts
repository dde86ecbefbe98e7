import { createRequire } from 'node:module';
import unicode11Addon from '@xterm/addon-unicode11';
import headless from '@xterm/headless';

// The addon misreads its tables if they are decoded into a slice of Node's buffer pool.
const { poolSize } = Buffer;
Buffer.poolSize = 0;
const graphemesAddon = createRequire(import.meta.url)('@xterm/addon-unicode-graphemes');
Buffer.poolSize = poolSize;

export type Emulator = ReturnType<typeof createEmulator>;

/**
 * A terminal screen in memory. `widths` picks how it measures emoji: as whole clusters like tacet does,
 * or a code point at a time by the tables of Unicode 11 or 6, like older terminals.
 */
export function createEmulator(columns: number, rows: number, widths: 'clusters' | '11' | '6' = 'clusters') {
  const xterm = new headless.Terminal({ cols: columns, rows, allowProposedApi: true, logLevel: 'off' });
  if (widths === 'clusters') xterm.loadAddon(new graphemesAddon.UnicodeGraphemesAddon());
  else {
    xterm.loadAddon(new unicode11Addon.Unicode11Addon());
    xterm.unicode.activeVersion = widths;
  }

  const line = (y: number) => xterm.buffer.active.getLine(xterm.buffer.active.baseY + y);
  const lines = () =>
    Array.from(
      { length: xterm.rows },
      (_, y) => line(y)?.translateToString(true, 0, xterm.cols).trimEnd() ?? '',
    );

  /** A colour is a palette number, `#rrggbb`, or undefined for the default. */
  function cell(x: number, y: number) {
    const found = line(y)?.getCell(x);
    if (!found) throw new Error(`There is no cell at ${x},${y}`);
    const color = (value: number, isDefault: boolean, isRgb: boolean) => {
      if (isDefault) return undefined;
      return isRgb ? `#${value.toString(16).padStart(6, '0')}` : value;
    };
    return {
      text: found.getChars() || (found.getWidth() === 0 ? '' : ' '),
      width: found.getWidth(),
      color: color(found.getFgColor(), found.isFgDefault(), found.isFgRGB()),
      background: color(found.getBgColor(), found.isBgDefault(), found.isBgRGB()),
      bold: !!found.isBold(),
      dim: !!found.isDim(),
      italic: !!found.isItalic(),
      underline: !!found.isUnderline(),
      inverse: !!found.isInverse(),
    };
  }

  /** Every cell as the eye sees it: the ink of a space that shows none is left out. */
  function appearance() {
    return Array.from({ length: xterm.rows }, (_, y) =>
      Array.from({ length: xterm.cols }, (_, x) => {
        const { text, ...look } = cell(x, y);
        const blank = text === ' ' && !look.inverse && !look.underline && look.background === undefined;
        return blank ? ' ' : `${text} ${Object.values(look).join()}`;
      }),
    );
  }

  return {
    xterm,
    /** Resolves once this and all earlier data is on the screen. */
    write: (data: string | Uint8Array) => new Promise<void>((resolve) => xterm.write(data, resolve)),
    /** The rows, without trailing spaces. */
    lines,
    text: () => lines().join('\n'),
    cell,
    appearance,
    resize: (newColumns: number, newRows: number) => xterm.resize(newColumns, newRows),
  };
}
