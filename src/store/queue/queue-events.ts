import type { Entry } from '../../model/entry.ts';

/** The rows that someone is looking at. They are read first. */
export interface WantedRows {
  readonly top: number;
  readonly height: number;
  /** A guess at the new order is shown only if this entry stays among those rows. */
  readonly cursor?: Entry | undefined;
}

export type QueueEvent =
  /** The rows are those of an earlier connection until the next `rows`. */
  | { readonly type: 'reloading' }
  /** The first rows of all, read around the playing song. */
  | { readonly type: 'opened'; readonly rows: readonly Entry[]; readonly position: number }
  /** `renewed`: the first of a new connection. `unmatched`: earlier entries have not found their successors yet. */
  | {
      readonly type: 'rows';
      readonly rows: readonly Entry[];
      readonly renewed: boolean;
      readonly unmatched: boolean;
    }
  | { readonly type: 'matched' }
  /** No more is coming. `unmatched`: earlier entries will not find their successors. */
  | { readonly type: 'failed'; readonly unmatched: boolean }
  /** The next rows are of another queue. */
  | { readonly type: 'forgotten' }
  /** An undo or a redo has brought this entry back, or moved it. */
  | { readonly type: 'restored'; readonly entry: Entry };
