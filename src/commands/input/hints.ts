import { opens } from '../../model/items.ts';
import { activeList } from '../../store/ui/browsers.ts';
import { cursorItem } from '../../store/ui/list.ts';
import type { State } from '../../store/ui/state.ts';
import { smartOfRow } from '../../store/ui/views/smart-playlists.ts';
import { lastResult } from '../../system/memoize.ts';
import { lineLabel } from '../command-line.ts';
import type { KeyState } from './keymap.ts';
import {
  activeBindings,
  type Bindings,
  continuations,
  type Keymap,
  keysFor,
  sequenceLabel,
  splitCount,
} from './keymap.ts';

export type HintState = KeyState & Pick<State, 'current'>;

export interface Hint {
  readonly key: string;
  readonly label: string;
}

/** Command lines with the word that the footer shows for them, the most useful first. */
function usefulLines(state: HintState): Record<string, string> {
  const list = activeList(state);
  const item = list && cursorItem(list);
  if (state.overlay)
    return {
      back: 'close',
      ...(item?.kind === 'line' && item.choose && { open: 'choose' }),
      filter: 'filter',
    };
  if (state.focus === 'lyrics' && state.current)
    return { toggle: 'pause', next: 'next', info: 'info', 'add-to': 'to playlist', locate: 'locate' };
  if (state.focus === 'queue' && list?.phase === 'ready' && list.items.length === 0)
    return { 'shuffle-library': 'shuffle library', 'command-line': 'commands', quit: 'quit' };
  if (!list || !item) return { 'command-line': 'commands', quit: 'quit' };
  if (item.kind === 'line') return item.choose ? { open: 'change' } : {};
  const leave = (list.filter || list.marks.size > 0 || list.anchor !== undefined) && {
    back: list.marks.size > 0 || list.anchor !== undefined ? 'unmark' : 'show all',
  };
  if (state.focus === 'queue' || list.source.playlist !== undefined) {
    return { ...leave, cut: 'cut', paste: 'paste', select: 'select', filter: 'filter', 'up-next': 'up next' };
  }
  if (item.kind === 'group' && item.type === 'playlist') {
    return { ...leave, replace: 'play', add: 'add', 'new-playlist': 'new', rename: 'rename', cut: 'delete' };
  }
  const smart = smartOfRow(item);
  if (smart) {
    const own = !smart.isConfigured && { 'edit-query': 'query', rename: 'rename', cut: 'delete' };
    const random = /\bsort:\S*random/i.test(smart.query) && { reshuffle: 'reshuffle' };
    return { ...leave, replace: 'play', add: 'add', ...random, duplicate: 'store', ...own };
  }
  const browse: Record<string, string> | false =
    state.focus === 'library'
      ? { browse: 'browse by' }
      : state.focus === 'search' && { 'screen search': 'edit search', 'save-search': 'save' };
  return {
    ...leave,
    open: opens(item) ? 'open' : 'play',
    add: 'add',
    'up-next': 'up next',
    ...browse,
    replace: 'replace',
    info: 'info',
    filter: 'filter',
  };
}

/** Takes the labels as JSON. Looking the keys up is too slow to do for every key. */
const hintsOf = lastResult((bindings: Bindings, labels: string): Hint[] =>
  Object.entries<string>(JSON.parse(labels)).flatMap(([line, label]) =>
    keysFor(bindings, line)
      .slice(0, 1)
      .map((key) => ({ key, label })),
  ),
);

function countHints(bindings: Bindings): Hint[] {
  const labels = { down: 'down', up: 'up', bottom: 'row', cut: 'cut', yank: 'yank', 'next-screen': 'screen' };
  return hintsOf(bindings, JSON.stringify(labels));
}

/** What the footer offers; the last hint is the one to keep when there is room for only one. */
export function hintsFor(state: HintState, keymap: Keymap): Hint[] {
  const bindings = activeBindings(keymap, state);
  if (state.prefix.length > 0) {
    const [, typed] = splitCount(keymap, state);
    if (typed.length === 0) return countHints(bindings);
    return continuations(bindings, typed).map(([rest, line]) => ({
      key: sequenceLabel(rest),
      label: lineLabel(line),
    }));
  }
  return hintsOf(
    bindings,
    JSON.stringify({ ...usefulLines(state), ...(!state.overlay && { help: 'help' }) }),
  );
}
