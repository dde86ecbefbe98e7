import { memoize } from './memoize.ts';

/** How a cell is drawn. Equal pens are nearly always one object. */
export interface Pen {
  /** Bit n is set when SGR code n is in force. */
  readonly attributes: number;
  /** SGR parameters, or '' for the terminal's default. */
  readonly color: string;
  readonly background: string;
  /** Whether a space drawn with this pen differs from an erased cell. */
  readonly marksSpaces: boolean;
  /** The pens that SGR parameters have led to from this one. */
  readonly next: Map<string, Pen>;
}

const INTENSITY = (1 << 1) | (1 << 2);
const SHOWN_ON_SPACES = (1 << 4) | (1 << 7) | (1 << 9);
const ATTRIBUTE_CODES = [1, 2, 3, 4, 5, 7, 8, 9];
const MAX_TRANSITIONS = 4096;

export const PLAIN: Pen = { attributes: 0, color: '', background: '', marksSpaces: false, next: new Map() };

const penNamed = memoize(1024, (name): Pen => {
  if (name === '0//') return PLAIN;
  const [bits, color = '', background = ''] = name.split('/');
  const attributes = Number(bits);
  const marksSpaces = background !== '' || (attributes & SHOWN_ON_SPACES) !== 0;
  return { attributes, color, background, marksSpaces, next: new Map() };
});

/** A cover has more colours than are remembered, so its equal pens may be several objects. */
export function samePen(a: Pen | undefined, b: Pen | undefined): boolean {
  return (
    a === b || (a?.color === b?.color && a?.background === b?.background && a?.attributes === b?.attributes)
  );
}

function interpret(pen: Pen, parameters: string): Pen {
  let { attributes, color, background } = pen;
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
  return penNamed(`${attributes}/${color}/${background}`);
}

const pensWithTransitions = new Set<Pen>();
let transitionCount = 0;

/** The pen after the sequence `ESC [ parameters m`. */
export function applySgr(pen: Pen, parameters: string): Pen {
  let next = pen.next.get(parameters);
  if (next) return next;
  if (++transitionCount > MAX_TRANSITIONS) {
    for (const known of pensWithTransitions) known.next.clear();
    pensWithTransitions.clear();
    transitionCount = 1;
  }
  next = interpret(pen, parameters);
  pen.next.set(parameters, next);
  pensWithTransitions.add(pen);
  return next;
}

function changedCodes(from: Pen, to: Pen): string {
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

/** The shortest sequence that changes one pen into another. */
export function switchPen(from: Pen, to: Pen): string {
  if (from === to) return '';
  if (to === PLAIN) return '\x1b[m';
  const changes = changedCodes(from, to);
  if (changes === '') return '';
  const afresh = `0;${changedCodes(PLAIN, to)}`;
  return `\x1b[${afresh.length < changes.length ? afresh : changes}m`;
}
