import { playingLayout } from './playing.ts';
import type { Layout, Size } from './tree.ts';
import { pane } from './tree.ts';

/** What a screen's layout may depend on. */
export interface Space extends Size {
  readonly showsCovers: boolean;
  readonly hasSong: boolean;
}

/** One tab: some panes, and the one among them that takes the keys at first. */
export interface Screen {
  readonly focus: string;
  layout(space: Space): Layout;
}

function whole(name: string): Screen {
  return { focus: name, layout: () => pane(name) };
}

export const SCREEN_TABLE = {
  queue: whole('queue'),
  library: whole('library'),
  files: whole('files'),
  playlists: whole('playlists'),
  search: whole('search'),
  playing: {
    focus: 'lyrics',
    layout: (space) => (space.hasSong ? playingLayout(space, space.showsCovers) : pane('idle')),
  },
  server: whole('server'),
} satisfies Record<string, Screen>;

export type ScreenName = keyof typeof SCREEN_TABLE;

export const SCREENS = Object.keys(SCREEN_TABLE) as readonly ScreenName[];
