import { join } from 'node:path';
import { explain } from '../store/messages.ts';
import type { LyricsFolders } from '../store/playing/find-lyrics.ts';
import { currentLyrics, type Lyrics, lyricsClock, songKey } from '../store/playing/lyrics-view.ts';
import type { State } from '../store/state.ts';
import type { Attachment, Parts } from './attachment.ts';

const LONGEST_WAIT_SECONDS = 3600;

/** The song whose lyrics are on screen. */
function wantedSong({ screen, current, link }: State): string | undefined {
  return screen === 'playing' && link.phase === 'up' && current ? songKey(current) : undefined;
}

/** Reads the lyrics on each visit to the Playing screen and for each song there, and redraws as lines fall due. */
export function attachLyrics({ context: { session, host }, server }: Parts): Attachment {
  const { store, tasks } = session;
  let folders: LyricsFolders = { lyrics: undefined, music: undefined };
  let wanted: string | undefined;
  let nextLine: NodeJS.Timeout | undefined;

  const load = tasks.coalesced(async () => {
    const { findLyrics } = await import('../store/playing/find-lyrics.ts');
    const [song, track] = [wanted, store.getState().current];
    if (!song || !track) return;
    const found = await findLyrics(session, track, folders).then(
      (lines): Lyrics => ({ song, lines }),
      (error): Lyrics => ({ song, lines: [], problem: explain(error) }),
    );
    if (song === wanted)
      store.setState((state) => ({ lyrics: { ...found, top: currentLyrics(state)?.top } }));
  });
  const unsubscribe = store.subscribe((state) => {
    const before = wanted;
    wanted = wantedSong(state);
    if (wanted && wanted !== before) void load();
  });

  return {
    configure({ lyricsDirectory, musicDirectory }): void {
      const { HOME } = host.env;
      folders = {
        lyrics: lyricsDirectory ?? (HOME && join(HOME, '.lyrics')),
        music: musicDirectory ?? server.musicDirectory,
      };
      if (wanted) void load();
    },
    afterFrame({ state, now }): void {
      clearTimeout(nextLine);
      const elapsed = wanted && state.status?.state === 'play' ? lyricsClock(state, now) : undefined;
      if (elapsed === undefined) return;
      const due = currentLyrics(state)?.lines.find(({ at = 0 }) => at > elapsed)?.at;
      if (due === undefined || due > (state.status?.duration ?? 0)) return;
      // Any write to the store brings a frame.
      nextLine = setTimeout(
        () => store.setState({}),
        1000 * Math.min(due - elapsed, LONGEST_WAIT_SECONDS) + 2,
      );
    },
    close(): void {
      wanted = undefined;
      unsubscribe();
      clearTimeout(nextLine);
    },
  };
}
