import { explain, isLinkError } from '../../backend/errors.ts';
import type { ConnectionSlice } from '../session/connection.ts';
import { isOnline } from '../session/connection.ts';
import type { SetState } from '../session/slice.ts';

export interface Message {
  readonly text: string;
  readonly tone: 'info' | 'error';
  readonly at: number;
  readonly undoHint?: boolean;
}

/** A message that a write failed. It stays in sight until it can have been read, whatever is said after it. */
export interface Warning extends Message {
  /** What it is about, so that a later success can withdraw it. */
  readonly about?: unknown;
  readonly inDoubt: boolean;
  /** It is only for a user who leaves before answering a question. */
  readonly quiet?: boolean;
}

export interface MessagesSlice {
  readonly message: Message | undefined;
  readonly warnings: readonly Warning[];
  /** The oldest first. */
  readonly recentMessages: readonly Message[];
  /** `undoHint`: the footer adds the key that undoes it. */
  say(text: string, undoHint?: boolean): void;
  complain(problem: unknown): void;
  warn(text: string, details: Omit<Warning, 'text' | 'tone' | 'at'>): void;
  withdrawWarnings(about: unknown): void;
  /** Messages leave on a later key or song, not on a timer: a resting player draws nothing. */
  dismissReadMessage(): void;
  /** Only a key shows that someone is there to have read them. */
  dismissReadWarnings(): void;
  dismissAll(): void;
}

const MESSAGES_KEPT = 100;
const READING_TIME_MS = 1500;
/** A doubt arises seconds after its key, when the user may be looking elsewhere. */
const DOUBT_READING_TIME_MS = 5000;

export function createMessagesSlice(
  set: SetState<MessagesSlice>,
  get: () => MessagesSlice & ConnectionSlice,
): MessagesSlice {
  const keepWarnings = (stays: (warning: Warning) => boolean): void => {
    const { warnings } = get();
    if (!warnings.every(stays)) set({ warnings: warnings.filter(stays) });
  };
  const showing = (message: Message): Partial<MessagesSlice> => {
    const earlier = get().recentMessages;
    const kept = earlier.slice(1 - MESSAGES_KEPT, earlier.at(-1)?.text === message.text ? -1 : undefined);
    return { message, recentMessages: [...kept, message] };
  };
  return {
    message: undefined,
    recentMessages: [],
    warnings: [],
    say: (text, undoHint) => set(showing({ text, tone: 'info', at: performance.now(), undoHint })),
    complain(problem): void {
      // The reads that fail along with a write add nothing to what was said of it.
      if (isLinkError(problem) && get().warnings.some(({ inDoubt }) => inDoubt)) return;
      set(showing({ text: explain(problem), tone: 'error', at: performance.now() }));
    },
    warn(text, details): void {
      const warning: Warning = { ...details, text, tone: 'error', at: performance.now() };
      set({
        warnings: [...get().warnings, warning],
        ...(warning.quiet ? { message: undefined } : showing(warning)),
      });
    },
    withdrawWarnings: (about) => keepWarnings((warning) => warning.about !== about),
    dismissReadMessage(): void {
      const { message } = get();
      if (message && performance.now() - message.at > READING_TIME_MS) set({ message: undefined });
    },
    dismissReadWarnings: () =>
      keepWarnings(
        ({ at, inDoubt, quiet }) =>
          quiet ||
          (inDoubt && !isOnline(get())) ||
          performance.now() - at < (inDoubt ? DOUBT_READING_TIME_MS : READING_TIME_MS),
      ),
    dismissAll: () => set({ message: undefined, warnings: [] }),
  };
}

/** The warning to show above a message that has taken its place: one in doubt first. */
export function displacedWarning({ warnings, message }: MessagesSlice): Warning | undefined {
  const displaced = warnings.filter(({ text, quiet }) => !quiet && text !== message?.text);
  return displaced.find(({ inDoubt }) => inDoubt) ?? displaced.at(-1);
}
