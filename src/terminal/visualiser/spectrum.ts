import FFT from 'fft.js';

const LOWEST_HZ = 60;
const HIGHEST_HZ = 12_000;
/** Resamplers leave nothing just below half the sample rate. */
const USABLE_SHARE = 0.44;
const RANGE_DB = 54;
/** Music has less power in each higher octave, so the picture leans the other way. */
const TILT_DB_AN_OCTAVE = 1.5;
/** The top of the pane follows the loudest bar, but no lower than this, or hiss would fill it. */
const QUIETEST_TOP_DB = -45;
const TOP_SINKS_DB_A_SECOND = 3;
/** In heights of the pane a second, each second. */
const GRAVITY = 5;
const RISE_SECONDS = 0.025;
/** A peak holds up its neighbours, which slope by this many heights an octave. */
const SKIRT = 1.1;

/** Where each of `count` bands starts, and the last one ends, in hertz. */
export function bandEdges(count: number, rate: number): number[] {
  const span = Math.min(HIGHEST_HZ, rate * USABLE_SHARE) / LOWEST_HZ;
  return Array.from({ length: count + 1 }, (_, band) => LOWEST_HZ * span ** (band / count));
}

/** Turns windows of sound into bars from 0 to 1, which jump up and fall back. */
export class Spectrum {
  readonly #fft: FFT;
  readonly #hann: Float64Array;
  readonly #input: Float64Array;
  readonly #output: Float64Array;
  /** In bins of the transform. */
  readonly #edges: number[];
  readonly #octavesABar: number;
  readonly #wanted: Float64Array;
  readonly #heights: Float64Array;
  readonly #speeds: Float64Array;
  #topDb = QUIETEST_TOP_DB;

  constructor(bars: number, rate: number, length: number) {
    const edges = bandEdges(bars, rate);
    this.#fft = new FFT(length);
    // Scaled so that a sine wave at full level has a magnitude of 1.
    this.#hann = Float64Array.from(
      { length },
      (_, at) => (4 * Math.sin((Math.PI * at) / length) ** 2) / length,
    );
    this.#input = new Float64Array(length);
    this.#output = new Float64Array(2 * length);
    this.#edges = edges.map((hertz) => (hertz * length) / rate);
    this.#octavesABar = Math.log2((edges[1] as number) / LOWEST_HZ);
    this.#wanted = new Float64Array(bars);
    this.#heights = new Float64Array(bars);
    this.#speeds = new Float64Array(bars);
  }

  /** The result is reused. */
  next(window: Float32Array, seconds: number): Float64Array {
    const [input, hann, wanted] = [this.#input, this.#hann, this.#wanted];
    for (let at = 0; at < input.length; at++) input[at] = (window[at] as number) * (hann[at] as number);
    this.#fft.realTransform(this.#output, input);

    let top = Math.max(QUIETEST_TOP_DB, this.#topDb - TOP_SINKS_DB_A_SECOND * seconds);
    for (let bar = 0; bar < wanted.length; bar++) {
      const level = 10 * Math.log10(this.#bandPower(bar)) + TILT_DB_AN_OCTAVE * this.#octavesABar * bar;
      wanted[bar] = level;
      top = Math.max(top, level);
    }
    this.#topDb = top;
    const slope = SKIRT * this.#octavesABar;
    for (let bar = 0, held = 0; bar < wanted.length; bar++) {
      held = Math.max(0, held - slope, 1 + ((wanted[bar] as number) - top) / RANGE_DB);
      wanted[bar] = held;
    }
    for (let bar = wanted.length - 1, held = 0; bar >= 0; bar--) {
      held = Math.max(held - slope, wanted[bar] as number);
      this.#move(bar, held ** 1.5, seconds);
    }
    return this.#heights;
  }

  #power(bin: number): number {
    return (this.#output[2 * bin] as number) ** 2 + (this.#output[2 * bin + 1] as number) ** 2;
  }

  /** A band that is narrower than a bin lies on the slope between two. */
  #bandPower(bar: number): number {
    const [from, to] = [this.#edges[bar] as number, this.#edges[bar + 1] as number];
    if (to - from < 1) {
      const middle = (from + to) / 2;
      const below = Math.floor(middle);
      return this.#power(below) * (below + 1 - middle) + this.#power(below + 1) * (middle - below);
    }
    let sum = 0;
    for (let bin = Math.ceil(from); bin < to; bin++) sum += this.#power(bin);
    return sum;
  }

  #move(bar: number, wanted: number, seconds: number): void {
    const height = this.#heights[bar] as number;
    const speed = (this.#speeds[bar] as number) + GRAVITY * seconds;
    const fallen = height - speed * seconds;
    this.#speeds[bar] = fallen > wanted ? speed : 0;
    this.#heights[bar] =
      wanted > height
        ? wanted - (wanted - height) * Math.exp(-seconds / RISE_SECONDS)
        : Math.max(wanted, fallen);
  }
}
