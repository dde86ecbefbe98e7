import { isUtf8 } from 'node:buffer';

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

/** Line by line, since a file that several programs have added to mixes UTF-8 and Latin-1. */
function decodeMixed(bytes: Buffer): string {
  return bytes.toString('latin1').replace(/[^\r\n]+/g, (line) => {
    const raw = Buffer.from(line, 'latin1');
    if (isUtf8(raw)) return raw.toString();
    return line
      .replace(/^\xef\xbb\xbf/, '')
      .replace(/[\x80-\x9f]/g, (sign) => WINDOWS_SIGNS.charAt(sign.charCodeAt(0) - 0x80));
  });
}

/** Reads a text file as people save them: UTF-8 or UTF-16, marked or not, else Latin-1. Lines end in `\n`. */
export function decodeText(bytes: Uint8Array): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const utf16 = { fffe: 'utf-16le', feff: 'utf-16be' }[buffer.toString('hex', 0, 2)] ?? unmarkedUtf16(bytes);
  const text = utf16 || isUtf8(bytes) ? new TextDecoder(utf16).decode(bytes) : decodeMixed(buffer);
  return text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
}
