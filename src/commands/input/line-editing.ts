import { graphemes } from '../../text/width.ts';

export interface Line {
  readonly text: string;
  readonly caret: number;
}

type Motion = (line: Line) => number;

const left: Motion = ({ text, caret }) => caret - (graphemes(text.slice(0, caret)).at(-1)?.length ?? 0);
const right: Motion = ({ text, caret }) => caret + (graphemes(text.slice(caret))[0]?.length ?? 0);
const start: Motion = () => 0;
const end: Motion = ({ text }) => text.length;

function backOver(pattern: RegExp): Motion {
  return ({ text, caret }) =>
    caret - (pattern.exec([...text.slice(0, caret)].reverse().join(''))?.[0].length ?? 0);
}

// As a constant it would be parsed at each start, which is slow.
const word = (): RegExp => /^[^\p{L}\p{M}\p{N}]*[\p{L}\p{M}\p{N}]*/u;
const wordLeft: Motion = (line) => backOver(word())(line);
const wordRight: Motion = ({ text, caret }) => caret + (word().exec(text.slice(caret))?.[0].length ?? 0);

const MOVES: Record<string, Motion> = {
  left,
  'ctrl-b': left,
  right,
  'ctrl-f': right,
  home: start,
  'ctrl-a': start,
  end,
  'ctrl-e': end,
  'alt-b': wordLeft,
  'ctrl-left': wordLeft,
  'alt-f': wordRight,
  'ctrl-right': wordRight,
};
const DELETES: Record<string, Motion> = { backspace: left, 'ctrl-h': left, delete: right, 'ctrl-d': right };
const KILLS: Record<string, Motion> = {
  'ctrl-u': start,
  'ctrl-k': end,
  'ctrl-w': backOver(/^\s*\S*/),
  'alt-backspace': wordLeft,
  'alt-d': wordRight,
};

const LONGEST_LINE = 4000;

export function isEditingKey(key: string): boolean {
  return key in MOVES || key in DELETES || key in KILLS;
}

/** The readline keys. */
export class LineEditor {
  #killed = '';

  /** Line breaks and other controls become spaces, so that no text can end an MPD command. */
  insert({ text, caret }: Line, typed: string): Line {
    const safe = typed
      .replace(/[\r\n]+$/, '')
      .replace(/\r\n|\p{Cc}/gu, ' ')
      .slice(0, Math.max(0, LONGEST_LINE - text.length));
    return { text: text.slice(0, caret) + safe + text.slice(caret), caret: caret + safe.length };
  }

  /** Undefined for a key that means nothing here. */
  press(line: Line, key: string): Line | undefined {
    if (key === 'ctrl-y') return this.insert(line, this.#killed);
    const move = MOVES[key];
    if (move) return { text: line.text, caret: move(line) };
    const reach = (DELETES[key] ?? KILLS[key])?.(line);
    if (reach === undefined) return undefined;
    const [from, to] = [Math.min(reach, line.caret), Math.max(reach, line.caret)];
    if (KILLS[key] && to > from) this.#killed = line.text.slice(from, to);
    return { text: line.text.slice(0, from) + line.text.slice(to), caret: from };
  }
}
