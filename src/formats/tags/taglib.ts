import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import type * as Library from 'node-taglib-sharp';
import type * as Frames from 'node-taglib-sharp/dist/id3v2/frames/frameFactory.js';

export type Taglib = typeof Library & typeof Frames;

const HERE = new URL(import.meta.url);
/** Run from source, as in tests, it is still the built copy, since only that is patched. */
const FILE = `${HERE.pathname.endsWith('.ts') ? '../../../dist/' : ''}taglib/node-taglib-sharp.cjs`;

let loaded: Taglib | undefined;

/** The library is under the LGPL, so it is a file of its own that users can replace. */
export function taglib(): Taglib {
  loaded ??= createRequire(HERE)(fileURLToPath(new URL(FILE, HERE))) as Taglib;
  return loaded;
}
