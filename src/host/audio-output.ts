import { execFile } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

export type AudioOutput = { type: string; name: string; mixer_type: 'software' };

/** A software mixer, because a sound server's own is there only while music plays. */
function output(type: string, name: string): AudioOutput {
  return { type, name, mixer_type: 'software' };
}

export const SILENCE = output('null', 'Silence');

/**
 * The output that reaches this machine's speakers, if it has any. `TACET_AUDIO_OUTPUT` names one of MPD's
 * output plugins instead. MPD's own guess is no use: it settles on sound servers that are not running.
 */
export async function findSpeakers(
  env: NodeJS.ProcessEnv,
  devices = '/dev',
): Promise<AudioOutput | undefined> {
  const chosen = env.TACET_AUDIO_OUTPUT;
  if (chosen) return chosen === SILENCE.type ? undefined : output(chosen, 'Speakers');

  const inRuntime = (path: string): boolean =>
    !!env.XDG_RUNTIME_DIR && existsSync(join(env.XDG_RUNTIME_DIR, path));
  const present = Object.entries({
    osx: process.platform === 'darwin',
    pulse: !!env.PULSE_SERVER || inRuntime('pulse/native'),
    pipewire: inRuntime('pipewire-0'),
    alsa: hasAlsaPlayback(devices),
    sndio: process.platform === 'openbsd',
    oss: existsSync(join(devices, 'dsp')),
  }).flatMap(([type, found]) => (found ? [type] : []));
  if (present.length === 0) return undefined;

  const built = await outputPlugins(env);
  const type = present.find((candidate) => built.includes(candidate));
  return type === undefined ? undefined : output(type, 'Speakers');
}

function hasAlsaPlayback(devices: string): boolean {
  try {
    return readdirSync(join(devices, 'snd')).some((name) => /^pcmC\d+D\d+p$/.test(name));
  } catch {
    return false;
  }
}

/** Empty if mpd cannot be run, which launching it then explains. */
function outputPlugins(env: NodeJS.ProcessEnv): Promise<string[]> {
  return new Promise((resolve) => {
    execFile('mpd', ['--version'], { env }, (_error, text) => {
      resolve(/^Output plugins:\n(.*)/m.exec(text)?.[1]?.split(' ') ?? []);
    });
  });
}

/** The fifo of an mpd of our own. */
export interface OwnSound {
  readonly source: string;
  readonly format: string;
  /** Given where speakers that fail should be reported. */
  readonly logFile?: string;
}

export function ownSound(directory: string, rate = 44_100): OwnSound {
  return { source: join(directory, 'sound'), format: `${rate}:16:2` };
}

/** The visualiser's output has no mixer, so the picture does not shrink with the volume. */
export function fifoOutput({ source, format }: OwnSound): Record<string, string> {
  return { type: 'fifo', name: 'Visualiser', path: source, format };
}
