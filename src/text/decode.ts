/** UTF-16 without a byte-order mark gives itself away by a NUL in every other byte of ASCII text. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const start = bytes.subarray(0, 200);
  const nulsAt = (parity: number): number =>
    start.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (nulsAt(1) > start.length / 4) return 'utf-16le';
  return nulsAt(0) > start.length / 4 ? 'utf-16be' : undefined;
}

/** Reads a text file as people save them: UTF-8 or UTF-16, marked or not, else Latin-1. Lines end in `\n`. */
export function decodeText(bytes: Uint8Array): string {
  const marked = { fffe: 'utf-16le', feff: 'utf-16be' }[Buffer.from(bytes.subarray(0, 2)).toString('hex')];
  const utf16 = marked ?? unmarkedUtf16(bytes);
  let text: string;
  try {
    text = new TextDecoder(utf16 ?? 'utf-8', { fatal: !utf16 }).decode(bytes);
  } catch {
    text = new TextDecoder('windows-1252').decode(bytes);
  }
  return text.replace(/\r\n?/g, '\n');
}
