import { clamp } from '../store/list.ts';
import type { Prompt } from '../store/prompt.ts';
import type { Session } from '../store/session.ts';
import { type Line, LineEditor } from './line-editing.ts';

/** What keys do while a prompt is open. */
export class PromptKeys {
  readonly #session: Pick<Session, 'store' | 'tasks'>;
  readonly #onAnswer: (work: Promise<void>) => void;
  readonly #editor = new LineEditor();
  #suggesting: Promise<void> | undefined;

  /** `onAnswer` is given the work that an answer starts, for later edits to wait on. */
  constructor(session: Pick<Session, 'store' | 'tasks'>, onAnswer: (work: Promise<void>) => void) {
    this.#onAnswer = onAnswer;
    this.#session = session;
    session.store.subscribe(({ prompt }, previous) => {
      if (prompt && prompt.question !== previous.prompt?.question) this.#suggest(prompt);
    });
  }

  /** Tab has to wait for the suggestions of the text before it. */
  waitFor(key: string): Promise<void> | undefined {
    return key === 'tab' || key === 'shift-tab' ? this.#suggesting : undefined;
  }

  type(prompt: Prompt, text: string): void {
    this.#change(prompt, this.#editor.insert(prompt, text));
  }

  /** False if the key is left to the list under the prompt. */
  press(prompt: Prompt, key: string): boolean {
    const { question, text } = prompt;
    const { store } = this.#session;
    if (
      key === 'esc' ||
      key === 'ctrl-g' ||
      (key === 'backspace' && text === '' && question.label.length === 1)
    ) {
      store.setState({ prompt: undefined });
      question.onCancel?.();
    } else if (key === 'enter') {
      store.setState({ prompt: undefined });
      const work = question.onSubmit(text);
      if (work) this.#onAnswer(work);
    } else if (question.suggest && (key === 'tab' || key === 'shift-tab'))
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
    const next = { ...prompt, ...line, recall, chosen: edited ? undefined : prompt.chosen };
    this.#session.store.setState({ prompt: next });
    if (!edited) return;
    prompt.question.onChange?.(line.text);
    this.#suggest(next);
  }

  #suggest({ question, text }: Prompt): void {
    if (!question.suggest) return;
    const { store, tasks } = this.#session;
    const asked: Promise<void> = tasks.add(
      question
        .suggest(text)
        .catch(() => [])
        .then((suggestions) => {
          if (this.#suggesting === asked) this.#suggesting = undefined;
          const { prompt } = store.getState();
          if (prompt?.question === question && prompt.text === text)
            store.setState({ prompt: { ...prompt, suggestions } });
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
    else this.#session.store.setState({ prompt: { ...prompt, text, caret: text.length, chosen } });
  }

  #recall(prompt: Prompt, step: 1 | -1): void {
    const draft = prompt.recall?.draft ?? prompt.text;
    const earlier = (prompt.question.history ?? []).filter((line) => line.startsWith(draft));
    const back = clamp((prompt.recall?.back ?? 0) + step, 0, earlier.length);
    const text = earlier[earlier.length - back] ?? draft;
    this.#change(prompt, { text, caret: text.length }, { back, draft });
  }
}
