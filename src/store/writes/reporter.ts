import { sentence } from '../editor.ts';
import { fixedSource, type LineItem } from '../items.ts';
import { announce, say, warn, withdrawWarnings } from '../messages.ts';
import { showOverlay } from '../panes.ts';
import { ask } from '../prompt.ts';
import { type Store, until } from '../state.ts';
import type { WriteResult } from './result.ts';
import type { WriteListener, WriteReport } from './writes.ts';

function claim({ step, direction }: WriteReport): string {
  const { label } = step.options;
  return { do: sentence(label), undo: `Undid: ${label}`, redo: `Redid: ${label}` }[direction];
}

function setback(report: WriteReport, result: Exclude<WriteResult, { status: 'done' }>): string {
  const { reason } = result;
  if (result.status === 'partly')
    return result.aside ? `${claim(report)} · ${reason}` : `Partly done: ${reason}`;
  if (result.status === 'refused') return `Not done: ${reason}`;
  // The break may be noticed long after the key, so the edit is named.
  const { direction, step } = report;
  return `Perhaps not done: ${reason} (${direction === 'do' ? '' : `${direction} of: `}${step.options.label})`;
}

/** Puts writes and their results into words, and asks before anything is lost for good. */
export class WriteReporter implements WriteListener {
  /** Set while nobody can answer: what to add to the reason in place of a question. */
  advice: string | undefined;
  readonly #store: Store;
  #question: { reports: WriteReport[]; losses: Set<string> } | undefined;

  constructor(store: Store) {
    this.#store = store;
  }

  started(report: WriteReport): void {
    if (report.shown) announce(this.#store, claim(report), report.direction === 'do');
  }

  ended(report: WriteReport, result: WriteResult): void {
    const store = this.#store;
    if (result.status === 'done') {
      withdrawWarnings(store, report.step);
      if (!report.shown) announce(store, claim(report), report.direction === 'do');
    } else if (result.losses && this.advice === undefined) this.#confirm(report, result.losses);
    else {
      const advice = result.losses ? this.advice : '';
      warn(store, setback(report, result) + advice, {
        about: report.step,
        inDoubt: result.status === 'doubt',
      });
    }
  }

  /** Writes that were typed one after another wait on one question. */
  #confirm(report: WriteReport, losses: readonly string[]): void {
    const isOpen = this.#question !== undefined;
    const question = this.#question ?? { reports: [], losses: new Set<string>() };
    this.#question = question;
    question.reports.push(report);
    for (const loss of losses) question.losses.add(loss);
    // Should tacet end before the answer, this is what it leaves on the terminal.
    warn(this.#store, `Not done: ${losses.join('; ')}`, { about: question, inDoubt: false, quiet: true });
    if (isOpen && this.#store.getState().overlay?.source.id === 'confirm') this.#showLosses();
    if (!isOpen) void Promise.resolve(until(this.#store, ({ prompt }) => !prompt)).then(() => this.#ask());
  }

  #showLosses(): void {
    const lines = [...(this.#question?.losses ?? [])].map(
      (loss): LineItem => ({ kind: 'line', key: loss, label: sentence(loss) }),
    );
    showOverlay(this.#store, fixedSource('confirm', 'Not done yet: undo could not put this right', lines));
  }

  #ask(): void {
    const store = this.#store;
    const answer = (text = ''): void => {
      const question = this.#question;
      this.#question = undefined;
      store.setState({ overlay: undefined });
      withdrawWarnings(store, question);
      if (/^\s*y(es)?\s*$/i.test(text)) for (const report of question?.reports ?? []) report.force();
      else say(store, 'Nothing was changed');
    };
    this.#showLosses();
    // Enter is needed too, so that a `y` typed ahead to yank is no answer.
    ask(store, { label: 'Do it anyway? Type y or n, then Enter: ', onSubmit: answer, onCancel: answer });
  }
}
