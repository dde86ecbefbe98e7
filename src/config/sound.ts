export type SoundAddress =
  | { readonly kind: 'fifo'; readonly path: string }
  | { readonly kind: 'http' | 'udp'; readonly host: string; readonly port: number; readonly path: string };

/** As in mpd.conf, where 24 bits take four bytes and `f` is floating point. WAV packs 24 bits into three. */
export type SampleKind = '8' | '16' | '24' | '32' | 'f' | 'packed24';

export interface SoundFormat {
  readonly rate: number;
  readonly sample: SampleKind;
  readonly channels: number;
}

export const LONGEST_DELAY_SECONDS = 5;

export function parseSoundAddress(text: string): SoundAddress {
  if (/^~?\/[^\0\n]+$/.test(text)) return { kind: 'fifo', path: text };
  const url = /^(http|udp):\/\//i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
  if (!url?.hostname) throw new Error("must be a fifo's full path, http://HOST:PORT or udp://HOST:PORT");
  const kind = url.protocol === 'udp:' ? 'udp' : 'http';
  if (kind === 'udp' && !Number(url.port)) throw new Error('needs a port, as in udp://127.0.0.1:5555');
  if (url.username || url.password) throw new Error('cannot have a user or a password');
  const host = url.hostname.replace(/^\[|\]$/g, '');
  return { kind, host, port: Number(url.port || 80), path: url.pathname + url.search };
}

export function parseSoundFormat(text: string): SoundFormat {
  const [, rate, sample, channels] = /^(\d+):(8|16|24|32|f):([1-8])$/.exec(text) ?? [];
  if (!(Number(rate) >= 8000 && Number(rate) <= 384_000))
    throw new Error(
      'must be RATE:BITS:CHANNELS, as in "44100:16:2": 8000 to 384000 Hz; 8, 16, 24, 32 or f; 1 to 8',
    );
  return { rate: Number(rate), sample: sample as SampleKind, channels: Number(channels) };
}
