import { fstatSync, ftruncateSync, readSync } from 'node:fs';
import type {
  ByteVector,
  Id3v2UnknownFrame,
  IFileAbstraction,
  IStream,
  Mpeg4AppleTag,
  SeekOrigin,
  XiphComment,
} from 'node-taglib-sharp';
import { type Bytes, writeAll } from './bytes.ts';
import { frameBody, frameId, framePart } from './id3-frames.ts';
import type { Inventory } from './inventory.ts';
import { FREEFORM, ITUNES } from './read-mp4.ts';
import { type Taglib, taglib } from './taglib.ts';

/** The values that each key is to have. With none it goes. */
export type Settings = ReadonlyMap<string, readonly string[]>;

function setComments(comments: XiphComment, settings: Settings): void {
  for (const [key, values] of settings) comments.setFieldAsStrings(key, ...values);
}

/**
 * Left to itself the library drops or rewrites frames: musicians' credits, sort names in ID3v2.3, the day of a date.
 * So it is made to carry each as plain bytes, under an identifier that it does not know.
 */
function id3Tag(lib: Taglib, old: Buffer, version: number, settings: Settings): Uint8Array {
  const { ByteVector, Id3v2FrameFactory, Id3v2FrameIdentifier, Id3v2Tag, Id3v2UnknownFrame } = lib;
  const idOf = (id: string): InstanceType<typeof Id3v2FrameIdentifier> =>
    new Id3v2FrameIdentifier(id, id, id);
  Id3v2FrameFactory.clearFrameCreators();
  Id3v2FrameFactory.addFrameCreator((data, offset, header, itsVersion) => {
    header.frameId = idOf(data.subarray(offset, version === 2 ? 3 : 4).toString(lib.StringType.Latin1));
    const frame = Id3v2UnknownFrame.fromOffsetRawData(data, offset, header, itsVersion);
    frame.flags = lib.Id3v2FrameFlags.None;
    return frame;
  });
  const tag = old.length > 0 ? Id3v2Tag.fromData(ByteVector.fromByteArray(old)) : Id3v2Tag.fromEmpty();
  tag.version = version;
  tag.flags = lib.Id3v2TagHeaderFlags.None;
  for (const frame of [...tag.frames] as Id3v2UnknownFrame[]) {
    const id = frame.frameId.render(version).toString(lib.StringType.Latin1);
    if (settings.has(framePart(id, Buffer.from(frame.data.toByteArray())).key)) tag.removeFrame(frame);
  }
  for (const [key, values] of settings) {
    // A comment frame holds one text.
    const bodies = key.startsWith('COMM')
      ? values.map((value) => [value])
      : values.length > 0
        ? [values]
        : [];
    for (const texts of bodies)
      tag.addFrame(
        Id3v2UnknownFrame.fromData(
          idOf(frameId(key, version)),
          ByteVector.fromByteArray(frameBody(key, texts, version)),
        ),
      );
  }
  return tag.render().toByteArray();
}

function numbers(key: string, value: string): Buffer {
  const data = Buffer.alloc(key === 'gnre' ? 2 : key === 'trkn' ? 8 : 6);
  for (const [index, number] of value.split('/').entries())
    data.writeUInt16BE(Number(number), key === 'gnre' ? 0 : 2 + 2 * index);
  return data;
}

function setItems(lib: Taglib, tag: Mpeg4AppleTag, settings: Settings): void {
  const vector = (bytes: Buffer): ByteVector => lib.ByteVector.fromByteArray(bytes);
  const { ContainsData, ContainsText } = lib.Mpeg4AppleDataBoxFlagType;
  for (const [key, values] of settings) {
    const isNumeric = ['trkn', 'disk', 'gnre'].includes(key);
    if (key.startsWith(FREEFORM)) tag.setItunesStrings(ITUNES, key.slice(FREEFORM.length), ...values);
    else
      tag.setQuickTimeData(
        vector(Buffer.from(key, 'latin1')),
        values.map((value) => vector(isNumeric ? numbers(key, value) : Buffer.from(value))),
        isNumeric ? ContainsData : ContainsText,
      );
  }
}

/** Fills the empty file `copy`. Of FLAC and MP3 the library sees only the tags, so it cannot touch those at the end. */
export function writeCopy(
  original: Bytes,
  { kind, span }: Inventory,
  copy: number,
  settings: Settings,
): void {
  const lib = taglib();
  const { start, end } = span ?? { start: 0, end: original.size };
  if (kind.startsWith('ID3'))
    writeAll(copy, id3Tag(lib, original.read(start, end), Number(kind.at(-1)), settings), 0);
  else {
    original.appendTo(copy, 0, end);
    const Format = kind === 'FLAC' ? lib.FlacFile : kind === 'M4A' ? lib.Mpeg4File : lib.OggFile;
    const file = new Format(taglibFile(copy, start), lib.ReadStyle.None);
    if (kind === 'M4A') setItems(lib, file.getTag(lib.TagTypes.Apple, true) as Mpeg4AppleTag, settings);
    else setComments(file.getTag(lib.TagTypes.Xiph, true) as XiphComment, settings);
    file.save();
  }
  original.appendTo(copy, end);
}

/** An open file from `offset` on, for the library, whose own stream needs a UTF-8 path and overlooks short writes. */
export function taglibFile(fd: number, offset = 0): IFileAbstraction {
  const { Begin, Current } = taglib().SeekOrigin;
  const stream: IStream = {
    canWrite: true,
    position: 0,
    get length(): number {
      return fstatSync(fd).size - offset;
    },
    close: () => undefined,
    read(buffer: Uint8Array, start: number, length: number): number {
      const got = readSync(fd, buffer, start, length, offset + stream.position);
      stream.position += got;
      return got;
    },
    write(buffer: Uint8Array | ByteVector, start: number, length: number): number {
      const bytes = buffer instanceof Uint8Array ? buffer : buffer.toByteArray();
      writeAll(fd, bytes.subarray(start, start + length), offset + stream.position);
      stream.position += length;
      return length;
    },
    seek(distance: number, origin: SeekOrigin): void {
      stream.position =
        distance + (origin === Begin ? 0 : origin === Current ? stream.position : stream.length);
    },
    setLength: (length) => ftruncateSync(fd, offset + length),
  };
  return { name: 'copy', readStream: stream, writeStream: stream, closeStream: () => undefined };
}
