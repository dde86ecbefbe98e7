import type { ReactElement } from 'react';
import type { Theme } from '../../config/theme.ts';
import type { PlacedPane } from '../../model/layout/tree.ts';
import type { Prompt } from '../../store/ui/prompt.ts';
import { clean } from '../../text/clean.ts';
import { fit } from '../../text/fit.ts';
import { cellWidth } from '../../text/width.ts';
import { useView } from '../hooks.ts';
import { Lines } from '../lines.tsx';
import type { Pane } from '../pane.ts';
import type { Span } from '../spans.ts';
import { paintSpans } from '../spans.ts';

function suggestionLines(
  theme: Theme,
  { suggestions, chosen, problem }: Prompt,
  width: number,
  most: number,
): string[] {
  if (problem && suggestions.length === 0)
    return [paintSpans(theme, [['error', ` ! ${clean(problem)}`]], width)];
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

function Suggestions({ columns, rows }: PlacedPane): ReactElement | null {
  const { theme, state } = useView('prompt');
  return state.prompt ? (
    <Lines lines={suggestionLines(theme, state.prompt, columns, rows)} height={rows} />
  ) : null;
}

export const suggestionsPane: Pane = { name: 'suggestions', Component: Suggestions };
