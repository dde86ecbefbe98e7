import { createHash } from 'node:crypto';
import { Skip } from '../../model/tags/skip.ts';
import type { Bytes } from './bytes.ts';
import type { Inventory, Part } from './inventory.ts';

interface Box {
  readonly type: string;
  /** Of its contents. */
  readonly start: number;
  readonly end: number;
}

/** The boxes on the way to the tags, and to the table that says where the audio is. */
const CONTAINERS = ['moov', 'trak', 'mdia', 'minf', 'stbl', 'udta', 'meta'];
const PADDING = ['free', 'skip'];
const UTF8 = 1;
export const FREEFORM = '----:';
export const ITUNES = 'com.apple.iTunes';

function boxesIn(file: Bytes, parent: Omit<Box, 'type'>): Box[] {
  const boxes: Box[] = [];
  let at = parent.start;
  while (at + 8 <= parent.end) {
    const header = file.peek(at, 16);
    const stated = header.readUInt32BE(0);
    const end = stated === 0 ? parent.end : at + (stated === 1 ? Number(header.readBigUInt64BE(8)) : stated);
    const start = at + (stated === 1 ? 16 : 8);
    if (end > file.size) throw new Skip('the file is cut short');
    if (end < start || end > parent.end) throw new RangeError('A box does not fit');
    boxes.push({ type: header.toString('latin1', 4, 8), start, end });
    at = end;
  }
  // QuickTime ends some lists with four zeros.
  if (file.read(at, parent.end - at).some((byte) => byte !== 0)) throw new RangeError('Bytes are left over');
  return boxes;
}

function contents(file: Bytes, { start, end }: Box): Buffer {
  return file.read(start, end - start);
}

function textOf(type: string, data: Buffer): string | undefined {
  if (type === 'gnre') return `${data.readUInt16BE(8)}`;
  if (type !== 'trkn' && type !== 'disk')
    return data.readUInt32BE(0) === UTF8 ? data.toString('utf8', 8) : undefined;
  const [number, total] = [data.readUInt16BE(10), data.readUInt16BE(12)];
  return total > 0 ? `${number}/${total}` : `${number}`;
}

function itemPart(file: Bytes, item: Box): Part {
  const children = boxesIn(file, item);
  const named = (type: string): Buffer[] =>
    children.filter((child) => child.type === type).map((child) => contents(file, child));
  const [owner, name] = ['mean', 'name'].map((type) => named(type)[0]?.toString('utf8', 4));
  const values = named('data').map((data) => textOf(item.type, data));
  return {
    key: name === undefined ? item.type : `${FREEFORM}${owner === ITUNES ? '' : `${owner}:`}${name}`,
    bytes: contents(file, item),
    values: values.every((value) => value !== undefined) ? values : undefined,
  };
}

/** Tags before the audio move it, so each chunk is named by its place within the audio. */
function chunkPlaces(table: Buffer, width: number, audio: readonly Box[]): Buffer {
  const places = Array.from({ length: table.readUInt32BE(4) }, (_, index) => {
    const at = 8 + index * width;
    const offset = width === 8 ? Number(table.readBigUInt64BE(at)) : table.readUInt32BE(at);
    const holder = audio.findIndex(({ start, end }) => offset >= start && offset <= end);
    if (holder < 0) throw new RangeError('A chunk lies outside the audio');
    return `${holder}:${offset - (audio[holder] as Box).start}`;
  });
  return Buffer.from(places.join());
}

/** ffmpeg's `-movflags use_metadata_tags` lists the tags' names in a `keys` box. A camera's keys have a prefix. */
function namesTags(keys: Buffer): boolean {
  return /mdta(?!com\.)/.test(keys.toString('latin1'));
}

function partsIn(file: Bytes, box: Box, audio: readonly Box[]): Part[] {
  const { type } = box;
  if (type === 'mdat' || PADDING.includes(type)) return [];
  if (type === 'moof' || type === 'mvex') throw new Skip('it is a fragmented M4A');
  if (type === 'keys' && namesTags(contents(file, box)))
    throw new Skip('its tags are QuickTime metadata keys, which tacet does not write');
  if (type === 'ilst')
    return boxesIn(file, box).flatMap((item) => (PADDING.includes(item.type) ? [] : itemPart(file, item)));
  if (CONTAINERS.includes(type)) {
    // `meta` starts with a version, except in QuickTime's own files.
    const start = box.start + (type === 'meta' && file.peek(box.start + 4, 4).toString() !== 'hdlr' ? 4 : 0);
    return boxesIn(file, { ...box, start }).flatMap((child) => partsIn(file, child, audio));
  }
  const bytes = contents(file, box);
  // It only announces the list of tags, and comes with the first of them.
  if (type === 'hdlr' && bytes.toString('latin1', 8, 12) === 'mdir') return [];
  if (type !== 'stco' && type !== 'co64') return [{ key: `${type} box`, bytes }];
  return [{ key: 'table of chunks', bytes: chunkPlaces(bytes, type === 'co64' ? 8 : 4, audio) }];
}

function durationIn(header: Buffer): number {
  return header[0] === 1
    ? Number(header.readBigUInt64BE(24)) / header.readUInt32BE(20)
    : header.readUInt32BE(16) / header.readUInt32BE(12);
}

export function readMp4(file: Bytes): Inventory {
  const boxes = boxesIn(file, { start: 0, end: file.size });
  const audio = boxes.filter(({ type }) => type === 'mdat');
  const parts = boxes.flatMap((box) => partsIn(file, box, audio));
  const header = parts.find(({ key }) => key === 'mvhd box');
  if (!header) throw new Skip('the file is cut short');
  return {
    kind: 'M4A',
    parts,
    duration: durationIn(header.bytes),
    audio: () =>
      audio.reduce((hash, { start, end }) => file.hash(start, end, hash), createHash('sha1')).digest('hex'),
  };
}
