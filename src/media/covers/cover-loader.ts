import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import type { AttachmentContext } from '../../app/attachments/attachment.ts';
import { explain } from '../../backend/errors.ts';
import type { Ui } from '../../store/open-ui.ts';
import { coverSlot } from '../../store/ui/layout/placement.ts';
import type { CoverSlot } from '../../store/ui/pictures.ts';
import type { Graphic, Preference, Rendering } from '../../terminal/pictures/format.ts';
import { GraphicsProbe } from '../../terminal/pictures/probe.ts';
import { PictureRenderer } from '../../terminal/pictures/renderer.ts';
import { coverCandidates } from './candidates.ts';

/** A picture, or the words that stand in for it. */
type Outcome = Rendering | string;
/** Which picture a song has, so that an album's songs share it; or why it has none. */
type Finding = { readonly hash: string } | string;

interface Image {
  readonly hash: string;
  readonly file: Uint8Array;
}

const CACHED_CHARACTERS = 8 * 2 ** 20;
/** A larger file is given away to the decoder, and read again if another size is wanted. */
const MOST_KEPT_BYTES = 4 * 2 ** 20;
const CACHED_SONGS = 1000;
const NO_COVER = 'No cover';

const notShown = (reason: string): string => `Cover not shown: ${reason}`;

function toGiveAway(file: Uint8Array): Uint8Array {
  return file.length > MOST_KEPT_BYTES && file.length === file.buffer.byteLength
    ? file
    : new Uint8Array(file);
}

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
  readonly #findings = new LRUCache<string, Finding>({ max: CACHED_SONGS });
  readonly #pictures = new LRUCache<string, Outcome>({
    max: CACHED_SONGS,
    maxSize: CACHED_CHARACTERS,
    sizeCalculation: lengthOf,
  });
  /** The latest file that was shown, kept for drawing at another size. */
  #image: Image | undefined;
  #musicFolder: string | undefined;
  #shown: string | undefined;
  #closed = false;

  constructor({ context, terminal }: AttachmentContext, reload: () => void) {
    this.#ui = context;
    this.#probe = new GraphicsProbe(terminal, context.host.env, reload);
    context.changes.watch(['database'], () => {
      this.#forget();
      reload();
    });
  }

  holds(slot: CoverSlot, wanted: Preference, musicFolder: string | undefined): boolean {
    if (musicFolder !== this.#musicFolder || (this.graphic && this.#probe.outdated)) return false;
    return this.#shown === this.#key(slot.track.file, slot, wanted);
  }

  async load(wanted: Preference, musicFolder: string | undefined): Promise<void> {
    if (musicFolder !== this.#musicFolder) this.#forget();
    this.#musicFolder = musicFolder;
    const { store } = this.#ui;
    const slot = coverSlot(store.getState());
    if (!slot || this.holds(slot, wanted, musicFolder)) return;
    const format = this.#key('', slot, wanted);
    const outcome = await this.#find(slot, wanted).catch((error) => notShown(explain(error)));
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

  #forget(): void {
    this.#findings.clear();
    this.#shown = undefined;
  }

  #key(name: string, { rows }: CoverSlot, wanted: Preference): string {
    return JSON.stringify([name, rows, this.#probe.format(wanted)]);
  }

  #stillWanted({ track, rows }: CoverSlot): boolean {
    const slot = coverSlot(this.#ui.store.getState());
    return !this.#closed && slot?.track.file === track.file && slot.rows === rows;
  }

  /** Gives nothing if the cursor has moved on. */
  async #find(slot: CoverSlot, wanted: Preference): Promise<Outcome | undefined> {
    const known = this.#findings.get(slot.track.file);
    if (typeof known === 'string') return known;
    if (known) {
      await this.#probe.ask(wanted);
      if (this.#image?.hash === known.hash) return this.#render(this.#image, slot, wanted);
      const picture = this.#pictures.get(this.#key(known.hash, slot, wanted));
      if (picture) return picture;
    }
    return this.#search(slot, wanted);
  }

  /** Takes the first candidate that can be shown. Failing all, tells what was wrong with the first. */
  async #search(slot: CoverSlot, wanted: Preference): Promise<Outcome | undefined> {
    const song = slot.track.file;
    let problem: string | undefined;
    for await (const file of coverCandidates(this.#ui.backend, song)) {
      if (!this.#stillWanted(slot)) return undefined;
      if (typeof file === 'string') {
        problem ??= notShown(file);
        continue;
      }
      await this.#probe.ask(wanted);
      const image = { hash: createHash('sha1').update(file).digest('hex'), file };
      const isKept = file.length <= MOST_KEPT_BYTES;
      const outcome = await this.#render(image, slot, wanted);
      if (typeof outcome === 'string') {
        problem ??= outcome;
        continue;
      }
      this.#image = isKept ? image : undefined;
      if (outcome) this.#findings.set(song, { hash: image.hash });
      return outcome;
    }
    this.#findings.set(song, problem ?? NO_COVER);
    return problem ?? NO_COVER;
  }

  async #render({ hash, file }: Image, slot: CoverSlot, wanted: Preference): Promise<Outcome | undefined> {
    if (!this.#stillWanted(slot)) return undefined;
    const { columns, rows } = slot;
    const key = this.#key(hash, slot, wanted);
    const outcome =
      this.#pictures.get(key) ??
      (await this.#renderer
        .render({ ...this.#probe.format(wanted), file: toGiveAway(file), columns, rows })
        .catch((error: Error) => notShown(error.message)));
    this.#pictures.set(key, outcome);
    return outcome;
  }
}
