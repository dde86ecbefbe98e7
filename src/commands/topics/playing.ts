import type { Done } from '../../store/model/reply.ts';
import { rectOf } from '../../store/ui/layout/body.ts';
import { currentLyrics, type LyricsWindow, lyricsWindow, sungLine } from '../../store/ui/lyrics-view.ts';
import { UsageError } from '../../text/usage-error.ts';
import type { Command } from '../command.ts';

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
    run({ store, actions }, [where = '']): Done {
      const move = MOVES.get(where);
      if (!move) throw new UsageError(`"${where}" is not one of ${[...MOVES.keys()].join(', ')}`);
      const state = store.getState();
      const lyrics = currentLyrics(state);
      if (!lyrics?.lines.length) throw new Error('There are no lyrics to scroll');
      const rect = rectOf(state, 'lyrics') ?? rectOf({ ...state, screen: 'playing' }, 'lyrics') ?? state.size;
      actions.setLyrics({
        ...lyrics,
        top: move(lyricsWindow(lyrics, rect, sungLine(state, performance.now()))),
      });
    },
  },
];
