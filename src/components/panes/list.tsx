import type { ReactElement } from 'react';
import { useMemo } from 'react';
import { withKeys } from '../../commands/input/keymap.ts';
import type { Target } from '../../commands/input/pointer.ts';
import type { Item } from '../../model/items.ts';
import { keyScreen } from '../../model/layout/screens.ts';
import type { PlacedPane, Size } from '../../model/layout/tree.ts';
import { windowLines } from '../../model/layout/tree.ts';
import { listIn } from '../../store/ui/browsers.ts';
import { isStillRead } from '../../store/ui/filter.ts';
import type { List } from '../../store/ui/list.ts';
import { linesFromTop, rowsFitting, topShowing } from '../../store/ui/list-lines.ts';
import type { State } from '../../store/ui/state.ts';
import { clamp } from '../../system/clamp.ts';
import { promptSpans } from '../chrome/prompt-line.ts';
import { useLook, usePlayer, useView } from '../hooks.ts';
import { Lines } from '../lines.tsx';
import { Notice } from '../notice.tsx';
import type { Pane } from '../pane.ts';
import type { ColumnRole, PaintedRows } from '../rows/list-rows.ts';
import { columnTitles, listRows, rowMarksOf } from '../rows/list-rows.ts';
import type { Span } from '../spans.ts';
import { paintSpans, spread, widthOf } from '../spans.ts';

const QUERY_INDENT = 3;

function QueryLine({ width }: { width: number }): ReactElement {
  const { state, theme } = useView('query', 'queryNote', 'prompt');
  const wanted: Span[] = state.queryNote ? [['muted', `${state.queryNote} `]] : [];
  const note = widthOf(wanted) <= width * 0.65 ? wanted : [];
  const query: Span[] =
    state.prompt?.question.place === 'query'
      ? [
          ['text', ' '.repeat(QUERY_INDENT)],
          ...promptSpans(state.prompt, width - QUERY_INDENT - widthOf(note)),
        ]
      : [
          ['muted', '    Search: '],
          ['text', state.query],
        ];
  return <Lines lines={[spread(theme, query, note, width)]} height={1} />;
}

function EmptyNotice({ list, ...size }: Size & { list: List }): ReactElement {
  const { state, keymap } = useView('focus', 'connection');
  const waiting = state.connection.phase === 'down' ? 'Waiting for MPD…' : '';
  const unmatched = isStillRead(list.items)
    ? 'The songs are still being read. Matches will appear here.'
    : 'No row matches the filter. {back} shows all.';
  const advice = list.items.length > 0 ? unmatched : list.source.empty;
  const text = list.phase === 'loading' ? waiting : withKeys(advice, keymap, keyScreen(state));
  return <Notice paragraphs={[list.problem ? ['error', list.problem] : ['muted', text]]} {...size} />;
}

function roleOf(state: State, { pane, column = 0 }: PlacedPane): ColumnRole {
  const depth = state.browsers[pane]?.depth ?? 0;
  const hasKeys = (pane === 'overlay' || pane === state.focus) && state.prompt?.question.place !== 'query';
  // The cursor of a pane without the focus still says where a paste would go.
  const isAside = column === depth && pane !== 'overlay' && pane !== state.focus;
  return column < depth || isAside ? 'parent' : column === depth && hasKeys ? 'active' : 'preview';
}

/** Scrolls to the first hit if none is in view. Only the picture moves, so Esc finds the list as it was. */
function withHitInView(list: List, hits: ReadonlySet<Item>, height: number): List {
  const { shown, top } = list;
  if (shown.slice(top, top + rowsFitting(list, height)).some((item) => hits.has(item))) return list;
  const first = shown.findIndex((item) => hits.has(item));
  if (first < 0) return list;
  const wanted = Math.max(first - 1, topShowing(list, first, height));
  return { ...list, top: clamp(wanted, 0, topShowing(list, shown.length - 1, height)) };
}

/** One column of a browser, or the overlay. */
function ListColumn(placed: PlacedPane): ReactElement | null {
  const look = useLook();
  const {
    list: own,
    role,
    hasHeading,
    addressed,
    ...marks
  } = usePlayer((state) => ({
    list: listIn(state, placed),
    role: roleOf(state, placed),
    hasHeading: windowLines(state.size).heading,
    addressed: state.hits?.rows,
    ...rowMarksOf(state),
  }));
  const [width, rows] = [placed.columns - (placed.covered ?? 0), placed.rows - Number(hasHeading)];
  const hits = role === 'active' && addressed?.size ? addressed : undefined;
  const list = useMemo(() => (own && hits ? withHitInView(own, hits, rows) : own), [own, hits, rows]);
  const looksOfRows = [list?.source, list?.revision, list?.shown, list?.marks, hits, ...Object.values(marks)];
  const painted = useMemo(
    (): PaintedRows => ({ rows: new Map(), albums: [] }),
    [look, width, list?.hasHeaders, ...looksOfRows],
  );
  if (!list) return null;
  const view = { ...look, marks, hits };
  const isQueue = list.source.id === 'queue';
  const title: Span = isQueue
    ? ['muted', list.shown.length > 0 ? columnTitles(list, width, view) : '']
    : ['heading', `    ${list.source.title}`];
  const isQuery = placed.pane === 'search' && placed.column === 0;
  return (
    <>
      {hasHeading &&
        (isQuery ? (
          <QueryLine width={width} />
        ) : (
          <Lines lines={[paintSpans(look.theme, [title], width)]} height={1} />
        ))}
      {list.shown.length > 0 ? (
        <Lines lines={listRows(view, list, role, width, rows, painted)} height={rows} />
      ) : (
        <EmptyNotice list={list} columns={width} rows={rows} />
      )}
    </>
  );
}

export const listPanes = ['queue', 'library', 'files', 'playlists', 'search', 'server', 'overlay'].map(
  (name): Pane => ({
    name,
    Component: ListColumn,
    targetAt({ state }, placed, _, y): Target | undefined {
      const heading = Number(windowLines(state.size).heading);
      const list = listIn(state, placed);
      // A header stands for the row below it.
      const row = list && linesFromTop(list, placed.rows - heading)[y - heading];
      return row && { type: 'row', pane: name, column: placed.column ?? 0, line: row.index - list.top };
    },
  }),
);
