import { join } from 'node:path';
import type { Settings } from '../../config/settings.ts';
import type { LyricsSettings } from '../../media/lyrics/find-lyrics.ts';
import type { LoaderSettings, LyricsLoader } from '../../media/lyrics/lyrics-loader.ts';
import { isOnline } from '../../store/session/connection.ts';
import { roomFor } from '../../store/ui/layout/body.ts';
import { currentLyrics, lyricsClock, songKey } from '../../store/ui/lyrics-view.ts';
import type { State } from '../../store/ui/state.ts';
import { cacheDirectory } from '../../system/paths.ts';
import type { Attachment, AttachmentContext } from './attachment.ts';

const LONGEST_WAIT_SECONDS = 3600;

export function lyricsSettings(
  { lyricsDirectory, textEncoding, lyrics }: Settings,
  env: NodeJS.ProcessEnv,
): Required<LyricsSettings> {
  return {
    lyrics: lyricsDirectory ?? (env.HOME && join(env.HOME, '.lyrics')),
    encoding: textEncoding,
    fetched: { url: lyrics.url, cache: join(cacheDirectory(env), 'lyrics') },
  };
}

/** The song whose lyrics are on screen. */
function wantedSong(state: State): string | undefined {
  return state.current && isOnline(state) && roomFor(state, 'lyrics') ? songKey(state.current) : undefined;
}

/** Has the lyrics read on each visit to their pane and for each song there, and redraws as lines fall due. */
export function attachLyrics({ context, requestFrame }: AttachmentContext): Attachment {
  const { store, tasks, host } = context;
  let settings: LoaderSettings | undefined;
  let loader: LyricsLoader | undefined;
  let wanted: string | undefined;
  let nextLine: NodeJS.Timeout | undefined;
  let isClosed = false;

  const withLoader = async (
    job: (loader: LyricsLoader, settings: LoaderSettings) => Promise<void>,
  ): Promise<void> => {
    const { LyricsLoader } = await import('../../media/lyrics/lyrics-loader.ts');
    if (isClosed || !settings) return;
    loader ??= new LyricsLoader(context, () => void load());
    await job(loader, settings);
  };
  const load = tasks.coalesced(() =>
    withLoader(async (loader, settings) => {
      const { current } = store.getState();
      if (wanted && current) await loader.load(current, settings);
    }),
  );
  const unsubscribe = store.subscribe((state, previous) => {
    const before = wanted;
    wanted = wantedSong(state);
    if (wanted !== before) loader?.abandon();
    if (wanted && wanted !== before) void load();
    const request = state.lyricsRequest;
    if (request && request !== previous.lyricsRequest)
      void tasks.add(withLoader((loader, settings) => loader.request(request.track, settings)));
  });

  return {
    configure(given): void {
      settings = { ...lyricsSettings(given, host.env), fetches: given.lyrics.fetch };
      loader?.abandon();
      if (wanted) void load();
    },
    afterFrame(state): void {
      clearTimeout(nextLine);
      const elapsed = wanted && state.status?.state === 'play' ? lyricsClock(state, state.now) : undefined;
      if (elapsed === undefined) return;
      const { lines = [], delay = 0 } = currentLyrics(state) ?? {};
      const due = lines.find(({ at = 0 }) => at > elapsed)?.at;
      if (due === undefined || due + delay > (state.status?.duration || Number.POSITIVE_INFINITY)) return;
      nextLine = setTimeout(requestFrame, 1000 * Math.min(due - elapsed, LONGEST_WAIT_SECONDS) + 2);
    },
    close(): void {
      isClosed = true;
      wanted = undefined;
      loader?.close();
      unsubscribe();
      clearTimeout(nextLine);
    },
  };
}
