import { spawn } from 'node:child_process';
import { constants, setPriority } from 'node:os';

/** The part of a file that plays. */
export interface Stretch {
  readonly start: number;
  readonly seconds: number;
}

export const LEVELS = 1024;
const SAMPLES_A_SECOND = 8000;

/** Adds up 16-bit samples as they come, so that a song of any length takes the same memory. */
export class LevelMeter {
  readonly #energy = new Float64Array(LEVELS);
  readonly #samplesALevel: number;
  #samples = 0;
  #oddByte: Buffer = Buffer.alloc(0);

  constructor(samples: number) {
    this.#samplesALevel = samples / LEVELS;
  }

  add(chunk: Buffer): void {
    const bytes = this.#oddByte.length > 0 ? Buffer.concat([this.#oddByte, chunk]) : chunk;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const [energy, samplesALevel, first] = [this.#energy, this.#samplesALevel, this.#samples];
    const count = bytes.length >> 1;
    for (let at = 0; at < count; at++) {
      const level = Math.floor((first + at) / samplesALevel);
      const sample = view.getInt16(2 * at, true);
      if (level < LEVELS) energy[level] = (energy[level] as number) + sample * sample;
    }
    this.#samples += count;
    this.#oddByte = bytes.subarray(2 * count);
  }

  /** The root mean square of each part, the loudest as 255. */
  levels(): Uint8Array {
    const most = Math.max(1, ...this.#energy);
    return Uint8Array.from(this.#energy, (energy) => Math.round(255 * Math.sqrt(energy / most)));
  }
}

/** ffmpeg gets the open file and never its name. The whitelist keeps a playlist in disguise off the network. */
function ffmpegArguments({ start, seconds }: Stretch): string[] {
  return [
    ...['-nostdin', '-loglevel', 'quiet', '-threads', '1', '-protocol_whitelist', 'file'],
    ...(start > 0 ? ['-ss', start.toFixed(3)] : []),
    ...['-t', seconds.toFixed(3), '-i', 'file:/dev/stdin', '-map', '0:a:0'],
    ...['-ac', '1', '-ar', String(SAMPLES_A_SECOND), '-f', 's16le', '-flush_packets', '0', 'pipe:1'],
  ];
}

function giveWay(pid: number): void {
  try {
    setPriority(pid, constants.priority.PRIORITY_LOW);
  } catch {
    // It has ended already, or a sandbox forbids this.
  }
}

/** Decodes an open file. Rejects if ffmpeg is missing or fails, or when the signal has killed it. */
export function measure(
  fd: number,
  stretch: Stretch,
  env: NodeJS.ProcessEnv,
  signal: AbortSignal,
): Promise<Uint8Array> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const meter = new LevelMeter(stretch.seconds * SAMPLES_A_SECOND);
    const ffmpeg = spawn('ffmpeg', ffmpegArguments(stretch), {
      env,
      signal,
      killSignal: 'SIGKILL',
      stdio: [fd, 'pipe', 'ignore'],
    });
    ffmpeg.on('error', reject).on('close', (status) => {
      if (status === 0) resolve(meter.levels());
      else reject(new Error('ffmpeg cannot read the file'));
    });
    ffmpeg.stdout?.on('data', (chunk: Buffer) => meter.add(chunk));
    if (ffmpeg.pid !== undefined) giveWay(ffmpeg.pid);
  });
}
