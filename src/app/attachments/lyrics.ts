import { join } from 'node:path';
import type { Settings } from '../../config/settings.ts';
import type { LyricsSettings } from '../../media/lyrics/find-lyrics.ts';
import type { LoaderSettings, LyricsLoader } from '../../media/lyrics/lyrics-loader.ts';
import { isOnline } from '../../store/session/connection.ts';
import { roomFor } from '../../store/ui/layout/body.ts';
import { currentLyrics, lyricsClock, songKey } from '../../store/ui/lyrics-view.ts';
import type { State } from '../../store/ui/state.ts';
import { Lazy } from '../../system/lazy.ts';
import { cacheDirectory, stateDirectory } from '../../system/paths.ts';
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
  const loader: Lazy<LyricsLoader> = new Lazy(async () => {
    const { LyricsLoader } = await import('../../media/lyrics/lyrics-loader.ts');
    return new LyricsLoader(context, stateDirectory(host.env), () => void load());
  });
  let wanted: string | undefined;
  let nextLine: NodeJS.Timeout | undefined;

  const withLoader = async (
    job: (loader: LyricsLoader, settings: LoaderSettings) => Promise<void>,
  ): Promise<void> => {
    const loaded = await loader.get();
    if (settings) await job(loaded, settings);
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
    if (wanted !== before) loader.value?.abandon();
    if (wanted && wanted !== before) void load();
    const request = state.lyricsRequest;
    if (request && request !== previous.lyricsRequest)
      void tasks.add(withLoader((loader, settings) => loader.request(request.track, settings)));
  });

  return {
    configure(given): void {
      settings = { ...lyricsSettings(given, host.env), fetches: given.lyrics.fetch };
      loader.value?.abandon();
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
      settings = undefined;
      wanted = undefined;
      loader.ifUsed((loaded) => loaded.close());
      unsubscribe();
      clearTimeout(nextLine);
    },
  };
}
