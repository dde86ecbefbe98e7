import { memoize } from '../system/memoize.ts';

/** How a cell is drawn. Equal styles are nearly always one object. */
export interface CellStyle {
  /** Bit n is set when SGR code n is in force. */
  readonly attributes: number;
  /** SGR parameters, or '' for the terminal's default. */
  readonly color: string;
  readonly background: string;
  /** Whether a space drawn with this style differs from an erased cell. */
  readonly marksSpaces: boolean;
  /** A cache of `applySgr`: from SGR parameters to the style that they turn this one into. */
  readonly next: Map<string, CellStyle>;
}

const INTENSITY = (1 << 1) | (1 << 2);
const SHOWN_ON_SPACES = (1 << 4) | (1 << 7) | (1 << 9);
const ATTRIBUTE_CODES = [1, 2, 3, 4, 5, 7, 8, 9];
const MAX_TRANSITIONS = 4096;

export const PLAIN: CellStyle = {
  attributes: 0,
  color: '',
  background: '',
  marksSpaces: false,
  next: new Map(),
};

const styleNamed = memoize(1024, (name): CellStyle => {
  if (name === '0//') return PLAIN;
  const [bits, color = '', background = ''] = name.split('/');
  const attributes = Number(bits);
  const marksSpaces = background !== '' || (attributes & SHOWN_ON_SPACES) !== 0;
  return { attributes, color, background, marksSpaces, next: new Map() };
});

/**
 * Compares by value too: a cover has more colours than the cache holds, so equal styles may be several
 * objects.
 */
export function sameStyle(a: CellStyle | undefined, b: CellStyle | undefined): boolean {
  return (
    a === b || (a?.color === b?.color && a?.background === b?.background && a?.attributes === b?.attributes)
  );
}

function interpret(style: CellStyle, parameters: string): CellStyle {
  let { attributes, color, background } = style;
  const codes = parameters.split(';');
  for (let index = 0; index < codes.length; index++) {
    let text = codes[index] as string;
    const code = Number.parseInt(text, 10) || 0;
    if (text === '38' || text === '48' || text === '58') {
      const extra = codes[index + 1] === '5' ? 2 : 4;
      text = codes.slice(index, index + extra + 1).join(';');
      index += extra;
    }
    if (code === 0) ({ attributes, color, background } = PLAIN);
    else if (ATTRIBUTE_CODES.includes(code)) attributes |= 1 << code;
    else if (code === 22) attributes &= ~INTENSITY;
    else if (code >= 23 && code <= 29) attributes &= ~(1 << (code - 20));
    else if (code === 39) color = '';
    else if (code === 49) background = '';
    else if ((code >= 30 && code <= 38) || (code >= 90 && code <= 97)) color = text;
    else if ((code >= 40 && code <= 48) || (code >= 100 && code <= 107)) background = text;
  }
  return styleNamed(`${attributes}/${color}/${background}`);
}

const stylesWithTransitions = new Set<CellStyle>();
let transitionCount = 0;

/** The style after the sequence `ESC [ parameters m`. */
export function applySgr(style: CellStyle, parameters: string): CellStyle {
  let next = style.next.get(parameters);
  if (next) return next;
  if (++transitionCount > MAX_TRANSITIONS) {
    for (const known of stylesWithTransitions) known.next.clear();
    stylesWithTransitions.clear();
    transitionCount = 1;
  }
  next = interpret(style, parameters);
  style.next.set(parameters, next);
  stylesWithTransitions.add(style);
  return next;
}

function changedCodes(from: CellStyle, to: CellStyle): string {
  const codes: (number | string)[] = [];
  let kept = from.attributes;
  // One code ends both bold and dim.
  if (kept & ~to.attributes & INTENSITY) {
    codes.push(22);
    kept &= ~INTENSITY;
  }
  for (const code of ATTRIBUTE_CODES) {
    if ((kept ^ to.attributes) & (1 << code)) codes.push(kept & (1 << code) ? code + 20 : code);
  }
  if (from.color !== to.color) codes.push(to.color || 39);
  if (from.background !== to.background) codes.push(to.background || 49);
  return codes.join(';');
}

/** The shortest sequence that changes one style into another. */
export function switchStyle(from: CellStyle, to: CellStyle): string {
  if (from === to) return '';
  if (to === PLAIN) return '\x1b[m';
  const changes = changedCodes(from, to);
  if (changes === '') return '';
  const afresh = `0;${changedCodes(PLAIN, to)}`;
  return `\x1b[${afresh.length < changes.length ? afresh : changes}m`;
}
