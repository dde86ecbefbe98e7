import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { encodeFlac } from '../../src/host/demo/flac.ts';
import { composeTune } from '../../src/host/demo/tune.ts';
import { startMpd } from '../support/mpd-server.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

/** What a real decoder makes of a file: interleaved 16-bit samples. */
async function decode(flac: Buffer) {
  const file = join(temporaryFolder(), 'sound');
  const command = `cat > '${file}.part' && mv '${file}.part' '${file}'`;
  const mpd = await startMpd({
    audio: true,
    files: { 'tune.flac': flac },
    config: { audio_output: [{ type: 'pipe', name: 'File', format: '*:16:2', command }] },
  });
  onTestFinished(mpd.stop);
  await mpd.send('add tune.flac', 'play');
  await expect.poll(() => existsSync(file)).toBe(true);
  return new Int16Array(new Uint8Array(readFileSync(file)).buffer);
}

test.each([0, 7, 21])('tune %i decodes whole, audibly, in tune and without clicks', async (seed) => {
  const tune = composeTune(seed, 150);
  const samples = await decode(encodeFlac({ ...tune, tags: {} }));
  expect(samples.length).toBe(2 * 150 * tune.sampleRate);

  const melody = samples.filter((_, index) => index % 2 === 1);
  const bass = melody.map((sample, index) => samples[2 * index] - sample);
  const peak = (voice: Int16Array) => voice.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
  expect(peak(melody)).toBeGreaterThan(4000);
  expect(peak(samples)).toBeLessThan(16_000);
  expect(peak(samples.subarray(-200))).toBeLessThan(300);
  // A sine wave under 400 Hz moves by less than a third of its peak from one sample to the next.
  expect(peak(bass.subarray(1).map((sample, index) => sample - bass[index]))).toBeLessThan(peak(bass) / 3);

  const firstNote = bass.subarray(0, 4 * tune.blockSize);
  const rises = [...firstNote.keys()].filter((index) => firstNote[index - 1] < 0 && firstNote[index] >= 0);
  const hertz = ((rises.length - 1) * tune.sampleRate) / (rises[rises.length - 1] - rises[0]);
  const semitones = 12 * Math.log2(hertz / 440);
  expect(Math.abs(semitones - Math.round(semitones))).toBeLessThan(0.1);
});

test('a file with thousands of frames loses none', async () => {
  const flac = encodeFlac({ tags: {}, seconds: 10, sampleRate: 8000, sampleBits: 16, blockSize: 17 });
  expect(await decode(flac)).toHaveLength(2 * 80_000);
});
