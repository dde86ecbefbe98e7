import type { ReactElement } from 'react';
import { type Hint, hintsFor } from '../../commands/input/hints.ts';
import { sequenceLabel, withKeys } from '../../commands/input/keymap.ts';
import { keyScreen } from '../../model/layout/screens.ts';
import { windowLines } from '../../model/layout/tree.ts';
import type { Prompt } from '../../store/ui/prompt.ts';
import type { State } from '../../store/ui/state.ts';
import type { Look, View } from '../hooks.ts';
import { useEqual, useView } from '../hooks.ts';
import { Lines } from '../lines.tsx';
import type { Pane } from '../pane.ts';
import { paintSpans, type Span, spread, widthOf } from '../spans.ts';
import { promptSpans } from './prompt-line.ts';

const FIELDS = ['message', 'progress', 'prefix', 'status', 'prompt', 'size', 'focus', 'hits'] as const;

interface FooterView extends View<(typeof FIELDS)[number]> {
  readonly hints: readonly Hint[];
}

function messageSpans({ state, keymap }: FooterView): Span[] {
  const { message, progress, prefix, status } = state;
  if (prefix.length > 0) return [['accent', ` ${sequenceLabel(prefix.join(' '))}…`]];
  const working: Span[] = progress
    ? [
        ['accent', ` ${progress.label} ${Math.floor((100 * progress.done) / progress.total)}%`],
        ['muted', progress.stop ? withKeys(' ({back} stops)', keymap, keyScreen(state)) : ''],
      ]
    : [];
  if (message?.tone === 'error') return [...working, ['error', ` ! ${message.text}`]];
  if (message)
    return [
      ...working,
      ['text', ` ${message.text}`],
      ['muted', message.undoHint ? withKeys(' · {undo} undo', keymap, keyScreen(state)) : ''],
    ];
  return status?.error && !progress ? [['error', ` ! MPD: ${status.error}`]] : working;
}

function hintSpans(hints: readonly Hint[]): Span[] {
  return hints.flatMap(({ key, label }): Span[] => [
    ['accent', ` ${key}`],
    ['muted', ` ${label} `],
  ]);
}

/** The keys that can follow a pending prefix, in as many lines as they take. */
function prefixRows(view: FooterView): Hint[][] {
  const room = view.state.size.columns - widthOf(messageSpans(view)) - 2;
  const rows: Hint[][] = [];
  for (const hint of view.hints) {
    const last = rows.at(-1);
    if (last && widthOf(hintSpans([...last, hint])) <= room) last.push(hint);
    else rows.push([hint]);
  }
  return rows;
}

function prefixLine(view: FooterView, start: readonly Span[], hints: readonly Hint[]): string {
  return paintSpans(view.theme, [...start, ['text', ' '], ...hintSpans(hints)], view.state.size.columns);
}

/** Those of them that the footer has no room for, to be shown above it. */
export function overflowingHints(look: Look, state: State): string[] {
  if (state.prefix.length === 0) return [];
  const view = { ...look, state, hints: hintsFor(state, look.keymap) };
  return prefixRows(view)
    .slice(0, -1)
    .map((hints) => prefixLine(view, [['text', ' '.repeat(widthOf(messageSpans(view)))]], hints));
}

/** Beside the prompt, how many rows its address hits. The typed text comes first. */
function promptLine({ state: { hits, size }, theme }: FooterView, prompt: Prompt): string {
  const typed = promptSpans(prompt, size.columns);
  const note: Span[] = hits ? [['muted', `${hits.note} `]] : [];
  const fits = hits && widthOf(typed) + widthOf(note) < size.columns;
  return fits ? spread(theme, typed, note, size.columns) : paintSpans(theme, typed, size.columns);
}

/** A message that is cut says how to read it. */
function cutMessageLine({ state, theme, keymap }: FooterView, spans: readonly Span[]): string {
  return spread(
    theme,
    spans,
    [['accent', withKeys('{messages} ', keymap, keyScreen(state))]],
    state.size.columns,
  );
}

function footerText(view: FooterView): string {
  const { state, theme } = view;
  const { prompt, size } = state;
  const inHeading = prompt?.question.place === 'query' && windowLines(size).heading;
  if (prompt && !inHeading) return promptLine(view, prompt);
  const left = messageSpans(view);
  if (state.prefix.length > 0) return prefixLine(view, left, prefixRows(view).at(-1) ?? []);
  if (state.message && widthOf(left.filter(([role]) => role !== 'muted')) > size.columns)
    return cutMessageLine(view, left);
  const hints = prompt
    ? [
        { key: 'Enter', label: 'to the results' },
        prompt.text ? { key: 'Tab', label: 'complete' } : { key: 'Tab', label: 'next screen' },
      ]
    : [...view.hints];
  const room = size.columns - widthOf(left) - 2;
  while (hints.length > 0 && widthOf(hintSpans(hints)) > room) hints.splice(Math.max(0, hints.length - 2), 1);
  return spread(theme, left, hintSpans(hints), size.columns);
}

/** The last line: a prompt, or the latest message and hints. */
function Footer(): ReactElement {
  const view = useView(...FIELDS);
  const hints = useEqual((state) => hintsFor(state, view.keymap));
  return <Lines lines={[footerText({ ...view, hints })]} height={1} />;
}

export const footerPane: Pane = { name: 'footer', Component: Footer };
