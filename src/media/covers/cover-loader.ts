import { explain } from '../../backend/errors.ts';
import type { Ui } from '../../store/open-ui.ts';
import { coverSlot } from '../../store/ui/layout/placement.ts';
import type { CoverSlot } from '../../store/ui/pictures.ts';
import type { Graphic, Preference, Rendering } from '../../terminal/pictures/format.ts';
import { GraphicsProbe } from '../../terminal/pictures/probe.ts';
import { PictureRenderer } from '../../terminal/pictures/renderer.ts';
import type { Terminal } from '../../terminal/terminal.ts';
import { CoverCache, MAX_KEPT_BYTES } from './find-cover.ts';

/** A picture, or the words that stand in for it. */
type Outcome = Rendering | string;
const CACHED_CHARACTERS = 8 * 2 ** 20;
const NO_COVER = 'No cover';

const notShown = (reason: string): string => `Cover not shown: ${reason}`;

/** The decoder takes the bytes over, so a file that the cache keeps is copied. */
function toGiveAway(file: Uint8Array): Uint8Array {
  return file.length > MAX_KEPT_BYTES && file.length === file.buffer.byteLength ? file : new Uint8Array(file);
}

function lengthOf({ graphic, lines }: Rendering): number {
  return (graphic?.draw ?? lines?.join('') ?? '').length;
}

/** Keeps `cover` in the store true to the slot on screen. One load runs at a time, so passed songs are skipped. */
export class CoverLoader {
  /** The cover in the store as terminal graphics, unless it is drawn with characters. */
  graphic: Graphic | undefined;
  readonly #ui: Ui;
  readonly #probe: GraphicsProbe;
  readonly #renderer = new PictureRenderer();
  readonly #covers: CoverCache<Rendering>;

  #shown: string | undefined;
  #closed = false;

  constructor(ui: Ui, terminal: Terminal, env: NodeJS.ProcessEnv, reload: () => void) {
    this.#ui = ui;
    this.#covers = new CoverCache(ui.backend, CACHED_CHARACTERS, lengthOf);
    this.#probe = new GraphicsProbe(terminal, env, reload);
    ui.changes.watch(['database'], () => {
      this.forget();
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

  /** For when the files may be others. */
  forget(): void {
    this.#covers.forget();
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
    const { columns, rows, track } = slot;
    const found = await this.#covers.find(track.file, {
      variant: async () => {
        await this.#probe.ask(wanted);
        return this.#key('', slot, wanted);
      },
      convert: ({ file }) =>
        this.#renderer.render({ ...this.#probe.format(wanted), file: toGiveAway(file), columns, rows }),
      isWanted: () => this.#stillWanted(slot),
    });
    if (!found || 'cover' in found) return found?.cover;
    return found.problem === undefined ? NO_COVER : notShown(found.problem);
  }
}
