import { createStore, type StoreApi } from 'zustand/vanilla';
import type { Status } from '../mpd/index.ts';
import type { SongItem } from './items.ts';
import type { Size } from './layout.ts';
import type { List } from './list.ts';
import type { Cover } from './playing/layout.ts';
import type { Lyrics } from './playing/lyrics-view.ts';
import type { Prompt } from './prompt.ts';
import type { Attributes, Entry } from './queue/entry.ts';
import type { Track } from './track.ts';

export const SCREENS = ['queue', 'library', 'files', 'playlists', 'search', 'playing', 'server'] as const;
export type ScreenName = (typeof SCREENS)[number];

/** A screen's lists from left to right. The one after `depth`, if any, previews the cursor row. */
export interface Pane {
  readonly columns: readonly List[];
  readonly depth: number;
}

export interface Link {
  readonly phase: 'connecting' | 'up' | 'locked' | 'down';
  readonly address: string;
  readonly problem?: string | undefined;
}

export interface Message {
  readonly text: string;
  readonly tone: 'info' | 'error';
  readonly at: number;
  readonly undoHint?: boolean;
}

/** A message that a write failed. It stays in sight until it can have been read, whatever is said after it. */
export interface Warning extends Message {
  /** What it is about, so that a later success can withdraw it. */
  readonly about?: unknown;
  readonly inDoubt: boolean;
  /** It is only for a user who leaves before answering a question. */
  readonly quiet?: boolean;
}

export interface Progress {
  readonly label: string;
  readonly done: number;
  readonly total: number;
}

export interface State {
  readonly size: Size;
  readonly link: Link;
  readonly status: Status | undefined;
  /** When `status` was true, by `performance.now()`. */
  readonly statusAt: number;
  readonly current: Track | undefined;
  /** How many songs the running database update has reached. */
  readonly scanned: number | undefined;
  /** Priorities and ranges that are shown already but not yet confirmed. */
  readonly pendingAttributes: ReadonlyMap<Entry, Attributes>;
  readonly upNext: readonly Entry[];
  readonly stopAfter: Entry | undefined;
  /** When the sleep timer runs out, by `performance.now()`; then `due` until the song has ended. */
  readonly sleep: number | 'due' | undefined;
  readonly screen: ScreenName;
  readonly panes: Readonly<Partial<Record<ScreenName, Pane>>>;
  /** Help, song info or a picker, shown in place of the screen. */
  readonly overlay: List | undefined;
  readonly prompt: Prompt | undefined;
  readonly query: string;
  /** A remark beside the query: the index is being built, or the results are cut short. */
  readonly queryNote: string | undefined;
  /** From file to its `rating` sticker, 0 to 10. */
  readonly ratings: ReadonlyMap<string, number>;
  /** Whether the settings and the terminal allow pictures. */
  readonly showsCovers: boolean;
  /** The latest that were found, which may belong to an earlier song. */
  readonly cover: Cover | undefined;
  readonly lyrics: Lyrics | undefined;
  readonly message: Message | undefined;
  readonly warnings: readonly Warning[];
  readonly progress: Progress | undefined;
  /** What was last cut or yanked. */
  readonly register: readonly SongItem[];
  /** The keys of a sequence that is not complete yet. */
  readonly prefix: readonly string[];
}

export type Store = StoreApi<State>;

export function createPlayerStore(size: Size): Store {
  return createStore<State>(() => ({
    size,
    link: { phase: 'connecting', address: '' },
    status: undefined,
    statusAt: 0,
    current: undefined,
    scanned: undefined,
    pendingAttributes: new Map(),
    upNext: [],
    stopAfter: undefined,
    sleep: undefined,
    screen: 'queue',
    panes: {},
    overlay: undefined,
    prompt: undefined,
    query: '',
    queryNote: undefined,
    ratings: new Map(),
    showsCovers: false,
    cover: undefined,
    lyrics: undefined,
    message: undefined,
    warnings: [],
    progress: undefined,
    register: [],
    prefix: [],
  }));
}

export function until(store: Store, holds: (state: State) => boolean): Promise<void> | undefined {
  if (holds(store.getState())) return undefined;
  return new Promise((resolve) => {
    const stop = store.subscribe((state) => {
      if (!holds(state)) return;
      stop();
      resolve();
    });
  });
}
