/** A mistake in what the user typed. The shell exits 2 for these. */
export class UsageError extends Error {}
