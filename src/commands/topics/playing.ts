import type { Done } from '../../model/write-result.ts';
import { isLive } from '../../store/session/playback.ts';
import { rectOf } from '../../store/ui/layout/body.ts';
import {
  currentLyrics,
  delayLabel,
  type LyricsWindow,
  lyricsWindow,
  sungLine,
} from '../../store/ui/lyrics-view.ts';
import type { Command } from '../command.ts';
import { oneOf } from '../values.ts';

const MOVES = {
  down: ({ top }) => top + 1,
  up: ({ top }) => top - 1,
  'page-down': ({ top, height }) => top + height,
  'page-up': ({ top, height }) => top - height,
  'half-page-down': ({ top, height }) => top + Math.ceil(height / 2),
  'half-page-up': ({ top, height }) => top - Math.ceil(height / 2),
  top: () => 0,
  bottom: ({ lastTop }) => lastTop,
  follow: () => undefined,
} satisfies Record<string, (window: LyricsWindow) => number | undefined>;
const PLACES = Object.keys(MOVES) as (keyof typeof MOVES)[];

const NUDGE_SECONDS = 0.25;
const NUDGES = {
  earlier: (delay) => delay - NUDGE_SECONDS,
  later: (delay) => delay + NUDGE_SECONDS,
  reset: () => 0,
} satisfies Record<string, (delay: number) => number>;
const WAYS = Object.keys(NUDGES) as (keyof typeof NUDGES)[];

export const playingCommands: Command[] = [
  {
    name: 'scroll-lyrics',
    description: 'Scroll the lyrics, or follow the song again',
    topic: 'Playback',
    args: [{ name: 'WHERE', complete: () => PLACES }],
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
      const move = MOVES[oneOf(where, PLACES)];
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
  {
    name: 'nudge-lyrics',
    description: 'Have the lyrics come earlier or later, for this song',
    topic: 'Playback',
    args: [{ name: 'earlier|later|reset', check: (way) => oneOf(way, WAYS), complete: () => WAYS }],
    keys: { '[': 'earlier', ']': 'later' },
    keysOn: 'playing',
    run({ store, actions }, [way = '']): Done {
      const nudge = NUDGES[oneOf(way, WAYS)];
      const lyrics = currentLyrics(store.getState());
      if (lyrics?.lines[0]?.at === undefined) throw new Error('There are no synced lyrics to nudge');
      if (isLive(store.getState())) throw new Error('Lyrics cannot follow a stream');
      const delay = nudge(lyrics.delay ?? 0);
      actions.setLyrics({ ...lyrics, delay });
      return delay === 0 ? 'Lyrics come as written' : `Lyrics come ${delayLabel(delay)}`;
    },
  },
  {
    name: 'fetch-lyrics',
    description: "Get this song's lyrics from the internet",
    topic: 'Playback',
    needs: ['server'],
    run({ store, actions }): Done {
      const { current } = store.getState();
      if (!current) throw new Error('Nothing is playing');
      actions.requestLyrics(current);
    },
  },
];
