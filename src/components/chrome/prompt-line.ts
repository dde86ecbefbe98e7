import type { Prompt } from '../../store/ui/prompt.ts';
import { clean } from '../../text/clean.ts';
import { cellWidth, graphemes } from '../../text/width.ts';
import type { Span } from '../spans.ts';

/** The label and the text, scrolled so that the caret shows. */
export function promptSpans({ question, text, caret }: Prompt, width: number): Span[] {
  const shown = (part: string): string[] =>
    graphemes(clean(part)).map((letter) => (question.secret ? '•' : letter));
  const before = shown(text.slice(0, caret));
  const [under = ' ', ...after] = shown(text.slice(caret));
  let room = width - cellWidth(question.label) - cellWidth(under) - 2;
  let first = before.length;
  for (; first > 0; first--) {
    room -= cellWidth(before[first - 1] as string);
    if (room < 0) break;
  }
  return [
    ['accent', ` ${question.label}`],
    ['text', before.slice(first).join('')],
    ['cursor', under],
    ['text', after.join('')],
  ];
}
