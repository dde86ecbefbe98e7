import { join } from 'node:path';
import { explain } from '../../backend/errors.ts';
import type { FoundLyrics } from '../../formats/lyrics/lyrics.ts';
import type { Track } from '../../model/track.ts';
import type { Ui } from '../../store/open-ui.ts';
import { currentLyrics, songKey } from '../../store/ui/lyrics-view.ts';
import type { Lyrics } from '../../store/ui/pictures.ts';
import { SerialQueue } from '../../system/serial-queue.ts';
import { type Question, questionOf } from './fetched.ts';
import { findLyrics, type LyricsSettings } from './find-lyrics.ts';
import { readDelay, saveDelay } from './record-folder.ts';

export interface LoaderSettings extends Required<LyricsSettings> {
  /** LRCLIB may be asked without a command. */
  readonly fetches: boolean;
}

type Outcome = Omit<Lyrics, 'song'>;

function report({ lines, absence }: FoundLyrics, { title }: Question): string {
  if (absence === 'instrumental') return `"${title}" is an instrumental, says LRCLIB`;
  if (absence) return `LRCLIB has no lyrics for "${title}"`;
  return `Got ${lines[0]?.at === undefined ? 'plain' : 'synced'} lyrics for "${title}" from LRCLIB`;
}

/** Puts the playing song's lyrics into the store, and keeps their delay. Requests are no tasks: nothing waits for them. */
export class LyricsLoader {
  readonly #context: Ui;
  readonly #reload: () => void;
  readonly #delays: string;
  readonly #unsubscribe: () => void;
  readonly #closing = new AbortController();
  /** Ends what is being done for the song on screen. */
  #loading = new AbortController();
  #retry: NodeJS.Timeout | undefined;
  readonly #saves = new SerialQueue();
  /** The songs that `:fetch-lyrics` is asking about. */
  readonly #requested = new Set<string>();

  constructor(context: Ui, stateDirectory: string, reload: () => void) {
    this.#context = context;
    this.#reload = reload;
    this.#delays = join(stateDirectory, 'lyrics-delays');
    this.#unsubscribe = context.store.subscribe(({ lyrics }, { lyrics: before }) => {
      if (!lyrics || lyrics.song !== before?.song || lyrics.delay === before.delay) return;
      void context.tasks.add(this.#saves.run(() => saveDelay(this.#delays, lyrics.song, lyrics.delay ?? 0)));
    });
  }

  async load(track: Track, settings: LoaderSettings): Promise<void> {
    this.abandon();
    const { signal } = this.#loading;
    const found = await findLyrics(this.#context.backend, track, settings).catch(
      (error): Outcome => ({ lines: [], problem: explain(error) }),
    );
    const isOpen = found.lines.length === 0 && !found.absence && !('problem' in found);
    const isRequested = this.#requested.has(songKey(track));
    const question = isOpen && settings.fetches && !isRequested && questionOf(track);
    await this.#show(track, { ...found, isFetching: Boolean(question) }, signal);
    if (question && !signal.aborted) void this.#fetchUnasked(track, question, settings, signal);
  }

  /** For `:fetch-lyrics`. It goes on if the song changes, and says how it went. */
  async request(track: Track, settings: LoaderSettings): Promise<void> {
    const { backend, actions } = this.#context;
    const [song, question] = [songKey(track), questionOf(track)];
    const known = await findLyrics(backend, track, settings);
    if (known.lines.length > 0 && !known.isFetched) return actions.say('This song has lyrics of its own');
    if (!question) throw new Error('LRCLIB needs an artist and a title, and this song lacks one');
    actions.say(`Asking LRCLIB for "${question.title}"…`);
    if (this.#requested.has(song)) return;
    this.#requested.add(song);
    if (this.#isPlaying(song)) this.abandon();
    const { signal } = this.#closing;
    await this.#show(track, known, signal);
    void this.#fetch(question, settings, signal)
      .finally(() => this.#requested.delete(song))
      .then(
        (found) => {
          // A load that is under way may have read the cache too soon.
          if (this.#isPlaying(song)) this.abandon();
          actions.say(report(found, question));
          return this.#show(track, found, signal);
        },
        (error) => {
          if (!signal.aborted) actions.complain(error);
          return this.#show(track, { ...known, problem: explain(error) }, signal);
        },
      );
  }

  abandon(): void {
    clearTimeout(this.#retry);
    this.#loading.abort();
    this.#loading = new AbortController();
  }

  close(): void {
    this.abandon();
    this.#closing.abort();
    this.#unsubscribe();
  }

  async #fetch(question: Question, { fetched }: LoaderSettings, signal: AbortSignal): Promise<FoundLyrics> {
    const { fetchLyrics } = await import('./lrclib.ts');
    return fetchLyrics(fetched, question, signal);
  }

  async #fetchUnasked(
    track: Track,
    question: Question,
    settings: LoaderSettings,
    signal: AbortSignal,
  ): Promise<void> {
    try {
      await this.#show(track, await this.#fetch(question, settings, signal), signal);
    } catch (error) {
      const { BusyError } = await import('../../system/http/web-service.ts');
      if (error instanceof BusyError && !signal.aborted)
        this.#retry = setTimeout(this.#reload, error.until - Date.now() + 2);
      await this.#show(track, { lines: [], problem: explain(error) }, signal);
    }
  }

  #isPlaying(song: string): boolean {
    const { current } = this.#context.store.getState();
    return current !== undefined && songKey(current) === song;
  }

  /** Unless the song has changed. The user's scrolling and delay stay. */
  async #show(track: Track, outcome: Outcome, signal: AbortSignal): Promise<void> {
    const { store, actions } = this.#context;
    const song = songKey(track);
    await this.#saves.idle();
    const saved = await readDelay(this.#delays, song);
    if (signal.aborted || !this.#isPlaying(song)) return;
    const { top, delay = saved } = currentLyrics(store.getState()) ?? {};
    const isFetching = outcome.isFetching || this.#requested.has(song);
    actions.setLyrics({ ...outcome, song, top, delay, isFetching });
  }
}
