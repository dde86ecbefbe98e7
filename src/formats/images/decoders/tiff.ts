import { checkPixels, type Decoded } from '../bitmap.ts';
import { exifOrientation } from '../orientation.ts';

/** Of several pages, the first. */
export async function decodeTiff(file: Buffer): Promise<Decoded> {
  const { default: tiff } = await import('utif2');
  const [page] = tiff.decode(file);
  if (!page) throw new Error('no page');
  checkPixels(Number(page.t256), Number(page.t257));
  tiff.decodeImage(file, page);
  // For CMYK the library looks into `window`. Left in place, that would make other code think itself in a browser.
  Reflect.set(globalThis, 'window', {});
  try {
    const data = tiff.toRGBA8(page);
    // It also loses the opacity of the last CMYK pixel.
    data[data.length - 1] ||= data.at(-5) ?? 255;
    return { width: page.width, height: page.height, data, orientation: exifOrientation(file) };
  } finally {
    Reflect.deleteProperty(globalThis, 'window');
  }
}
