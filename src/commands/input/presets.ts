import type { ScreenName } from '../../model/layout/screens.ts';
import { SCREENS } from '../../model/layout/screens.ts';
import { type Bindings, bindingsOn, clash, clearOf, type Keymap } from './keymap.ts';

type Keys = Readonly<Record<string, string>>;

function changes(global: Keys, screens: Partial<Record<ScreenName, Keys>> = {}): Keymap {
  const maps = Object.entries(screens).map(([screen, keys]) => [screen, new Map(Object.entries(keys))]);
  return { global: new Map(Object.entries(global)), screens: Object.fromEntries(maps) };
}

function unbound(keys: string): Keys {
  return Object.fromEntries([...keys].map((key) => [key, '']));
}

/** tacet's own commands, whose keys the other clients use. Neither of them uses `t`. */
const OWN: Keys = {
  't u': 'undo',
  't r': 'redo',
  't .': 'again',
  't y': 'yank',
  't p': 'paste',
  't v': 'select',
  't e': 'up-next',
  't a': 'replace',
  't n': 'new-playlist',
  't z': 'shuffle-library',
};

const VIM = changes(
  {
    ...unbound('1234567'),
    'd d': 'cut',
    x: 'cut',
    'y y': 'yank',
    p: 'paste',
    P: 'paste above',
    V: 'select',
    c: 'toggle',
    'g t': 'next-screen',
    'g T': 'prev-screen',
    'ctrl-f': 'page-down',
    'ctrl-b': 'page-up',
    '/': 'find',
    '?': 'find-back',
    '&': 'filter',
    'g ?': 'help',
  },
  { playlists: { n: 'find-next', O: 'new-playlist' } },
);

/** After ncmpcpp 0.9.2. Its keys for what tacet lacks are unbound, lest a habit edit the queue. */
const NCMPCPP = changes(
  {
    ...unbound('=eFLNPUY'),
    ...OWN,
    1: 'screen queue',
    2: 'screen files',
    3: 'screen search',
    4: 'screen library',
    5: 'screen playlists',
    7: 'screen server',
    '@': 'screen server',
    l: 'screen playing',
    '/': 'find',
    '?': 'find-back',
    '.': 'find-next',
    ',': 'find-prev',
    'ctrl-f': 'filter',
    'ctrl-_': 'select-found',
    insert: 'mark',
    'shift-down': 'mark',
    'ctrl-v': 'select',
    v: 'select-invert',
    V: 'unmark',
    B: 'select-album',
    space: 'add',
    a: 'add-to',
    A: 'command-line add',
    '`': 'command-line random-add',
    backspace: 'out',
    '+': 'volume +2',
    '-': 'volume -2',
    f: 'seek +1',
    b: 'seek -1',
    g: 'command-line seek',
    y: 'single',
    X: 'command-line crossfade',
    u: 'update',
    delete: 'cut',
    c: 'clear',
    C: 'crop',
    m: 'move-up',
    n: 'move-down',
    Z: 'shuffle',
    S: 'save',
    'ctrl-s': 'command-line sort',
    'ctrl-r': 'reverse',
    'ctrl-p': 'command-line priority',
    '~': 'locate',
    G: 'locate-file',
  },
  {
    queue: { right: 'volume +2', left: 'volume -2', backspace: 'seek 0' },
    library: { 4: 'browse', '`': 'browse' },
    playlists: { e: 'rename' },
  },
);

/** After rmpc's example config. */
const RMPC = changes(
  {
    ...unbound('LX'),
    ...OWN,
    '/': 'find',
    't /': 'filter',
    1: 'screen queue',
    2: 'screen files',
    3: 'browse artist',
    4: 'browse album-artist',
    5: 'screen library',
    6: 'screen playlists',
    7: 'screen search',
    8: 'screen playing',
    'o o': 'screen server',
    'o P': 'screen server',
    'o I': 'screen playing',
    'o i': 'info',
    'g t': 'next-screen',
    'g T': 'prev-screen',
    z: 'repeat',
    x: 'random',
    c: 'consume',
    v: 'single',
    '.': 'volume +5',
    ',': 'volume -5',
    u: 'update',
    U: 'rescan',
    R: 'command-line random-add',
    'ctrl-f': 'page-down',
    'ctrl-b': 'page-up',
    'ctrl-space': 'select-invert',
    A: 'add-all',
    D: 'cut',
    'ctrl-r': 'rename',
    'ctrl-s s': 'add-to',
    'ctrl-s a': 'save',
    r: 'command-line rate',
    y: 'copy name',
    Y: 'copy path',
  },
  {
    queue: { d: 'cut', D: 'clear', C: 'playing', L: 'select-album', X: 'shuffle' },
    playlists: { n: 'find-next' },
    search: { i: 'screen search' },
  },
);

/** Each is a set of changes to the default keys. */
export const PRESETS = {
  default: changes({}),
  vim: { ...VIM, vim: true },
  ncmpcpp: NCMPCPP,
  rmpc: RMPC,
} satisfies Record<string, Keymap>;

const NONE: Bindings = new Map();

/** Lays `changes` over `base`. A change wins over all that it clashes with; an empty line only removes. */
export function rebind(base: Keymap, changes: Keymap): Keymap {
  const screens = SCREENS.map((screen) => {
    const own = changes.screens[screen] ?? NONE;
    const kept = clearOf(base.screens[screen] ?? NONE, new Map([...changes.global, ...own]));
    return [screen, new Map([...own, ...kept])];
  });
  // Hints show a command's first key, which should be the chosen one.
  const global = [...changes.global, ...clearOf(base.global, changes.global)].filter(([, line]) => line);
  return { ...base, ...changes, global: new Map(global), screens: Object.fromEntries(screens) };
}

/** A sentence for each change that switches off other keys, because one begins the other. */
export function displaced(base: Keymap, changes: Keymap): string[] {
  return [undefined, ...SCREENS].flatMap((screen) => {
    const before = screen
      ? bindingsOn(rebind(base, { ...changes, screens: {} }), screen)
      : new Map([...Object.values(base.screens), base.global].flatMap((bindings) => [...bindings]));
    return [...((screen ? changes.screens[screen] : changes.global) ?? NONE)].flatMap(([sequence, line]) => {
      const lost = [...before].filter(([other, was]) => was && other !== sequence && clash(other, sequence));
      if (!line || lost.length === 0) return [];
      const list = lost.map(([other, was]) => `"${other}" (${was})`).join(', ');
      return `Note: "${sequence}"${screen ? ` on ${screen}` : ''} switches off ${list}.`;
    });
  });
}
