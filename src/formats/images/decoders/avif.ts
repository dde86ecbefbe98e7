import { checkPixels, type Decoded } from '../bitmap.ts';
import { compileCodec } from './codec.ts';

/** EXIF's number for each count of quarter turns to the left. */
const ORIENTATIONS = [1, 8, 3, 6];

/** The contents of each property box of a type, which always has the length given. */
function* properties(file: Buffer, type: string, bytes: number): Generator<Buffer> {
  const header = Buffer.concat([Buffer.of(0, 0, 0, 8 + bytes), Buffer.from(type)]);
  for (let at = file.indexOf(header); at >= 0; at = file.indexOf(header, at + 1))
    yield file.subarray(at + header.length, at + header.length + bytes);
}

export async function decodeAvif(file: Buffer): Promise<Decoded> {
  for (const size of properties(file, 'ispe', 12)) checkPixels(size.readUInt32BE(4), size.readUInt32BE(8));
  const module = compileCodec('avif');
  const { default: start } = await import('@jsquash/avif/codec/dec/avif_dec.js');
  const codec = await start({
    instantiateWasm(imports: WebAssembly.Imports, ready: (instance: WebAssembly.Instance) => void): object {
      const instance = new WebAssembly.Instance(module, imports);
      ready(instance);
      return instance.exports;
    },
  });
  const image = codec.decode(file, 8);
  if (!image) throw new Error('no pixels');
  const [turns] = properties(file, 'irot', 1);
  return {
    width: image.width,
    height: image.height,
    data: new Uint8Array(image.data.buffer),
    orientation: turns && ORIENTATIONS[turns.readUInt8() & 3],
  };
}
