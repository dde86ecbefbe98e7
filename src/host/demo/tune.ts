import { type Block, FEEDBACK_SCALE, type Recording, type Resonance } from './flac.ts';

/** Low, because the feedback weights are coarse: at a higher rate the bass would be out of tune. */
export const SAMPLE_RATE = 8000;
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

/** Bass notes from here up are played an octave lower. Those below it would then be out of tune. */
const HIGH_BASS = 55;

function radiansOf(midiNote: number): number {
  return (2 * Math.PI * 440 * 2 ** ((midiNote - 69) / 12)) / SAMPLE_RATE;
}

/**
 * A string with all its overtones, from middle C up: one period of it goes round a delay, and keeps the share
 * `kept` with each sample. An all-pass filter makes up the part of the period that is less than a sample.
 */
function pluckString(midiNote: number, loudness: number, kept: number): Resonance {
  const radians = radiansOf(midiNote);
  const period = (2 * Math.PI) / radians;
  const whole = Math.floor(period - 0.5);
  const part = period - whole;
  const allPass = Math.sin((radians * (1 - part)) / 2) / Math.sin((radians * (1 + part)) / 2);
  const gain = kept ** period;
  const weights = [-allPass, ...new Array<number>(whole - 2).fill(0), gain * allPass, gain];
  const opening = weights.map((_, at) => {
    let level = 0;
    for (let overtone = 1; overtone < period / 2; overtone++)
      level += Math.sin(overtone * radians * at) / overtone ** 1.5;
    return Math.round(level * loudness * FULL_SCALE);
  });
  return { opening, feedback: weights.map((weight) => Math.round(weight * FEEDBACK_SCALE)) };
}

/** One fading sine wave at a time. */
class Voice {
  #feedback: [number, number] = [0, 0];
  #radians = 0;
  #fade = 0;
  #amplitude = 0;
  #phase = 0;

  /** `damping` is the share of energy lost with each sample, in units of 1 / FEEDBACK_SCALE. */
  pluck(midiNote: number, loudness: number, damping: number): void {
    const level = this.#amplitude * Math.sin(this.#phase);
    const wanted = radiansOf(midiNote);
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

/** A piece for harp and bass. The seed decides key, tempo, chords and figures. */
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
  const plucks = new Map<number, Resonance>();
  const harp = (degree: number, loudness: number): Resonance => {
    const sound =
      plucks.get(degree + loudness) ?? pluckString(note(degree), loudness, 0.12 ** (1 / blockSize));
    plucks.set(degree + loudness, sound);
    return sound;
  };
  const bass = new Voice();
  const blocks = Array.from({ length: steps }, (_, index): Block => {
    const bar = Math.floor(index / STEPS_A_BAR);
    const step = index % STEPS_A_BAR;
    let centre: Resonance | undefined;
    if (bar < lastBar) {
      const root = chords[bar % chords.length] ?? 0;
      const verseOrChorus = Math.floor(bar / 8) % 2;
      const tone = figures[2 * verseOrChorus + (bar % 2)]?.[step];
      // A string sounds for one block, so the melody's rests are filled softly with the chord's root.
      centre = tone === undefined ? harp(7 + root, 0.06) : harp(7 + root + tone, step % 2 ? 0.11 : 0.15);
      const low = note((root + step) % 7);
      if (step % 4 === 0) bass.pluck(low >= HIGH_BASS ? low - 12 : low, 0.16, 3);
    } else if (index === lastBar * STEPS_A_BAR) {
      centre = pluckString(note(14), 0.15, 0.005 ** (1 / blockSize));
      bass.pluck(note(0), 0.14, 4);
    }
    return { centre, left: bass.ring(blockSize) };
  });
  return { seconds, sampleRate: SAMPLE_RATE, sampleBits: 24, blockSize, blocks };
}
