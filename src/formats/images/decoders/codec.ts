import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { type Bitmap, Refusal } from '../bitmap.ts';

const HERE = new URL(import.meta.url);

type CodecName = 'avif' | 'bmp' | 'gif' | 'jpeg' | 'webp';

const compiled = new Map<CodecName, WebAssembly.Module>();

function readCodec(name: CodecName): Buffer {
  if (!HERE.pathname.endsWith('.ts')) return readFileSync(new URL(`codecs/${name}.wasm`, HERE));
  // Run from source, as in tests, it is still in the package that the build copies it from.
  const load = createRequire(HERE);
  return readFileSync(load.resolve(load('./codecs.json')[name]));
}

export function compileCodec(name: CodecName): WebAssembly.Module {
  try {
    const module = compiled.get(name) ?? new WebAssembly.Module(readCodec(name));
    compiled.set(name, module);
    return module;
  } catch (cause) {
    throw new Refusal(`the ${name} decoder does not load: ${(cause as Error).message}`, { cause });
  }
}

/**
 * A C library with one file in its memory, which a broken file therefore cannot spoil for the next. The packages'
 * own wrappers are not used: they copy the pixels, never scale, and throw away a picture that ends early.
 */
export class Codec {
  /** The file's address and length. */
  readonly input: readonly [number, number];
  readonly #exports: Record<string, unknown>;

  constructor(name: CodecName, file: Uint8Array) {
    const module = compileCodec(name);
    const granted: Record<string, (...addresses: number[]) => number> = {
      setjmp: () => 0,
      environ_sizes_get: (...counts) => {
        for (const address of counts) this.#bytes(address, 4).fill(0);
        return 0;
      },
    };
    const system = Object.fromEntries(
      WebAssembly.Module.imports(module).map(({ name: call }) => [call, granted[call] ?? giveUp]),
    );
    this.#exports = new WebAssembly.Instance(module, { env: system, wasi_snapshot_preview1: system }).exports;
    this.input = [this.allocate(file.length), file.length];
    this.#bytes(...this.input).set(file);
  }

  call(name: string, ...values: number[]): number {
    return (this.#exports[name] as (...values: number[]) => number)(...values);
  }

  allocate(bytes: number): number {
    const address = this.call('malloc', bytes);
    if (address === 0) throw new Refusal('it needs too much memory');
    return address;
  }

  numberAt(address: number): number {
    return this.#bytes(address, 4).readUInt32LE();
  }

  /** A view, not a copy. It lasts until the next call. */
  bitmapAt(address: number, width: number, height: number): Bitmap {
    if (address === 0) giveUp();
    return { width, height, data: this.#bytes(address, width * height * 4) };
  }

  #bytes(address: number, length: number): Buffer {
    return Buffer.from((this.#exports.memory as WebAssembly.Memory).buffer, address, length);
  }
}

function giveUp(): never {
  throw new Error('the decoder gave up');
}
