import { isUtf8 } from 'node:buffer';
import type { Part } from './inventory.ts';

const PICTURES = ['METADATA_BLOCK_PICTURE', 'COVERART'];

/** The Vorbis comments of FLAC, Ogg Vorbis and Opus, and the bytes that follow them. */
export function readComments(data: Buffer): { parts: Part[]; rest: Buffer } {
  let at = 0;
  const next = (): Buffer => {
    const start = at + 4;
    at = start + data.readUInt32LE(at);
    if (at > data.length) throw new RangeError('A comment runs past its block');
    return data.subarray(start, at);
  };
  const vendor = next();
  const parts: Part[] = vendor.length > 0 ? [{ key: 'encoder name', bytes: vendor }] : [];
  const total = data.readUInt32LE(at);
  at += 4;
  for (let index = 0; index < total; index++) {
    const comment = next();
    const equals = comment.indexOf('=');
    const key = equals < 0 ? 'unnamed comment' : comment.toString('latin1', 0, equals).toUpperCase();
    const bytes = comment.subarray(equals + 1);
    const isText = equals >= 0 && !PICTURES.includes(key);
    if (comment.length > 0)
      parts.push({
        key,
        bytes,
        values: isText ? [bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1')] : undefined,
      });
  }
  return { parts, rest: data.subarray(at) };
}
