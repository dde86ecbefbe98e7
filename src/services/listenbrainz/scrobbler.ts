import { join } from 'node:path';
import { toTrack } from '../../model/track.ts';
import { elapsedAt } from '../../store/session/playback.ts';
import type { Listen } from '../listens.ts';
import type { ServiceContext } from '../service.ts';
import type { Account } from './api.ts';
import { forgetOtherPlay, noteCounted, type Sighting } from './last-counted.ts';
import { Sender } from './sender.ts';
import { Spool } from './spool.ts';
import { metadataOf, type TrackMetadata } from './submission.ts';

/** Turns plays into spooled listens, and keeps a sender for the account in force. */
export class Scrobbler {
  readonly #context: ServiceContext;
  readonly #folder: () => string;
  readonly #spool: Spool;
  readonly #described = new WeakMap<Listen, Promise<TrackMetadata | undefined>>();
  #account: Account | undefined;
  #sender: Sender | undefined;
  #stopped: Promise<void> | undefined;

  constructor(context: ServiceContext, folder: () => string | undefined) {
    this.#context = context;
    this.#folder = () => {
      const path = folder();
      if (path === undefined) throw new Error('Nothing is kept for this server');
      return path;
    };
    this.#spool = new Spool(this.#folder);
  }

  /** Tries what is spooled at once. Without an account nothing more is sent. */
  sendTo(account: Account | undefined): void {
    if (account?.token !== this.#account?.token || account?.url !== this.#account?.url) {
      this.#account = account;
      this.#stopped = this.#sender?.stop() ?? this.#stopped;
      this.#sender = account && new Sender(account, this.#spool, this.#context.notifier, this.#stopped);
    }
    void this.#sender?.send();
  }

  sighted(sighting: Sighting): void {
    forgetOtherPlay(this.#lastCountedPath(), sighting);
  }

  async started(listen: Listen): Promise<void> {
    const metadata = await this.#describe(listen);
    if (metadata) this.#sender?.announce(metadata);
  }

  async heard(listen: Listen, sighting: Sighting): Promise<void> {
    const position = elapsedAt(this.#context.store.getState(), performance.now());
    const path = this.#lastCountedPath();
    const metadata = await this.#describe(listen);
    if (!metadata || !noteCounted(path, sighting, position)) return;
    // The sender tries the disk again, and says what is wrong with it.
    await this.#spool
      .save({ listened_at: listen.startedAt, track_metadata: metadata })
      .catch(() => undefined);
    void this.#sender?.send();
  }

  #lastCountedPath(): string {
    const { partition = 'default' } = this.#context.history;
    return join(this.#folder(), 'counted', `${encodeURIComponent(partition)}.json`);
  }

  #describe(listen: Listen): Promise<TrackMetadata | undefined> {
    const described = this.#described.get(listen) ?? this.#readMetadata(listen);
    this.#described.set(listen, described);
    return described;
  }

  /** If the song has gone by now, or MPD has, the listen goes with the ids that its track has. */
  async #readMetadata({ track }: Listen): Promise<TrackMetadata | undefined> {
    const mpd = this.#context.backend.mpd.with({ tags: undefined });
    const song = await mpd.currentSong().catch(() => undefined);
    const isSame = song?.file === track.file && toTrack(song).title === track.title;
    return metadataOf(track, isSame ? song.tags : track.common);
  }
}
