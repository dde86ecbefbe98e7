import type { Field, Kind } from '../../model/tags/edit.ts';

/** One comment, frame, block or box. */
export interface Part {
  readonly key: string;
  readonly bytes: Buffer;
  /** Set if it holds text. */
  readonly values?: readonly string[] | undefined;
}

/** All that a file holds besides padding. The readers that make these share no code with the library that writes. */
export interface Inventory {
  readonly kind: Kind;
  readonly parts: readonly Part[];
  /** Where the tags lie, in the formats whose audio is simply all that follows. */
  readonly span?: { readonly start: number; readonly end: number };
  /** Those of an ID3v1 tag that stands alone. A new tag hides it from MPD, so it has to take them over. */
  readonly inherited?: readonly Field[];
  /** A FLAC also has an ID3 tag, which MPD reads only as long as there are no Vorbis comments to show. */
  readonly hasStrayId3?: boolean;
  /** In seconds, where the file states it. */
  readonly duration?: number | undefined;
  /** A digest of the audio, and of all that a player needs to find it. This reads the whole file. */
  audio(): string;
}

/** Each text of the file, under its key. */
export function fieldsIn({ parts, inherited = [] }: Inventory): Field[] {
  return [
    ...inherited,
    ...parts.flatMap(({ key, values = [] }) => values.map((value): Field => [key, value])),
  ];
}
