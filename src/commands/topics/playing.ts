import { UsageError } from '../../store/messages.ts';
import { currentLyrics, type LyricsWindow, lyricsWindow } from '../../store/playing/lyrics-view.ts';
import type { Command, Done } from '../command.ts';

const MOVES = new Map<string, (window: LyricsWindow) => number | undefined>([
  ['down', ({ top }) => top + 1],
  ['up', ({ top }) => top - 1],
  ['page-down', ({ top, height }) => top + height],
  ['page-up', ({ top, height }) => top - height],
  ['half-page-down', ({ top, height }) => top + Math.ceil(height / 2)],
  ['half-page-up', ({ top, height }) => top - Math.ceil(height / 2)],
  ['top', () => 0],
  ['bottom', ({ lastTop }) => lastTop],
  ['follow', () => undefined],
]);

export const playingCommands: Command[] = [
  {
    name: 'scroll-lyrics',
    description: 'Scroll the lyrics, or follow the song again',
    topic: 'Playback',
    args: [{ name: 'WHERE', complete: () => [...MOVES.keys()] }],
    keys: {
      j: 'down',
      down: 'down',
      k: 'up',
      up: 'up',
      pagedown: 'page-down',
      pageup: 'page-up',
      'ctrl-d': 'half-page-down',
      'ctrl-u': 'half-page-up',
      'g g': 'top',
      home: 'top',
      G: 'bottom',
      end: 'bottom',
      o: 'follow',
    },
    keysOn: 'playing',
    run({ session: { store } }, [where = '']): Done {
      const move = MOVES.get(where);
      if (!move) throw new UsageError(`"${where}" is not one of ${[...MOVES.keys()].join(', ')}`);
      const state = store.getState();
      const lyrics = currentLyrics(state);
      if (!lyrics?.lines.length) throw new Error('There are no lyrics to scroll');
      store.setState({ lyrics: { ...lyrics, top: move(lyricsWindow(state, lyrics, performance.now())) } });
    },
  },
];
