import type { SampleKind, SoundFormat } from '../../config/sound.ts';

const SAMPLES: Record<SampleKind, readonly [bytes: number, read: (view: DataView, at: number) => number]> = {
  8: [1, (view, at) => view.getInt8(at) / 2 ** 7],
  16: [2, (view, at) => view.getInt16(at, true) / 2 ** 15],
  24: [4, (view, at) => view.getInt32(at, true) / 2 ** 23],
  32: [4, (view, at) => view.getInt32(at, true) / 2 ** 31],
  f: [4, (view, at) => view.getFloat32(at, true) || 0],
  packed24: [3, (view, at) => (view.getInt8(at + 2) * 2 ** 16 + view.getUint16(at, true)) / 2 ** 23],
};

/** How far the picture may trail the newest sound, to ride out a network's bursts. */
const SLACK_SECONDS = 0.25;
const CATCH_UP_SPEED = 1.05;
const LONGEST_WINDOW_SECONDS = 0.25;

/** The latest sound as it arrived. Only what is looked at gets decoded. */
export class Samples {
  readonly rate: number;
  readonly #format: SoundFormat;
  readonly #frameBytes: number;
  readonly #ring: Uint8Array;
  readonly #view: DataView;
  readonly #delay: number;
  #written = 0;
  #playhead = 0;

  constructor(format: SoundFormat, delaySeconds: number) {
    this.rate = format.rate;
    this.#format = format;
    this.#frameBytes = SAMPLES[format.sample][0] * format.channels;
    this.#delay = Math.round(delaySeconds * format.rate);
    const frames = Math.ceil((delaySeconds + SLACK_SECONDS + LONGEST_WINDOW_SECONDS) * format.rate);
    this.#ring = new Uint8Array(frames * this.#frameBytes);
    this.#view = new DataView(this.#ring.buffer);
  }

  add(bytes: Uint8Array): void {
    for (let taken = 0; taken < bytes.length; ) {
      const at = this.#written % this.#ring.length;
      const part = bytes.subarray(taken, taken + this.#ring.length - at);
      this.#ring.set(part, at);
      taken += part.length;
      this.#written += part.length;
    }
  }

  /** Moves on by `seconds`, and fills `window` with the mono sound that ends there, from -1 to 1. */
  advance(seconds: number, window: Float32Array): void {
    const { rate, sample, channels } = this.#format;
    const [size, read] = SAMPLES[sample];
    const [view, frameBytes, length] = [this.#view, this.#frameBytes, this.#ring.length];
    const newest = Math.floor(this.#written / frameBytes);
    const moved = this.#playhead + Math.round(seconds * rate * CATCH_UP_SPEED);
    this.#playhead = Math.min(newest, Math.max(moved, newest - Math.floor(SLACK_SECONDS * rate)));
    const first = this.#playhead - this.#delay - window.length;
    const missing = Math.min(window.length, Math.max(0, -first));
    window.fill(0, 0, missing);
    let at = ((first + missing) * frameBytes) % length;
    for (let index = missing; index < window.length; index++) {
      let sum = 0;
      for (let channel = 0; channel < channels; channel++, at += size) sum += read(view, at);
      window[index] = Math.max(-1, Math.min(1, sum / channels));
      if (at === length) at = 0;
    }
  }
}

/** Bytes read in the wrong format are loud, and each sample is unrelated to the last. No music is both. */
export function isGarbled(window: Float32Array): boolean {
  const count = Math.min(512, window.length - 1);
  let power = 0;
  let likeness = 0;
  for (let index = 0; index < count; index++) {
    const sample = window[index] as number;
    power += sample * sample;
    likeness += sample * (window[index + 1] as number);
  }
  return power / count > 0.06 && Math.abs(likeness) < 0.2 * power;
}
