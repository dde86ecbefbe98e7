import { isUtf8 } from 'node:buffer';
import { isDoubleByte, WESTERN } from './encodings.ts';
import { decodeKorean } from './legacy/korean.ts';

/** UTF-16 without a byte-order mark gives itself away by a NUL in every other byte of ASCII text. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const start = bytes.subarray(0, 200);
  const nulsAt = (parity: number): number =>
    start.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (nulsAt(1) > start.length / 4) return 'utf-16le';
  return nulsAt(0) > start.length / 4 ? 'utf-16be' : undefined;
}

/** Bytes 0x80 to 0x9F in Windows-1252, which the TextDecoder of some Node releases takes for Latin-1. */
const WINDOWS_SIGNS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

const decoders = new Map<string, InstanceType<typeof TextDecoder>>();

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** A few Chinese or Korean characters can be valid UTF-8 by chance, and then spell no word. */
function isUtf8ByChance(text: string): boolean {
  const signs = text.match(/[^\0-\x7f]/g) ?? [];
  return signs.length <= 4 && !/[\u0800-\uffff]|[a-z][À-ž]|[À-ž][a-z]|[а-яё]{3}/i.test(text);
}

/** One line or less. UTF-8 stays so, since a file that several programs have added to mixes it with the rest. */
export function decodeLine(line: Buffer, encoding: string): string {
  if (isUtf8(line) && !(isDoubleByte(encoding) && isUtf8ByChance(line.toString()))) return line.toString();
  const bytes = line.toString('hex', 0, 3) === 'efbbbf' ? line.subarray(3) : line;
  if (encoding === WESTERN)
    return bytes
      .toString('latin1')
      .replace(/[\x80-\x9f]/g, (sign) => WINDOWS_SIGNS.charAt(sign.charCodeAt(0) - 0x80));
  if (encoding === 'euc-kr') return decodeKorean(bytes);
  // Node's GBK lacks the four-byte characters that the standard gives it.
  const decoder = decoders.get(encoding) ?? new TextDecoder(encoding === 'gbk' ? 'gb18030' : encoding);
  decoders.set(encoding, decoder);
  return decoder.decode(bytes);
}

function unicodeForm(bytes: Uint8Array): string | undefined {
  const marked = { fffe: 'utf-16le', feff: 'utf-16be' }[asBuffer(bytes).toString('hex', 0, 2)];
  return marked ?? unmarkedUtf16(bytes) ?? (isUtf8(bytes) ? 'utf-8' : undefined);
}

export function isUnicode(bytes: Uint8Array): boolean {
  return unicodeForm(bytes) !== undefined;
}

/** Reads text as people save it: UTF-8 or UTF-16, marked or not, else in `legacy`. Lines end in `\n`. */
export function decodeText(bytes: Uint8Array, legacy: string = WESTERN): string {
  const form = unicodeForm(bytes);
  const text = form
    ? new TextDecoder(form).decode(bytes)
    : asBuffer(bytes)
        .toString('latin1')
        .replace(/[^\r\n]+/g, (line) =>
          /[\x80-\xff]/.test(line) ? decodeLine(Buffer.from(line, 'latin1'), legacy) : line,
        );
  return text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
}
