import { isUtf8 } from 'node:buffer';
import { analyse } from 'chardet';
import { asBuffer, decodeLine } from './decode.ts';
import { findEncoding } from './encodings.ts';
import { CANDIDATES, surprise } from './legacy/scripts.ts';

const SAMPLE_BYTES = 4000;
/** What one point of chardet's confidence, from 0 to 100, is worth for each byte above ASCII. */
const BITS_PER_POINT = 0.02;
/** chardet names the smaller of two encodings where it sees no byte that only the larger has. */
const SUPERSETS = new Map([
  ['iso-8859-7', 'windows-1253'],
  ['iso-8859-8', 'windows-1255'],
  ['iso-8859-2', 'windows-1250'],
  ['gb18030', 'gbk'],
]);

/** The lines that are not UTF-8, less what times and paths repeat on each of them. */
function sampleOf(bytes: Uint8Array): Buffer {
  const parts = new Set<string>();
  let size = 0;
  for (const [line] of asBuffer(bytes)
    .toString('latin1')
    .matchAll(/[^\r\n]+/g)) {
    if (size >= SAMPLE_BYTES) break;
    if (isUtf8(Buffer.from(line, 'latin1'))) continue;
    // A backslash after such a byte may be the second half of a character.
    for (const part of line.replace(/^\xef\xbb\xbf/, '').split(/\[[\d:.]+\]|[/<>]|(?<![\x80-\xff])\\/)) {
      if (parts.has(part) || !/[\x80-\xff]/.test(part)) continue;
      parts.add(part);
      size += part.length;
    }
  }
  return Buffer.from([...parts].join('\n').slice(0, 2 * SAMPLE_BYTES), 'latin1');
}

function confidences(sample: Buffer): Map<string | undefined, number> {
  const points = new Map<string | undefined, number>();
  for (const { name, confidence } of analyse(sample).reverse()) {
    const encoding = findEncoding(name);
    points.set(encoding, confidence);
    if (encoding && SUPERSETS.has(encoding)) points.set(SUPERSETS.get(encoding), confidence);
  }
  return points;
}

/**
 * Every legacy encoding that these bytes may be in, the likeliest first. chardet's statistics need a few
 * hundred letters, so they are weighed with how odd each reading is as writing, which tells after a few.
 */
export function guessEncodings(bytes: Uint8Array): string[] {
  const sample = sampleOf(bytes);
  const points = confidences(sample);
  const weight = BITS_PER_POINT * sample.filter((byte) => byte >= 0x80).length;
  return CANDIDATES.map((candidate) => {
    const { encoding } = candidate;
    const bits = surprise(decodeLine(sample, encoding), candidate);
    return { encoding, bits: bits - weight * (points.get(encoding) ?? 0) };
  })
    .sort((one, other) => one.bits - other.bits)
    .map(({ encoding }) => encoding);
}
