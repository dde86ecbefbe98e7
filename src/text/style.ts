/** Colours are one of 16 names (`cyan`, `brightBlack`), a palette number `0`–`255`, or `#rrggbb`. */
export interface Style {
  readonly color?: string;
  readonly background?: string;
  readonly bold?: boolean;
  readonly dim?: boolean;
  readonly italic?: boolean;
  readonly underline?: boolean;
  readonly inverse?: boolean;
}
