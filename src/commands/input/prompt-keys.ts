import type { Done } from '../../model/write-result.ts';
import type { Ui } from '../../store/open-ui.ts';
import type { Prompt, Question } from '../../store/ui/prompt.ts';
import { clamp } from '../../system/clamp.ts';
import { type Line, LineEditor } from './line-editing.ts';

/** What keys do while a prompt is open. */
export class PromptKeys {
  readonly #ui: Pick<Ui, 'store' | 'actions' | 'tasks'>;
  readonly #onAnswer: (answer: () => Done) => void;
  readonly #editor = new LineEditor();
  #suggesting: Promise<void> | undefined;
  /** The Tab that is waiting has had its completions asked for. */
  #hasAsked = false;

  /** `onAnswer` runs what an answer does, as it would a command. */
  constructor(ui: Pick<Ui, 'store' | 'actions' | 'tasks'>, onAnswer: (answer: () => Done) => void) {
    this.#onAnswer = onAnswer;
    this.#ui = ui;
    ui.store.subscribe(({ prompt }, previous) => {
      if (prompt && prompt.question !== previous.prompt?.question)
        this.#suggest(prompt, prompt.question.suggest);
    });
  }

  /** Tab has to wait for the suggestions of the text before it. */
  waitFor(key: string): Promise<void> | undefined {
    const { prompt } = this.#ui.store.getState();
    if (key === 'tab' && prompt?.question.complete && prompt.suggestions.length === 0 && !this.#hasAsked) {
      this.#hasAsked = true;
      this.#suggest(prompt, prompt.question.complete);
    }
    return key === 'tab' || key === 'shift-tab' ? this.#suggesting : undefined;
  }

  type(prompt: Prompt, text: string): void {
    this.#change(prompt, this.#editor.insert(prompt, text));
  }

  /** False if the key is left to the list under the prompt. */
  press(prompt: Prompt, key: string): boolean {
    const { question, text, suggestions } = prompt;
    this.#hasAsked = false;
    if (
      key === 'esc' ||
      key === 'ctrl-g' ||
      (key === 'backspace' && text === '' && question.label.length === 1)
    ) {
      this.#ui.actions.closePrompt();
      question.onCancel?.();
    } else if (key === 'enter') {
      this.#ui.actions.closePrompt();
      this.#onAnswer(() => question.onSubmit(text));
    } else if ((question.suggest || suggestions.length > 0) && (key === 'tab' || key === 'shift-tab'))
      this.#choose(prompt, key === 'tab' ? 1 : -1);
    else if (question.history && (key === 'up' || key === 'ctrl-p')) this.#recall(prompt, 1);
    else if (question.history && (key === 'down' || key === 'ctrl-n')) this.#recall(prompt, -1);
    else {
      const line = this.#editor.press(prompt, key);
      if (line) this.#change(prompt, line);
      return line !== undefined;
    }
    return true;
  }

  #change(prompt: Prompt, line: Line, recall?: Prompt['recall']): void {
    const edited = line.text !== prompt.text;
    const suggestions = edited && prompt.question.complete ? [] : prompt.suggestions;
    const next = { ...prompt, ...line, recall, suggestions, chosen: edited ? undefined : prompt.chosen };
    this.#ui.actions.setPrompt(next);
    if (!edited) return;
    prompt.question.onChange?.(line.text);
    this.#suggest(next, prompt.question.suggest);
  }

  #suggest({ question, text }: Prompt, ask: Question['suggest']): void {
    if (!ask) return;
    const { store, tasks } = this.#ui;
    const asked: Promise<void> = tasks.add(
      ask(text)
        .catch(() => [])
        .then((suggestions) => {
          if (this.#suggesting === asked) this.#suggesting = undefined;
          const { prompt } = store.getState();
          if (prompt?.question === question && prompt.text === text)
            this.#ui.actions.setPrompt({ ...prompt, suggestions });
        }),
    );
    this.#suggesting = asked;
  }

  #choose(prompt: Prompt, step: 1 | -1): void {
    const { suggestions } = prompt;
    const chosen = ((prompt.chosen ?? (step > 0 ? -1 : 0)) + step + suggestions.length) % suggestions.length;
    const text = suggestions[chosen]?.line;
    if (text === undefined) return;
    if (suggestions.length === 1) this.#change(prompt, { text, caret: text.length });
    else {
      this.#ui.actions.setPrompt({ ...prompt, text, caret: text.length, chosen });
      prompt.question.onChange?.(text);
    }
  }

  #recall(prompt: Prompt, step: 1 | -1): void {
    const draft = prompt.recall?.draft ?? prompt.text;
    const earlier = (prompt.question.history ?? []).filter((line) => line.startsWith(draft));
    const back = clamp((prompt.recall?.back ?? 0) + step, 0, earlier.length);
    const text = earlier[earlier.length - back] ?? draft;
    this.#change(prompt, { text, caret: text.length }, { back, draft });
  }
}
