import type { Item } from '../../model/items.ts';
import type { Done } from '../../model/write-result.ts';
import type { SetState } from '../session/slice.ts';

export interface Suggestion {
  /** The whole line that taking this suggestion gives. */
  readonly line: string;
  readonly label: string;
  readonly detail?: string;
  readonly note?: string;
}

export interface Question {
  readonly label: string;
  /** Where the text is typed: on the message line, or above the search results. */
  readonly place?: 'query';
  readonly secret?: boolean;
  /** Earlier answers, oldest first. */
  readonly history?: readonly string[];
  suggest?(text: string): Promise<readonly Suggestion[]>;
  /** Like `suggest`, but asked only at Tab, which goes to the list if there is nothing to complete. */
  complete?(text: string): Promise<readonly Suggestion[]>;
  onChange?(text: string): void;
  onSubmit(text: string): Done;
  onCancel?(): void;
}

export interface Prompt {
  readonly question: Question;
  readonly text: string;
  /** Offset of the caret in `text`. */
  readonly caret: number;
  readonly suggestions: readonly Suggestion[];
  readonly chosen: number | undefined;
  /** What is wrong with the text. */
  readonly problem?: string | undefined;
  /** How many answers back the history is, and what was typed before going there. */
  readonly recall?: { readonly back: number; readonly draft: string } | undefined;
}

export interface PromptSlice {
  readonly prompt: Prompt | undefined;
  /** The keys of a sequence that is not complete yet. */
  readonly prefix: readonly string[];
  ask(question: Question, text?: string): void;
  setPrompt(prompt: Prompt): void;
  setPromptProblem(problem: string | undefined): void;
  closePrompt(): void;
  setPrefix(keys: readonly string[]): void;
}

export function createPromptSlice(set: SetState<PromptSlice>, get: () => PromptSlice): PromptSlice {
  return {
    prompt: undefined,
    prefix: [],
    ask: (question, text = '') =>
      set({ prompt: { question, text, caret: text.length, suggestions: [], chosen: undefined } }),
    setPrompt: (prompt) => set({ prompt }),
    setPromptProblem(problem): void {
      const { prompt } = get();
      if (prompt && prompt.problem !== problem) set({ prompt: { ...prompt, problem } });
    },
    closePrompt: () => set({ prompt: undefined }),
    setPrefix: (prefix) => set({ prefix }),
  };
}

/** The rows of the active list that the address on the `:` line names. */
export interface Hits {
  readonly rows: ReadonlySet<Item>;
  /** How many there are, or why there are none. */
  readonly note: string;
}

export interface HitsSlice {
  readonly hits: Hits | undefined;
  showHits(hits: Hits | undefined): void;
}

export function createHitsSlice(set: SetState<HitsSlice>, get: () => HitsSlice): HitsSlice {
  return {
    hits: undefined,
    showHits(hits): void {
      if (hits !== get().hits) set({ hits });
    },
  };
}
