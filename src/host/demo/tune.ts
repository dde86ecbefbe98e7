import { type Block, FEEDBACK_SCALE, type Recording, type Resonance } from './flac.ts';

/** Low, because the feedback weights are coarse: at a higher rate the bass would be out of tune. */
const SAMPLE_RATE = 8000;
const FULL_SCALE = 2 ** 23;
const STEPS_A_BAR = 8;
const MAJOR_SCALE = [0, 2, 4, 5, 7, 9, 11];
/** Chords by the scale degree of their root. */
const PROGRESSIONS = [
  [0, 4, 5, 3],
  [5, 3, 0, 4],
  [0, 5, 3, 4],
  [0, 2, 3, 3],
  [5, 4, 3, 4],
  [1, 4, 0, 5],
];
/** Scale steps above a chord's root that belong to the chord. */
const CHORD_TONES = [0, 2, 4, 7, 9];

/** A plucked string: one fading sine wave at a time. */
class Voice {
  #feedback: [number, number] = [0, 0];
  #radians = 0;
  #fade = 0;
  #amplitude = 0;
  #phase = 0;

  /** `damping` is the share of energy lost with each sample, in units of 1 / FEEDBACK_SCALE. */
  pluck(midiNote: number, loudness: number, damping: number): void {
    const level = this.#amplitude * Math.sin(this.#phase);
    const wanted = (2 * Math.PI * 440 * 2 ** ((midiNote - 69) / 12)) / SAMPLE_RATE;
    this.#fade = Math.sqrt(1 - damping / FEEDBACK_SCALE);
    const weight = Math.round(2 * this.#fade * Math.cos(wanted) * FEEDBACK_SCALE);
    this.#feedback = [weight, damping - FEEDBACK_SCALE];
    this.#radians = Math.acos(weight / FEEDBACK_SCALE / (2 * this.#fade));
    this.#amplitude = Math.max(loudness * FULL_SCALE, Math.abs(level));
    // Starting from the level where the last note was cut off avoids a click.
    this.#phase = Math.asin(level / this.#amplitude);
  }

  ring(samples: number): Resonance {
    const first = this.#amplitude * Math.sin(this.#phase);
    const second = this.#amplitude * this.#fade * Math.sin(this.#phase + this.#radians);
    this.#amplitude *= this.#fade ** samples;
    this.#phase += this.#radians * samples;
    return { opening: [Math.round(first), Math.round(second)], feedback: this.#feedback };
  }
}

/** A music-box piece for melody and bass. The seed decides key, tempo, chords and figures. */
export function composeTune(seed: number, seconds: number): Omit<Recording, 'tags'> {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const below = (limit: number): number => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  const blockSize = 2200 + below(1400);
  const key = 48 + below(6);
  const chords = PROGRESSIONS[below(PROGRESSIONS.length)] ?? [];
  const figures = Array.from({ length: 4 }, () =>
    Array.from({ length: STEPS_A_BAR }, (_, step) =>
      step > 0 && below(step % 2 ? 2 : 6) === 0 ? undefined : CHORD_TONES[below(CHORD_TONES.length)],
    ),
  );
  const note = (degree: number): number => key + 12 * Math.floor(degree / 7) + (MAJOR_SCALE[degree % 7] ?? 0);

  const steps = Math.ceil((seconds * SAMPLE_RATE) / blockSize);
  const lastBar = Math.floor(steps / STEPS_A_BAR) - 1;
  const melody = new Voice();
  const bass = new Voice();
  const blocks = Array.from({ length: steps }, (_, index): Block => {
    const bar = Math.floor(index / STEPS_A_BAR);
    const step = index % STEPS_A_BAR;
    if (bar < lastBar) {
      const root = chords[bar % chords.length] ?? 0;
      const verseOrChorus = Math.floor(bar / 8) % 2;
      const tone = figures[2 * verseOrChorus + (bar % 2)]?.[step];
      if (tone !== undefined) melody.pluck(note(7 + root + tone), step % 2 ? 0.12 : 0.17, 7);
      if (step % 4 === 0) bass.pluck(note(root + step), 0.14, 3);
    } else if (index === lastBar * STEPS_A_BAR) {
      melody.pluck(note(14), 0.17, 4);
      bass.pluck(note(0), 0.14, 4);
    }
    return { centre: melody.ring(blockSize), left: bass.ring(blockSize) };
  });
  return { seconds, sampleRate: SAMPLE_RATE, sampleBits: 24, blockSize, blocks };
}
