/** Each kind is named by its usual file extension. */
const SIGNATURES = [
  ['jpg', /^\xff\xd8/],
  ['png', /^\x89PNG/],
  ['webp', /^RIFF.{4}WEBP/s],
  ['gif', /^GIF8/],
  ['bmp', /^BM/],
  ['avif', /^.{4}ftyp(?:.{4})*avi[fs]/s],
  ['tiff', /^(?:II\*\0|MM\0\*)/],
] as const;
const SIGNATURE_BYTES = 48;

export type ImageKind = (typeof SIGNATURES)[number][0];

export const UNKNOWN_KIND = 'it is no known kind of picture';

/** A file's first bytes tell its kind, as names and MIME types are often wrong. */
export function imageKindOf(file: Uint8Array): ImageKind | undefined {
  const start = String.fromCharCode(...file.subarray(0, SIGNATURE_BYTES));
  return SIGNATURES.find(([, signature]) => signature.test(start))?.[0];
}
