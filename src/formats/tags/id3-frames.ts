import { Skip } from '../../model/tags/skip.ts';
import type { Part } from './inventory.ts';

const [LATIN1, UTF16, UTF16BE, UTF8] = [0, 1, 2, 3];

/** ID3v2.2, which iTunes wrote for years, has ids of three letters. Keys have those of ID3v2.3. */
const LONG_IDS = new Map(
  `TT2:TIT2 TP1:TPE1 TAL:TALB TP2:TPE2 TRK:TRCK TPA:TPOS TYE:TYER TDA:TDAT TIM:TIME TOR:TORY TCO:TCON TCM:TCOM
  TP3:TPE3 TP4:TPE4 TT1:TIT1 TPB:TPUB COM:COMM TXX:TXXX TST:TSOT TSP:TSOP TSA:TSOA TS2:TSO2 TSC:TSOC`
    .split(/\s+/)
    .map((pair) => pair.split(':') as [string, string]),
);

/** The id of the frame in which a tag of this version keeps the key. */
export function frameId(key: string, version: number): string {
  const id = version === 2 ? [...LONG_IDS].find(([, long]) => key.startsWith(long))?.[0] : key.slice(0, 4);
  if (!id) throw new Skip('ID3v2.2 has no place for that value');
  return id;
}

function texts(encoding: number | undefined, data: Buffer): string[] {
  if (encoding !== UTF16 && encoding !== UTF16BE)
    return data.toString(encoding === UTF8 ? 'utf8' : 'latin1').split('\0');
  let isSwapped = encoding === UTF16BE;
  // Each text may have a byte order mark of its own.
  return data
    .toString('utf16le')
    .split('\0')
    .map((text) => {
      if (/^[\ufeff\ufffe]/.test(text)) isSwapped = text.startsWith('\ufffe');
      const ordered = isSwapped ? Buffer.from(text, 'utf16le').swap16().toString('utf16le') : text;
      return ordered.replace(/^\ufeff/, '');
    });
}

function withoutTerminators(values: string[]): string[] {
  return values.slice(0, Math.max(1, values.findLastIndex(Boolean) + 1));
}

/** The key of a described frame holds its description: `TXXX:WORK`, and `COMM:eng:` for a plain comment. */
export function framePart(storedId: string, bytes: Buffer): Part {
  const id = LONG_IDS.get(storedId) ?? storedId;
  if (id === 'TXXX' || id === 'COMM') {
    const language = id === 'COMM' ? `${bytes.toString('latin1', 1, 4).padEnd(3)}:` : '';
    const [description = '', ...values] = texts(bytes[0], bytes.subarray(id === 'COMM' ? 4 : 1));
    return { key: `${id}:${language}${description}`, bytes, values: withoutTerminators(values) };
  }
  const values = id.startsWith('T') ? withoutTerminators(texts(bytes[0], bytes.subarray(1))) : undefined;
  return { key: id, bytes, values };
}

/**
 * Values are parted by zeros in ID3v2.3 too: MPD takes the slash of that standard for a part of one name. Latin-1 is
 * used where it fits, so that undo gives text in an older encoding its bytes back.
 */
export function frameBody(key: string, values: readonly string[], version: number): Buffer {
  const isComment = key.startsWith('COMM:');
  const all = [...(key.length > 4 ? [key.slice(isComment ? 9 : 5)] : []), ...values];
  const encoding = /^[\0-\xff]*$/.test(all.join('')) ? LATIN1 : version < 4 ? UTF16 : UTF8;
  const text =
    encoding === UTF16
      ? Buffer.from(all.map((each) => `\ufeff${each}`).join('\0'), 'utf16le')
      : Buffer.from(all.join('\0'), encoding === UTF8 ? 'utf8' : 'latin1');
  return Buffer.concat([Buffer.of(encoding), Buffer.from(isComment ? key.slice(5, 8) : '', 'latin1'), text]);
}
