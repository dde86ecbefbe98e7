import type { Style } from '../text/style.ts';

const HUES = ['Black', 'Red', 'Green', 'Yellow', 'Blue', 'Magenta', 'Cyan', 'White'];
const FOREGROUND = 30;
const BACKGROUND = 40;
const BRIGHT = 60;
const NAMED_COLORS = new Map(
  HUES.flatMap((hue, index): [string, number][] => [
    [hue.toLowerCase(), index],
    [`bright${hue}`, BRIGHT + index],
  ]),
);
const ATTRIBUTES = [
  ['bold', 1, 22],
  ['dim', 2, 22],
  ['italic', 3, 23],
  ['underline', 4, 24],
  ['inverse', 7, 27],
] as const;

function colorCode(color: string, base: number): string {
  const named = NAMED_COLORS.get(color);
  if (named !== undefined) return String(base + named);
  if (/^\d{1,3}$/.test(color) && Number(color) < 256) return `${base + 8};5;${Number(color)}`;
  if (/^#[\da-f]{6}$/i.test(color)) return `${base + 8};2;${Buffer.from(color.slice(1), 'hex').join(';')}`;
  throw new Error(`"${color}" is not a colour: use a name such as cyan or brightBlack, 0 to 255, or #rrggbb`);
}

interface Codes {
  open: string;
  close: string;
}

// Each code gets its own escape sequence, since Ink's tokenizer pairs each with its closing code.
function codesFor(style: Style): Codes {
  const codes = { open: '', close: '' };
  const add = (open: number | string, close: number): void => {
    codes.open += `\x1b[${open}m`;
    codes.close = `\x1b[${close}m${codes.close}`;
  };
  for (const [name, open, close] of ATTRIBUTES) if (style[name]) add(open, close);
  if (style.color !== undefined) add(colorCode(style.color, FOREGROUND), FOREGROUND + 9);
  if (style.background !== undefined) add(colorCode(style.background, BACKGROUND), BACKGROUND + 9);
  return codes;
}

const codesByStyle = new WeakMap<Style, Codes>();

/** Wraps plain text in the codes of a style. Codes are cached by style object, so reuse those. */
export function paint(style: Style, text: string): string {
  if (text === '') return '';
  let codes = codesByStyle.get(style);
  if (!codes) {
    codes = codesFor(style);
    codesByStyle.set(style, codes);
  }
  return codes.open + text + codes.close;
}
