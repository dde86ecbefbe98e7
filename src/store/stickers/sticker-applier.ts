import type { Backend } from '../../backend/backend.ts';
import { isAck } from '../../backend/errors.ts';
import type { Way } from '../../model/list-edit/list-edit.ts';
import { inOrderOf } from '../../model/list-edit/list-edit.ts';
import { isSameSong } from '../../model/song-identity.ts';
import { DONE, type Reach, skipped } from '../../model/write-result.ts';
import { AckCode, commands } from '../../mpd/index.ts';
import { count } from '../../text/wording.ts';
import type { Catalogue } from '../catalogue/catalogue.ts';
import type { ConnectionSlice } from '../session/connection.ts';
import type { ProgressSlice } from '../session/progress.ts';
import type { StoreOf } from '../session/slice.ts';
import {
  type Application,
  type Applier,
  type Attempt,
  failed,
  type Outcome,
  type StickersOperation,
  withNoEffect,
  withRemark,
} from '../session/writes/operation.ts';
import { unlessGone } from './finder.ts';
import type { StickerMirror } from './mirror.ts';

export interface StickerApplierOptions {
  readonly store: StoreOf<ConnectionSlice & ProgressSlice>;
  readonly backend: Backend;
  readonly catalogue: Catalogue;
  readonly stickers: StickerMirror;
}

/** One sticker of one song, and its index in the operation. */
interface Item extends Pick<StickersOperation['edits'][number], 'song' | 'name'> {
  readonly index: number;
  readonly from: string | null;
  readonly to: string | null;
}

type Fate = 'done' | 'changed' | 'missing' | 'replaced';

/** The one sticker that is on screen, and so is shown ahead of the server. */
const SHOWN = 'rating';
/** MPD answers nobody while it writes stickers, each to disk. */
const WRITES_AT_ONCE = 50;

/** Applies changes to the stickers of songs, in every direction. */
export class StickerApplier implements Applier<StickersOperation> {
  readonly #options: StickerApplierOptions;

  constructor(options: StickerApplierOptions) {
    this.#options = options;
  }

  /** A step of release 0.2 does not say what it expects, so it takes the ratings as they are. */
  prepare({ edits }: StickersOperation, way: Way): Promise<void> | undefined {
    const { stickers } = this.#options;
    const [expected] = inOrderOf(way, 'before' as const, 'after' as const);
    const open = edits.filter((edit) => edit[expected] === undefined);
    if (open.length === 0) return undefined;
    return stickers
      .confirm(
        SHOWN,
        open.map(({ song }) => song.file),
      )
      .then(() => {
        for (const edit of open) edit[expected] = stickers.textOf(SHOWN, edit.song.file) ?? null;
      });
  }

  apply({ edits }: StickersOperation, application: Application): Attempt {
    const { stickers } = this.#options;
    const items = edits.flatMap(({ song, name, before, after }, index): Item | [] => {
      const [from = null, to = from] = inOrderOf(application.way, before, after);
      return application.wants(index) ? { song, name, index, from, to } : [];
    });
    const expected = items.filter(
      ({ song, name, from }) => name === SHOWN && (stickers.textOf(SHOWN, song.file) ?? null) === from,
    );
    const texts = new Map(expected.map(({ song, to }) => [song.file, to ?? undefined]));
    const outcome = stickers.write(SHOWN, texts, async () => {
      const ended = await this.#send(items, application);
      if (stickers.isRead(SHOWN) && (ended.result !== DONE || expected.length < items.length))
        void stickers.reread(SHOWN);
      return ended;
    });
    return { outcome, shown: true };
  }

  async #send(items: readonly Item[], application: Application): Promise<Outcome> {
    const { store, catalogue } = this.#options;
    const { direction, logged } = application;
    const isLong = items.length > WRITES_AT_ONCE;
    const fates: Record<Fate, number[]> = { done: [], changed: [], missing: [], replaced: [] };
    let reach: Reach = 'nothing';
    try {
      // The plan has only just read the songs and their stickers.
      const songs =
        direction === 'do' ? undefined : await catalogue.identitiesAt(items.map(({ song }) => song.file));
      await logged();
      if (store.getState().connection.phase === 'up') reach = 'sent';
      for (let start = 0; start < items.length; start += WRITES_AT_ONCE) {
        if (isLong) store.getState().showProgress('Sending', start, items.length);
        const replies = await Promise.allSettled(
          items.slice(start, start + WRITES_AT_ONCE).map(async (item) => {
            const isReplaced = songs && !isSameSong(item.song, songs.get(item.song.file) ?? item.song);
            fates[isReplaced ? 'replaced' : await this.#write(item, application)].push(item.index);
          }),
        );
        if (fates.done.length > 0) reach = 'applied';
        for (const reply of replies) if (reply.status === 'rejected') throw reply.reason;
      }
    } catch (error) {
      return { result: failed(error, reach) };
    } finally {
      if (isLong) store.getState().endProgress();
    }
    const { changed, missing, replaced } = fates;
    const noun = items.every(({ name }) => name === SHOWN) ? SHOWN : 'sticker';
    const remarks = [
      missing.length > 0 && skipped(missing.length).reason,
      replaced.length > 0 && skipped(replaced.length, 'whose file is now another song').reason,
      changed.length > 0 && `left ${count(changed.length, noun)} that something else has changed`,
    ];
    const result = remarks.reduce(withRemark, DONE);
    return {
      result: fates.done.length === 0 ? withNoEffect(result) : result,
      unreached: [...missing, ...replaced],
    };
  }

  /** A request a song, so that one which has left the library does not stop the rest. */
  async #write({ song: { file }, name, from, to }: Item, { direction, isRetry }: Application): Promise<Fate> {
    const { mpd } = this.#options.backend;
    if (direction !== 'do') {
      const stickers = await unlessGone(mpd.stickerList('song', file));
      if (!stickers) return 'missing';
      const actual = stickers[name] ?? null;
      // MPD deletes the stickers of a song that leaves the library, as one that is tried again has done.
      if (actual !== from && !(isRetry && actual === null)) return actual === to ? 'done' : 'changed';
    }
    // Deleting a sticker that is not there fails, hence the one that is set first.
    const sending =
      to === null
        ? mpd.batch([commands.stickerSet('song', file, name, 0), commands.stickerDelete('song', file, name)])
        : mpd.stickerSet('song', file, name, to);
    return sending.then(
      () => 'done',
      (error) => (isAck(error, AckCode.NotFound) ? 'missing' : Promise.reject(error)),
    );
  }
}
