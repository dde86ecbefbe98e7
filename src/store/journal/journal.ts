import { setTimeout as delay } from 'node:timers/promises';
import type { Way } from '../../model/list-edit/list-edit.ts';
import type { RunningWrite } from '../../model/write-result.ts';
import { isMissing, unlessMissing } from '../../system/files.ts';
import type { Catalogue } from '../catalogue/catalogue.ts';
import type { Step } from '../session/writes/step.ts';
import { pathOf, type StepFile, setAside } from './folder.ts';

import { StepFiles, type StepFilesOptions } from './step-files.ts';

export interface JournalOptions extends StepFilesOptions {
  readonly catalogue: Catalogue;
}

export interface ListedStep {
  readonly step: Step;
  readonly label: string;
}

const CLAIM_PATIENCE_MS = 30_000;
const CLAIM_POLL_MS = 50;

/** The steps of every tacet on this server and machine, as the undo commands see them. */
export class Journal {
  readonly #options: JournalOptions;
  readonly #files: StepFiles;

  constructor(options: JournalOptions) {
    this.#options = options;
    this.#files = new StepFiles(options);
  }

  /** Undoes or redoes the next step, whoever made it. At once, if it is this process's own. Undefined if there is none. */
  step(way: Way): RunningWrite | undefined | Promise<RunningWrite | undefined> {
    const { writes } = this.#options;
    const again = (): RunningWrite | undefined | Promise<RunningWrite | undefined> => this.step(way);
    const wait = this.#caughtUp();
    if (wait) return wait.then(again);
    const step = writes.next(way);
    if (!step) return undefined;
    const { parts } = step;
    if (!parts) return this.#read(step, way).then(again);
    const preparing = writes.prepare(step, way, this.#files.isStale);
    this.#files.isStale = false;
    if (!preparing) return writes.retrace(step, way) ?? again();
    return preparing.then(() => {
      const isSame = !this.#caughtUp() && writes.next(way) === step && step.parts === parts;
      return (isSame && writes.retrace(step, way)) || again();
    });
  }

  /** Passes over the step at which undo or redo is stuck. Undefined if neither is. */
  async giveUp(): Promise<{ label: string; way: Way } | undefined> {
    const { writes } = this.#options;
    await writes.settled();
    await this.#caughtUp();
    for (const way of ['undo', 'redo'] as const) {
      const step = writes.next(way);
      if (step && !step.parts) await this.#read(step, way);
      if (!step) continue;
      const isStuck = (step.restWay ?? (step.isCutOff && 'undo')) === way;
      if (!isStuck && !this.#files.doubtAbout(step, false)) continue;
      const { label } = step;
      await writes.giveUp(step, way);
      return { label, way };
    }
    return undefined;
  }

  /** The newest first. */
  async list(): Promise<ListedStep[]> {
    await this.#options.server.identified();
    this.#files.takeIn();
    const { readLabel } = await import('./step-content.ts');
    const listed = this.#options.writes.steps.toReversed().map(async (step) => {
      const file = this.#files.fileOf(step);
      const label = step.label || (file && (await readLabel(pathOf(file)).catch(() => undefined)));
      return { step, label: label || 'a step whose record is damaged' };
    });
    return Promise.all(listed);
  }

  /** Call this once the server is known. What is in the folder then is no news. */
  catchUp(): void {
    this.#files.takeIn();
  }

  queueChanged(): void {
    this.#files.queueChanged();
  }

  /** Undefined if the steps in memory are those on disk, and no other tacet is applying one. */
  #caughtUp(): Promise<void> | undefined {
    const identifying = this.#options.server.identified();
    if (!identifying && this.#files.takeIn().length === 0) return undefined;
    return (async () => {
      await identifying;
      for (let waited = 0; ; waited += CLAIM_POLL_MS) {
        const [busy] = this.#files.takeIn();
        if (!busy) return;
        if (waited > CLAIM_PATIENCE_MS)
          throw new Error(`Another tacet (process ${busy.claim?.pid}) is still making an edit`);
        await delay(CLAIM_POLL_MS);
      }
    })();
  }

  async #read(step: Step, way: Way): Promise<void> {
    const { writes, catalogue } = this.#options;
    const file = this.#files.fileOf(step) as StepFile;
    const { readStep, readLabel } = await import('./step-content.ts');
    const table = catalogue.contents?.table;
    const content = await readStep(pathOf(file), way, (name) => {
      const row = table?.rowOf(name);
      return row === undefined ? undefined : table?.listed(row);
    }).catch((error) => (isMissing(error) ? null : Promise.reject(error)));
    // Another tacet has been quicker.
    if (content === null || this.#files.fileOf(step) !== file) return;
    if (!content) {
      const label = await unlessMissing(readLabel(pathOf(file)));
      const path = setAside(file);
      writes.forget(step);
      throw new Error(
        `The record of the next step${label ? ` (${label})` : ''} is damaged, so nothing was changed. It is set aside as ${path}`,
      );
    }
    step.setParts(content.parts);
    Object.assign(step, { label: content.label, restWay: content.restWay, isAmended: content.isFormat1 });
    this.#files.noteServer(step, content.server);
  }
}
