import { Box } from 'ink';
import type { ReactElement } from 'react';
import { withKeys } from '../commands/keymap.ts';
import { type ColumnSlot, columnSlots, layoutFor } from '../store/layout.ts';
import type { List } from '../store/list.ts';
import { coverIn, coverSlot } from '../store/playing/layout.ts';
import type { Pane } from '../store/state.ts';
import { Lines } from './lines.tsx';
import { columnTitles, type Focus, listRows } from './list-rows.ts';
import { noticeLines } from './notice.ts';
import { Patch } from './patch.tsx';
import { promptSpans } from './prompt-line.ts';
import { paintSpans, type Span, spread, widthOf } from './spans.ts';
import type { View } from './view.ts';

function emptyNotice({ state, keymap }: View, list: List): Span {
  const keyed = (text: string): Span => ['muted', withKeys(text, keymap, state.screen)];
  if (list.problem) return ['error', list.problem];
  if (list.phase === 'loading') return ['muted', state.link.phase === 'down' ? 'Waiting for MPD…' : ''];
  return keyed(list.items.length > 0 ? 'No row matches the filter. {back} shows all.' : list.source.empty);
}

function queryLine({ state, theme }: View, width: number): string {
  const wanted: Span[] = state.queryNote ? [['muted', `${state.queryNote} `]] : [];
  const note = widthOf(wanted) <= width * 0.65 ? wanted : [];
  const query: Span[] =
    state.prompt?.question.place === 'query'
      ? [['text', '   '], ...promptSpans(state.prompt, width - 3 - widthOf(note))]
      : [
          ['muted', '    Search: '],
          ['text', state.query],
        ];
  return spread(theme, query, note, width);
}

function heading(view: View, list: List, isRoot: boolean, width: number): string {
  const { state, theme } = view;
  if (isRoot && !state.overlay && state.screen === 'search') return queryLine(view, width);
  const title: Span =
    list.source.id === 'queue'
      ? ['muted', list.shown.length > 0 ? columnTitles(list, width, view) : '']
      : ['heading', `    ${list.source.title}`];
  return paintSpans(theme, [title], width);
}

function columnLines(view: View, pane: Pane, index: number, width: number, height: number): string[] {
  const { state, theme } = view;
  const list = pane.columns[index] as List;
  const typing = state.prompt?.question.place === 'query';
  const focus: Focus = index < pane.depth ? 'parent' : index > pane.depth || typing ? 'preview' : 'active';
  const top = layoutFor(state.size).heading ? [heading(view, list, index === 0, width)] : [];
  const rows = height - top.length;
  if (list.shown.length === 0) return [...top, ...noticeLines(theme, [emptyNotice(view, list)], width, rows)];
  return [...top, ...listRows(view, list, focus, width, rows)];
}

/** Any screen of lists: one list, or parent, active and preview columns side by side. */
export function Browser({ view, pane, height }: { view: View; pane: Pane; height: number }): ReactElement {
  const { state } = view;
  const slots = columnSlots(state, pane);
  const corner = coverSlot(state);
  // While a cover loads, the one before it says whether to keep room, so that rows do not jump about.
  const taken = corner && state.cover && !state.cover.absence ? corner : undefined;
  const widthFor = ({ index, left, width }: ColumnSlot): number =>
    taken && left + width > taken.x && (pane.columns[index] as List).shown.length >= taken.y
      ? taken.x - left
      : width;
  return (
    <Box height={height} flexShrink={0}>
      {slots.map((slot) => (
        <Box key={slot.left} width={slot.width} flexShrink={0}>
          <Lines lines={columnLines(view, pane, slot.index, widthFor(slot), height)} height={height} />
        </Box>
      ))}
      {taken && <Patch area={taken} lines={coverIn(state, taken)?.lines ?? []} height={height} />}
    </Box>
  );
}
