import type { Theme } from '../config/theme.ts';
import type { Prompt } from '../store/prompt.ts';
import { clean } from '../text/clean.ts';
import { fit } from '../text/fit.ts';
import { cellWidth, graphemes } from '../text/width.ts';
import { paintSpans, type Span } from './spans.ts';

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

export function suggestionLines(
  theme: Theme,
  { suggestions, chosen }: Prompt,
  width: number,
  most: number,
): string[] {
  const first = Math.max(0, (chosen ?? 0) - most + 1);
  const visible = suggestions.slice(first, first + most);
  const described = visible.some(({ detail }) => detail);
  const labelWidth = described ? Math.min(28, Math.floor(width / 3)) : width - 2;
  return visible.map(({ label, detail = '', note = '' }, row) => {
    const noteWidth = note ? Math.min(12, cellWidth(note) + 1) : 0;
    const spans: Span[] = [
      ['accent', ` ${fit(clean(label), labelWidth)} `],
      ['text', fit(clean(detail), width - labelWidth - noteWidth - 3)],
      ['muted', `${fit(note, noteWidth, 'right')} `],
    ];
    return paintSpans(
      theme,
      first + row === chosen ? spans.map(([, text]) => ['cursor', text]) : spans,
      width,
    );
  });
}
