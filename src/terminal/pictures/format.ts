import type { Bitmap } from '../../formats/images/bitmap.ts';

export type Protocol = 'kitty' | 'iterm2' | 'sixel' | 'blocks';

/** What the settings ask for. */
export interface Preference {
  readonly protocol: Protocol | 'auto';
  /** Whether text has the 256 colours of xterm's palette and no others. */
  readonly indexed: boolean;
}

/** How this terminal wants its pictures. */
export interface PictureFormat {
  readonly protocol: Protocol;
  /** The pixels of one cell. */
  readonly cell: { readonly width: number; readonly height: number };
  /** How many colours the picture may have. */
  readonly colors: number;
  /** Whether sequences that tmux does not know must be wrapped to pass through it. */
  readonly tmux: boolean;
}

export interface PictureRequest extends PictureFormat {
  readonly file: Uint8Array;
  readonly columns: number;
  readonly rows: number;
}

/** `draw` shows a picture at the cursor. `erase` removes what would remain after writing over its cells. */
export interface Graphic {
  readonly draw: string;
  readonly erase: string;
}

/** Rows of styled text, or a graphic to lay over blank cells. */
export type Rendering =
  | { readonly lines: readonly string[]; readonly graphic?: undefined }
  | { readonly lines?: undefined; readonly graphic: Graphic };

/** What the decoding thread is given: a file, or the pixels that an earlier thread got from it. */
export interface PictureTask extends Omit<PictureRequest, 'file'> {
  readonly source: Uint8Array | Bitmap;
}

/** Asks for a file's pixels, scaled to fit a square. */
export interface SampleTask {
  readonly source: Uint8Array;
  readonly side: number;
}

export interface PictureAnswer {
  /** The picture, the reason why there is none, or its pixels for a fresh thread to go on with. */
  readonly result: Rendering | string | Bitmap;
  /** Whether the thread holds so much memory that further work should not come on top of it. */
  readonly spent: boolean;
}

export interface PlacedGraphic {
  readonly graphic: Graphic;
  readonly x: number;
  readonly y: number;
  readonly columns: number;
  readonly rows: number;
}
