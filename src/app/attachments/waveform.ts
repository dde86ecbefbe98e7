import { isOnline } from '../../store/session/connection.ts';
import { rectOf } from '../../store/ui/layout/body.ts';
import { playedKey } from '../../store/ui/sound.ts';
import type { State } from '../../store/ui/state.ts';
import { Lazy } from '../../system/lazy.ts';
import { cacheDirectory } from '../../system/paths.ts';
import type { Attachment, AttachmentContext } from './attachment.ts';

function wantedSong(state: State): string | undefined {
  return state.screen === 'playing' && isOnline(state) && rectOf(state, 'details')
    ? playedKey(state)
    : undefined;
}

/** Finds the playing song's waveform while the Playing screen shows, and gives up on it when either changes. */
export function attachWaveform({ context }: AttachmentContext): Attachment {
  const { store, actions, backend, tasks, host } = context;
  let isOn = false;
  let cache: string | undefined;
  let musicFolder: string | undefined;
  let wanted: string | undefined;
  const finder = new Lazy(
    async () => new (await import('../../media/waveform/finder.ts')).WaveformFinder(backend, host.env),
  );
  let work: AbortController | undefined;

  const load = tasks.coalesced(async () => {
    const loaded = await finder.get();
    const song = wanted;
    if (!song) return;

    work = new AbortController();
    const { signal } = work;
    // Whatever is in the way, the plain bar does the job.
    const levels = await loaded.find(cache, signal).catch(() => undefined);
    if (!signal.aborted) actions.setWaveform(levels && { song, levels });
  });
  const want = (song: string | undefined): void => {
    if (song === wanted) return;
    wanted = song;
    work?.abort();
    if (song) void load();
  };
  const follow = (): void => want(isOn ? wantedSong(store.getState()) : undefined);
  const unsubscribe = store.subscribe(follow);

  return {
    configure(settings, { characters }): void {
      isOn = settings.waveform && !settings.lean && characters === 'unicode';
      cache = settings.cache ? cacheDirectory(host.env) : undefined;
      if (musicFolder !== settings.musicDirectory) want(undefined);
      musicFolder = settings.musicDirectory;
      if (!isOn) actions.setWaveform(undefined);
      follow();
    },
    close(): void {
      unsubscribe();
      want(undefined);
    },
  };
}
