import { join } from 'node:path';
import type { Settings } from '../../config/settings.ts';
import { explain } from '../../store/backend/errors.ts';
import type { LyricsSettings } from '../../store/lyrics/find-lyrics.ts';
import { isOnline } from '../../store/session/connection.ts';
import { roomFor } from '../../store/ui/layout/body.ts';
import { currentLyrics, lyricsClock, songKey } from '../../store/ui/lyrics-view.ts';
import type { Lyrics } from '../../store/ui/pictures.ts';
import type { State } from '../../store/ui/state.ts';
import { DETECT, guessNote } from '../../text/encodings.ts';
import type { Attachment, AttachmentContext } from './attachment.ts';

const LONGEST_WAIT_SECONDS = 3600;

export function lyricsSettings(
  { lyricsDirectory, textEncoding }: Settings,
  { HOME }: NodeJS.ProcessEnv,
): LyricsSettings {
  return { lyrics: lyricsDirectory ?? (HOME && join(HOME, '.lyrics')), encoding: textEncoding };
}

/** The song whose lyrics are on screen. */
function wantedSong(state: State): string | undefined {
  return state.current && isOnline(state) && roomFor(state, 'lyrics') ? songKey(state.current) : undefined;
}

/** Reads the lyrics on each visit to the Playing screen and for each song there, and redraws as lines fall due. */
export function attachLyrics({ context, requestFrame }: AttachmentContext): Attachment {
  const { store, actions, backend, tasks, host } = context;
  let settings: LyricsSettings = { lyrics: undefined, encoding: DETECT };
  let wanted: string | undefined;
  let nextLine: NodeJS.Timeout | undefined;

  const load = tasks.coalesced(async () => {
    const { findLyrics } = await import('../../store/lyrics/find-lyrics.ts');
    const [song, track] = [wanted, store.getState().current];
    if (!song || !track) return;
    const found = await findLyrics(backend, track, settings).then(
      ({ lines, guessed }): Lyrics => ({ song, lines, ...(guessed && { problem: guessNote(guessed) }) }),
      (error): Lyrics => ({ song, lines: [], problem: explain(error) }),
    );
    if (song === wanted) actions.setLyrics({ ...found, top: currentLyrics(store.getState())?.top });
  });
  const unsubscribe = store.subscribe((state) => {
    const before = wanted;
    wanted = wantedSong(state);
    if (wanted && wanted !== before) void load();
  });

  return {
    configure(given): void {
      settings = lyricsSettings(given, host.env);
      if (wanted) void load();
    },
    afterFrame(state): void {
      clearTimeout(nextLine);
      const elapsed = wanted && state.status?.state === 'play' ? lyricsClock(state, state.now) : undefined;
      if (elapsed === undefined) return;
      const due = currentLyrics(state)?.lines.find(({ at = 0 }) => at > elapsed)?.at;
      if (due === undefined || due > (state.status?.duration || due)) return;
      nextLine = setTimeout(requestFrame, 1000 * Math.min(due - elapsed, LONGEST_WAIT_SECONDS) + 2);
    },
    close(): void {
      wanted = undefined;
      unsubscribe();
      clearTimeout(nextLine);
    },
  };
}
