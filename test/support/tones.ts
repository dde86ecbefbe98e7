import { join } from 'node:path';
import { encodeFlac, FEEDBACK_SCALE } from '../../src/host/demo/flac.ts';
import { createScratch } from '../../src/system/scratch.ts';
import { startMpd } from './mpd-server.ts';
import { unusedPort } from './sshd.ts';

const RATE = 44_100;

/** Bare samples in the format 44100:16:2. */
export function sine(hertz: number, seconds: number) {
  const samples = Int16Array.from(
    { length: 2 * Math.round(seconds * RATE) },
    (_, at) => 8000 * Math.sin((2 * Math.PI * hertz * (at >> 1)) / RATE),
  );
  return Buffer.from(samples.buffer);
}

export function toneFile(hertz: number) {
  const [seconds, blockSize] = [120, 32_768];
  const weight = Math.round(2 * Math.cos((2 * Math.PI * hertz) / RATE) * FEEDBACK_SCALE);
  const radians = Math.acos(weight / FEEDBACK_SCALE / 2);
  const blocks = Array.from({ length: Math.ceil((seconds * RATE) / blockSize) }, (_, block) => ({
    centre: {
      opening: [0, 1].map((at) => Math.round(2 ** 21 * Math.sin(radians * (block * blockSize + at)))),
      feedback: [weight, -FEEDBACK_SCALE],
    },
  }));
  return encodeFlac({ tags: {}, seconds, sampleRate: RATE, sampleBits: 24, blockSize, blocks });
}

/** A real mpd with 440 Hz and 3,000 Hz in its queue, and both kinds of output for a visualiser. */
export async function startToneMpd() {
  const scratch = createScratch('tacet-tones');
  const [fifo, port] = [join(scratch.directory, "it's a fifo"), await unusedPort()];
  const wave = { encoder: 'wave', bind_to_address: '127.0.0.1', port, format: '22050:24:1' };
  const mpd = await startMpd({
    audio: true,
    files: { 'low.flac': toneFile(440), 'high.flac': toneFile(3000) },
    config: {
      audio_output: [
        { type: 'fifo', name: 'Fifo', path: fifo, format: '44100:16:2' },
        { type: 'httpd', name: 'Wave', ...wave },
      ],
    },
  });
  await mpd.send('add low.flac', 'add high.flac');
  return { mpd, fifo, http: `http://127.0.0.1:${port}`, stop: () => mpd.stop().then(scratch.discard) };
}

export type ToneMpd = Awaited<ReturnType<typeof startToneMpd>>;
