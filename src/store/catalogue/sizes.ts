/** A library this small is read whole, which is exact, and on this thread: starting another would take longer. */
export const SMALL_LIBRARY = 3000;

/** A queue shorter than this is not worth the catalogue or the disk. */
export const LONG_QUEUE = 2000;
