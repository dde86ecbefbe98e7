import type { Size } from '../../model/layout/tree.ts';
import type { SoundFrame, SoundSlice } from '../../store/ui/sound.ts';
import { barCount, drawBars } from '../../terminal/visualiser/bars.ts';
import { Spectrum } from '../../terminal/visualiser/spectrum.ts';
import { drawLine, Waveform } from '../../terminal/visualiser/waveform.ts';
import { Receiver, type SoundSource } from './receiver.ts';

export interface Scene {
  readonly source: SoundSource;
  /** Absent for a pane that is not on screen. */
  readonly spectrum: Size | undefined;
  readonly waveform: Size | undefined;
  readonly isPlaying: boolean;
  readonly hasBlocks: boolean;
}

const FRAME_MS = 1000 / 30;

function restingFrame({ spectrum, waveform, hasBlocks }: Scene): SoundFrame {
  return {
    spectrum: spectrum && drawBars(new Float32Array(barCount(spectrum.columns)), spectrum, hasBlocks),
    waveform: waveform && drawLine(new Float32Array(2 * waveform.columns), waveform, hasBlocks),
  };
}

/** Makes the visualiser's frames. Unless there is a scene in which music plays, it has no timer and reads nothing. */
export class SoundPainter {
  readonly #slice: SoundSlice;
  readonly #waveform = new Waveform();
  #spectrum: { readonly shape: string; readonly bars: Spectrum } | undefined;
  #scene: Scene | undefined;
  #stop: (() => void) | undefined;

  constructor(slice: SoundSlice) {
    this.#slice = slice;
  }

  show(scene: Scene | undefined): void {
    const old = this.#scene;
    this.#scene = scene;
    if (!scene?.isPlaying || scene.source !== old?.source) {
      this.#stop?.();
      this.#stop = undefined;
    }
    if (!this.#stop) this.#publish(scene ? restingFrame(scene) : {});
    if (scene?.isPlaying) this.#stop ??= this.#start(scene.source);
  }

  #start(source: SoundSource): () => void {
    const receiver = new Receiver(source);
    let last = performance.now();
    const timer = setInterval(() => {
      const now = performance.now();
      if (this.#scene) this.#publish(this.#draw(this.#scene, receiver, (now - last) / 1000));
      last = now;
    }, FRAME_MS);
    return () => {
      clearInterval(timer);
      receiver.close();
      this.#spectrum = undefined;
    };
  }

  #draw(scene: Scene, receiver: Receiver, seconds: number): SoundFrame {
    const heard = receiver.listen(seconds);
    if ('problem' in heard) return { ...restingFrame(scene), problem: heard.problem };
    const { spectrum, waveform, hasBlocks } = scene;
    const { window, rate } = heard;
    const heights = spectrum && this.#bars(spectrum, rate, window.length).next(window, seconds);
    const points = waveform && this.#waveform.next(window, rate, seconds, waveform.columns);
    return {
      spectrum: heights && drawBars(heights, spectrum, hasBlocks),
      waveform: points && drawLine(points, waveform, hasBlocks),
    };
  }

  #bars({ columns }: Size, rate: number, length: number): Spectrum {
    const shape = `${columns} ${rate}`;
    if (this.#spectrum?.shape !== shape)
      this.#spectrum = { shape, bars: new Spectrum(barCount(columns), rate, length) };
    return this.#spectrum.bars;
  }

  #publish(frame: SoundFrame): void {
    const shown = this.#slice.soundFrames.getState();
    const isSame = (pane: 'spectrum' | 'waveform'): boolean =>
      frame[pane]?.length === shown[pane]?.length &&
      !frame[pane]?.some((line, row) => line !== shown[pane]?.[row]);
    if (frame.problem !== shown.problem || !isSame('spectrum') || !isSame('waveform'))
      this.#slice.showSound(frame);
  }
}
