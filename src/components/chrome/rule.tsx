import type { ReactElement } from 'react';
import type { Entry } from '../../model/entry.ts';
import type { GroupItem, Item } from '../../model/items.ts';
import type { PlacedPane } from '../../model/layout/tree.ts';
import { UNLOADED } from '../../model/track.ts';
import { activeList } from '../../store/ui/browsers.ts';
import { isStillRead } from '../../store/ui/filter.ts';
import { bodyRect, screenPanes } from '../../store/ui/layout/body.ts';
import { type List, markedItems } from '../../store/ui/list.ts';
import type { State } from '../../store/ui/state.ts';
import { roughDuration } from '../../text/time.ts';
import { count, digits } from '../../text/wording.ts';
import { useEqual, useLook } from '../hooks.ts';
import { Lines } from '../lines.tsx';
import type { Pane } from '../pane.ts';
import type { Span } from '../spans.ts';
import { paintSpans, spread } from '../spans.ts';
import { useHeader } from './tabs.tsx';

const totals = new WeakMap<readonly Item[], { from: number | undefined; seconds: number }>();

/** The playing time from the song with this id on, or of all; undefined while tags are missing. */
function secondsFrom(items: readonly Item[], from: number | undefined): number | undefined {
  const cached = totals.get(items);
  if (cached && cached.from === from) return cached.seconds;
  let seconds = 0;
  // An import is read through a getter in the bundle.
  const unloaded = UNLOADED;
  for (let index = items.length - 1; index >= 0; index--) {
    const item = items[index] as Entry;
    if (item.track === unloaded) return undefined;
    seconds += item.track?.duration ?? 0;
    if (from !== undefined && item.id === from) break;
  }
  totals.set(items, { from, seconds });
  return seconds;
}

function selectedCount(list: List): number {
  if (list.marks.size === 0) return list.anchor === undefined ? 0 : Math.abs(list.anchor - list.cursor) + 1;
  return markedItems(list).length;
}

const NOUNS: Partial<Record<GroupItem['type'], string>> = {
  tag: 'row',
  'playlist-file': 'playlist',
  'smart-playlist': 'smart playlist',
};
const tallies = new WeakMap<readonly Item[], string[]>();

/** How many rows there are of each kind. */
function tally(items: readonly Item[]): string[] {
  const known = tallies.get(items);
  if (known) return known;
  const amounts = new Map<string, number>();
  for (const item of items) {
    if (item.kind === 'line') continue;
    const noun = item.kind === 'song' ? 'song' : (NOUNS[item.type] ?? item.type);
    amounts.set(noun, (amounts.get(noun) ?? 0) + 1);
  }
  const texts = [...amounts].map(([noun, amount]) => count(amount, noun));
  tallies.set(items, texts);
  return texts;
}

/** `playingId`: the song from which the queue will play on in order, if it will. */
function contents(list: List, isSearch: boolean, playingId: number | undefined): string[] {
  const { items, shown, source } = list;
  const hasGroups = items[0]?.kind === 'group' || items.at(-1)?.kind === 'group';
  if (hasGroups && isSearch && !list.filter) return [];
  if (hasGroups && !list.filter) return tally(items);
  if (items[0]?.kind !== 'song')
    return !list.filter ? [] : [`${digits(shown.length)} of ${digits(items.length)}`];
  if (list.filter && isStillRead(items)) return [`${digits(shown.length)} so far`, 'still reading'];
  if (list.filter) return [`${digits(shown.length)} of ${count(items.length, 'song')}`];
  const from = source.id === 'queue' ? playingId : undefined;
  const seconds = secondsFrom(items, from);
  return [
    count(items.length, 'song'),
    ...(seconds ? [roughDuration(seconds) + (from === undefined ? '' : ' left')] : []),
  ];
}

/** What the rule under the tabs says about the active list. */
function listSummary(list: List | undefined, isSearch: boolean, playingId: number | undefined): Span[] {
  if (!list) return [['text', ' ']];
  const selected = selectedCount(list);
  const parts: Span[] = [
    ...(selected > 0 ? [['marked', `${digits(selected)} selected`] as const] : []),
    ...(list.filter ? [['accent', `/${list.filter}`] as const] : []),
    ...contents(list, isSearch, playingId).map((text): Span => ['muted', text]),
  ];
  return [
    ...parts.flatMap((part, index): Span[] => [['muted', index > 0 ? ' · ' : ' '], part]),
    ['text', ' '],
  ];
}

/** The stretches of the rule between the dividers that meet it. */
function partsOf(state: State, columns: number): { width: number; hasFocus: boolean }[] {
  const panes = state.overlay ? [] : screenPanes(state);
  const top = bodyRect(state.size).y;
  const ends = [...panes.flatMap(({ pane, x, y }) => (pane === 'divider' && y === top ? x : [])), columns];
  const focus = panes.find(({ pane }) => pane === state.focus)?.x ?? 0;
  return ends.map((end, index) => {
    const start = (ends[index - 1] ?? -1) + 1;
    return { width: end - start, hasFocus: focus >= start && focus < end };
  });
}

function Rule({ columns }: PlacedPane): ReactElement {
  const { server, beside } = useHeader();
  const summary = useEqual((state) => {
    const playingId =
      state.status?.state === 'stop' || state.status?.random ? undefined : state.status?.songId;
    return listSummary(activeList(state), state.focus === 'search', playingId);
  });
  const left: Span[] = [['text', ' '], ...(beside ? [] : server)];
  const { theme } = useLook();
  const parts = useEqual((state) => partsOf(state, columns)).map(({ width, hasFocus }, index) =>
    spread(theme, index === 0 ? left : [], hasFocus ? summary : [], width, '─'),
  );
  return <Lines lines={[parts.join(paintSpans(theme, [['muted', '┬']], 1))]} height={1} />;
}

export const rulePane: Pane = { name: 'rule', Component: Rule };
