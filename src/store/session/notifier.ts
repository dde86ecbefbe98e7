/** Where a session says what no command is waiting to hear: the footer, or standard error. */
export interface Notifier {
  say(text: string): void;
  /** Of a change that undo can take back. */
  offerUndo(text: string): void;
  complain(problem: unknown): void;
}
