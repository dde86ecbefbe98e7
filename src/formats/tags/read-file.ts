import { Skip } from '../../model/tags/skip.ts';
import type { Bytes } from './bytes.ts';
import type { Inventory } from './inventory.ts';
import { readFlac } from './read-flac.ts';
import { id3End, readMp3 } from './read-mp3.ts';
import { readMp4 } from './read-mp4.ts';
import { readOgg } from './read-ogg.ts';

type Container = 'FLAC' | 'MP3' | 'Ogg' | 'M4A';

const ENDINGS: readonly (readonly [RegExp, Container])[] = [
  [/\.flac$/i, 'FLAC'],
  [/\.mp3$/i, 'MP3'],
  [/\.(og[ga]|opus)$/i, 'Ogg'],
  [/\.(m4[ab]|mp4)$/i, 'M4A'],
];
/** Old taggers leave zeros or a piece of a frame before the first whole one. */
const MOST_SLACK = 16_384;
const OTHER_AUDIO =
  /^(RIFF|FORM|MAC |wvpk|MPCK|MP\+|TTA1|DSD |FRM8|0&\xb2u|\x1aE\xdf\xa3|\xff[\xf0\xf1\xf8\xf9])/;
const LAYER_3_FRAME = /\xff[\xe2\xe3\xf2\xf3\xfa\xfb][\0-\xef]/;

function sniff(file: Bytes, start: number): Container | undefined {
  const head = file.peek(start, MOST_SLACK).toString('latin1');
  if (head.startsWith('fLaC')) return 'FLAC';
  if (head.startsWith('OggS')) return 'Ogg';
  if (head.startsWith('ftyp', 4)) return 'M4A';
  const firstFrame = OTHER_AUDIO.test(head) ? -1 : head.search(LAYER_3_FRAME);
  return firstFrame === 0 || (firstFrame > 0 && (start > 0 || head.startsWith('\0'))) ? 'MP3' : undefined;
}

function read(file: Bytes, name: string): Inventory {
  const named = ENDINGS.find(([ending]) => ending.test(name))?.[1];
  if (!named) throw new Skip('only FLAC, MP3, Ogg Vorbis, Opus and M4A can be tagged');
  let start = 0;
  for (let end = id3End(file, 0); end > start; end = id3End(file, start)) start = end;
  const found = sniff(file, start);
  if (found !== named) throw new Skip(`it is ${found ?? `not ${named}`}, despite its ending`);
  if (found === 'MP3') return readMp3(file);
  if (found === 'FLAC') return readFlac(file, start);
  if (start > 0) throw new Skip(`it is ${found} behind an ID3 tag`);
  return found === 'Ogg' ? readOgg(file) : readMp4(file);
}

/** The format is told from the first bytes, and must be the one that the name promises. */
export function readInventory(file: Bytes, name: string): Inventory {
  try {
    return read(file, name);
  } catch (error) {
    // Buffers throw these too, for a length that leads past their end.
    throw error instanceof RangeError ? new Skip('its structure is damaged') : error;
  }
}
