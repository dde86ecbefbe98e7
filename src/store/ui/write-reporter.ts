import { fixedSource, type LineItem } from '../../model/items.ts';
import type { WriteResult } from '../../model/write-result.ts';
import { describeResult, isSuccess } from '../../model/write-result.ts';
import { sentence } from '../../text/wording.ts';
import { until } from '../session/slice.ts';
import type { WriteListener, WriteReport } from '../session/writes/writes.ts';
import type { Store } from './state.ts';

/** Puts writes and their results into words, and asks before anything is lost for good. */
export class WriteReporter implements WriteListener {
  /** False once nobody is left to answer a question. */
  canAsk = true;
  readonly #store: Store;
  #question: { reports: WriteReport[]; losses: Set<string> } | undefined;

  constructor(store: Store) {
    this.#store = store;
  }

  started(report: WriteReport): void {
    if (report.shown)
      this.#store.getState().say(report.held ? 'Not done yet' : report.claim, report.direction === 'do');
  }

  ended(report: WriteReport, result: WriteResult): void {
    const store = this.#store;
    if (isSuccess(result)) {
      store.getState().withdrawWarnings(report.step);
      const stillHolds = report.step.status === (report.direction === 'undo' ? 'undone' : 'applied');
      if (!report.shown || (report.held && stillHolds) || result.status !== 'done')
        store.getState().say(describeResult(report.claim, result), report.direction === 'do');
    } else if ('losses' in result && result.losses && this.canAsk) this.#confirm(report, result.losses);
    else
      store.getState().warn(describeResult(report.claim, result), {
        about: report.step,
        inDoubt: result.status === 'doubt',
      });
  }

  /** Writes that were typed one after another wait on one question. */
  #confirm(report: WriteReport, losses: readonly string[]): void {
    const isOpen = this.#question !== undefined;
    const question = this.#question ?? { reports: [], losses: new Set<string>() };
    this.#question = question;
    question.reports.push(report);
    for (const loss of losses) question.losses.add(loss);
    // Should tacet end before the answer, this is what it leaves on the terminal.
    this.#store
      .getState()
      .warn(`Not done: ${losses.join('; ')}`, { about: question, inDoubt: false, quiet: true });
    if (isOpen && this.#store.getState().overlay?.source.id === 'confirm') this.#showLosses();
    if (!isOpen) void Promise.resolve(until(this.#store, ({ prompt }) => !prompt)).then(() => this.#ask());
  }

  #showLosses(): void {
    const lines = [...(this.#question?.losses ?? [])].map(
      (loss): LineItem => ({ kind: 'line', key: loss, label: sentence(loss) }),
    );
    const { direction = 'do', step } = this.#question?.reports[0] ?? {};
    const title = direction === 'do' ? 'undo could not put this right' : `${direction} of ${step?.label}`;
    this.#store.getState().showOverlay(fixedSource('confirm', `Not done yet: ${title}`, lines));
  }

  #ask(): void {
    const store = this.#store;
    const answer = (text = ''): void => {
      const question = this.#question;
      this.#question = undefined;
      store.getState().closeOverlay();
      store.getState().withdrawWarnings(question);
      if (/^\s*y(es)?\s*$/i.test(text)) for (const report of question?.reports ?? []) report.force();
      else store.getState().say('Nothing was changed');
    };
    this.#showLosses();
    // Enter is needed too, so that a `y` typed ahead to yank is no answer.
    store
      .getState()
      .ask({ label: 'Do it anyway? Type y or n, then Enter: ', onSubmit: answer, onCancel: answer });
  }
}
