import { LRUCache } from 'lru-cache';
import { MpdServerError } from '../../mpd/index.ts';
import { explain } from '../../store/backend/errors.ts';
import type { Ui } from '../../store/open-ui.ts';
import { coverSlot } from '../../store/ui/layout/placement.ts';
import type { CoverSlot } from '../../store/ui/pictures.ts';
import type { Graphic, Preference, Rendering } from '../../terminal/pictures/format.ts';
import { GraphicsProbe } from '../../terminal/pictures/probe.ts';
import { PictureRenderer } from '../../terminal/pictures/renderer.ts';
import type { AttachmentContext } from './attachment.ts';

/** A picture, or the words that stand in for it. */
type Outcome = Rendering | string;

const MOST_BYTES = 16 * 2 ** 20;
const CACHED_CHARACTERS = 8 * 2 ** 20;
const CACHED_SONGS = 1000;
const NO_COVER = 'No cover';

function lengthOf(outcome: Outcome): number {
  const text =
    typeof outcome === 'string' ? outcome : (outcome.graphic?.draw ?? outcome.lines?.join('') ?? '');
  return text.length + 1;
}

/** Keeps `cover` in the store true to the slot on screen. One load runs at a time, so passed songs are skipped. */
export class CoverLoader {
  /** That of the cover in the store, if it is one. */
  graphic: Graphic | undefined;
  readonly #ui: Pick<Ui, 'store' | 'backend'>;
  readonly #probe: GraphicsProbe;
  readonly #renderer = new PictureRenderer();
  /** From a song to the hash of its cover, so that an album's songs share one picture; '' if it has none. */
  readonly #hashes = new LRUCache<string, string>({ max: CACHED_SONGS });
  readonly #pictures = new LRUCache<string, Outcome>({
    max: CACHED_SONGS,
    maxSize: CACHED_CHARACTERS,
    sizeCalculation: lengthOf,
  });
  /** The latest download, kept for drawing at another size. */
  #image: { hash: string; file: Buffer } | undefined;
  #shown: string | undefined;
  #closed = false;

  constructor({ context, terminal }: AttachmentContext, reload: () => void) {
    this.#ui = context;
    this.#probe = new GraphicsProbe(terminal, context.host.env, reload);
    context.changes.watch(['database'], () => {
      this.#hashes.clear();
      this.#shown = undefined;
      reload();
    });
  }

  holds(slot: CoverSlot, wanted: Preference): boolean {
    if (this.graphic && this.#probe.outdated) return false;
    return this.#shown === this.#key(slot.track.file, slot, wanted);
  }

  async load(wanted: Preference): Promise<void> {
    const { store } = this.#ui;
    const slot = coverSlot(store.getState());
    if (!slot || this.holds(slot, wanted)) return;
    const format = this.#key('', slot, wanted);
    const outcome = await this.#find(slot, wanted).catch((error) =>
      error instanceof MpdServerError
        ? NO_COVER
        : /over the limit/.test(explain(error))
          ? 'Cover not shown: it is larger than 16 MiB'
          : `Cover not shown: ${explain(error)}`,
    );
    if (!outcome || !this.#stillWanted(slot) || store.getState().connection.phase !== 'up') return;
    // If the terminal has answered meanwhile, another load is on its way.
    this.#shown =
      format === this.#key('', slot, wanted) ? this.#key(slot.track.file, slot, wanted) : undefined;
    const picture = typeof outcome === 'string' ? undefined : outcome;
    this.graphic = picture?.graphic;
    store.getState().setCover(picture ? { slot, lines: picture.lines } : { slot, absence: String(outcome) });
  }

  close(): void {
    this.#closed = true;
    this.#probe.close();
    this.#renderer.stop();
  }

  #key(name: string, { rows }: CoverSlot, wanted: Preference): string {
    return JSON.stringify([name, rows, this.#probe.format(wanted)]);
  }

  #stillWanted({ track, rows }: CoverSlot): boolean {
    const slot = coverSlot(this.#ui.store.getState());
    return !this.#closed && slot?.track.file === track.file && slot.rows === rows;
  }

  async #download(song: string): Promise<string> {
    const { mpd, client } = this.#ui.backend;
    const cover = client.supports('albumart') ? await mpd.cover(song, { maxBytes: MOST_BYTES }) : undefined;
    const hash = cover
      ? Buffer.from(await crypto.subtle.digest('SHA-1', new Uint8Array(cover.data))).toString('hex')
      : '';
    if (cover) this.#image = { hash, file: cover.data };
    this.#hashes.set(song, hash);
    return hash;
  }

  /** Gives nothing if the cursor has moved on. */
  async #find(slot: CoverSlot, wanted: Preference): Promise<Outcome | undefined> {
    const { track, columns, rows } = slot;
    let hash = this.#hashes.get(track.file) ?? (await this.#download(track.file));
    if (!hash) return NO_COVER;
    if (!this.#stillWanted(slot)) return undefined;
    await this.#probe.ask(wanted);
    const known = this.#pictures.get(this.#key(hash, slot, wanted));
    if (known) return known;
    if (this.#image?.hash !== hash) hash = await this.#download(track.file);
    if (!hash || !this.#image) return NO_COVER;
    if (!this.#stillWanted(slot)) return undefined;
    const key = this.#key(hash, slot, wanted);
    const outcome = await this.#renderer
      .render({ ...this.#probe.format(wanted), file: this.#image.file, columns, rows })
      .catch((error: Error) => `Cover not shown: ${error.message}`);
    this.#pictures.set(key, outcome);
    return outcome;
  }
}
