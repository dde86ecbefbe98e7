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

export interface PlacedGraphic {
  readonly graphic: Graphic;
  readonly x: number;
  readonly y: number;
  readonly columns: number;
  readonly rows: number;
}
