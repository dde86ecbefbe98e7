import styles from 'ansi-styles';
import { cellWidth, graphemes } from '../text/width.ts';
import type { Capabilities } from './capabilities.ts';

const STAND_INS: Record<string, string> = {
  '▶': '>',
  '‖': '"',
  '■': '#',
  '▌': '*',
  '›': '>',
  '━': '=',
  '─': '-',
  '—': '-',
  '–': '-',
  '·': '|',
  '…': '~',
  '•': '*',
  '★': '*',
  '☆': '.',
  '½': '+',
  '↑': '^',
  '↓': 'v',
  '←': '<',
  '→': '>',
  '×': 'x',
  '♪': '~',
  '│': '|',
  '╭': '+',
  '╮': '+',
  '╰': '+',
  '╯': '+',
  '▀': '#',
  '●': '*',
  '○': 'o',
};
const CIRCLED_ONE = 0x2460;
const SYMBOL = new RegExp(`[${Object.keys(STAND_INS).join('')}①-⑳]`, 'g');

function standIn(symbol: string): string {
  return STAND_INS[symbol] ?? '123456789'[symbol.charCodeAt(0) - CIRCLED_ONE] ?? '+';
}

/** Keeps the width: a letter loses its accent, and anything else becomes question marks. */
function toAscii(text: string): string {
  return graphemes(text)
    .map((letter) => {
      const [base = ''] = letter.normalize('NFD');
      const width = cellWidth(letter);
      return base < '\x7f' && width === 1 ? base : '?'.repeat(width);
    })
    .join('');
}

function withColors(frame: string, colors: Exclude<Capabilities['colors'], 'true'>): string {
  if (colors === 'none') return frame.replace(/\x1b\[(?:[349]\d|10\d)(?:;[\d;]*)?m/g, '');
  return frame.replace(
    /\x1b\[([34])8;(?:5;(\d+)|2;(\d+);(\d+);(\d+))m/g,
    (_, layer, index, red, green, blue) => {
      const code =
        index === undefined ? styles.rgbToAnsi256(Number(red), Number(green), Number(blue)) : Number(index);
      return colors === '256'
        ? `\x1b[${layer}8;5;${code}m`
        : `\x1b[${styles.ansi256ToAnsi(code) + (layer === '4' ? 10 : 0)}m`;
    },
  );
}

/** Brings a frame down to what the terminal can show, so that components need not care. */
export function adaptFrame(frame: string, { colors, characters }: Capabilities): string {
  const colored = colors === 'true' ? frame : withColors(frame, colors);
  if (characters === 'unicode') return colored;
  const plain = colored.replace(SYMBOL, standIn);
  return characters === 'ascii' ? plain.replace(/[^\0-\x7f]+/g, toAscii) : plain;
}
