export interface Wording {
  /** A path or URL as the file has it, less the spaces and quotes around it. */
  readonly location: string;
  readonly title?: string;
}

export interface PlaylistItem extends Wording {
  /** Counted from 1. */
  readonly line: number;
  /** The playlist's own folder, where a relative location starts. */
  readonly folder?: string;
  /** Set if its wording rests on a guess: that of the first of `encodings`. */
  readonly guess?: {
    readonly encodings: readonly string[];
    readAs(encoding: string): Wording;
  };
}
