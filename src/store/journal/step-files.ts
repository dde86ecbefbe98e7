import { entriesOf } from '../../model/change.ts';
import type { Way } from '../../model/list-edit/list-edit.ts';
import { SerialQueue } from '../../system/serial-queue.ts';
import type { ServerIdentity } from '../session/server-identity.ts';
import { Step } from '../session/writes/step.ts';
import type { StepLog, Writes } from '../session/writes/writes.ts';
import {
  ANY_QUEUE,
  adoptSteps,
  claimed,
  isEarlier,
  isHeld,
  listSteps,
  pathOf,
  pruneSteps,
  removeStep,
  renameStep,
  type StepFile,
  writeStep,
} from './folder.ts';

export interface StepFilesOptions {
  readonly writes: Writes;
  readonly server: ServerIdentity;
  /** Undefined for the default one. */
  partition(): string | undefined;
}

/** What this process knows of a step's file. */
interface Filing {
  /** As this process last wrote or saw it. Undefined until the step has been written. */
  file?: StepFile | undefined;
  /** Its number is taken before it is written, as a later step may be ready sooner. */
  order?: number;
  /** Made here, and not yet tried to be written. */
  isNew?: boolean;
  /** The claim in `file` is this session's. */
  isClaimed?: boolean;
  /** The step is no longer wanted. Its file goes once it is no longer being written. */
  isDropped?: boolean;
  /** Its file has just been made. Making room waits until its try has ended, so that it holds nothing up. */
  needsPruning?: boolean;
  /** The way of its latest try. */
  way?: Way;
  /** The mark of the server that it was made on. */
  server?: string | undefined;
}

export const JOURNAL_FOLDER = 'undo/2';
/** MPD may tell of the end of a removal this much later than the folder does. */
const REMOVAL_LAG_MS = 1000;

function removesSongs({ parts = [] }: Step, way: Way = 'redo'): boolean {
  return parts.some(
    ({ operation }) =>
      operation.kind === 'queue' &&
      operation.edit.changes[way]?.some((change) => change.type === 'remove' && entriesOf(change).length > 0),
  );
}

/** Keeps the steps in memory and their files equal, in both directions, as other tacets share the folder. */
export class StepFiles implements StepLog {
  readonly #options: StepFilesOptions;
  readonly #filings = new WeakMap<Step, Filing>();
  readonly #saves = new SerialQueue();
  /** The ids of the files that this session is writing or has claimed, though it may have forgotten their steps. */
  readonly #ownIds = new Set<string>();
  /** The folder and the queue that were listed last. What the first listing of either finds is no news. */
  #folder: string | undefined;
  #listedScope: string | undefined;
  /** Another tacet has made or applied a step since this one last did. */
  isStale = false;
  /** Since the queue last changed, a step of another tacet that removes songs has been seen. */
  #hasSeenRemoval = false;
  /** When such a step was last seen under way. */
  #removingAt = Number.NEGATIVE_INFINITY;
  #explainsChange = false;

  constructor(options: StepFilesOptions) {
    this.#options = options;
    options.writes.log = this;
  }

  /** The step's file as it was last seen. The object changes whenever the file does. */
  fileOf(step: Step): StepFile | undefined {
    return this.#filingOf(step).file;
  }

  /** For a step that has been read. One of release 0.2 has no mark. */
  noteServer(step: Step, mark: string | undefined): void {
    this.#filingOf(step).server = mark ?? '';
  }

  added(step: Step): void {
    this.#filings.set(step, { isNew: true });
  }

  claim(step: Step, way: Way): boolean {
    const filing = Object.assign(this.#filingOf(step), { way });
    try {
      return this.#claim(step, filing);
    } catch {
      // The try asks for the step to be saved before it changes anything, and hears of the fault then.
      return true;
    }
  }

  save(step: Step): Promise<void> {
    const filing = this.#filingOf(step);
    return this.#saves
      .run(() => this.#save(step, filing))
      .finally(() => {
        filing.isNew = false;
      });
  }

  remove(step: Step): void {
    const { file, isClaimed } = this.#filingOf(step);
    // A step that is still being written is removed when its try has ended.
    if (file && !isClaimed) removeStep(file);
    this.#filingOf(step).isDropped = true;
  }

  doubtAbout(step: Step, force: boolean): string | undefined {
    const { server } = this.#options;
    const mark = this.#filingOf(step).server;
    const doubt = mark === undefined ? undefined : server.doubtAbout(mark);
    if (mark === undefined || !doubt || !force) return doubt;
    server.confirm(mark);
    return undefined;
  }

  explainsLoss(): boolean {
    this.takeIn();
    return this.#explainsChange || this.#hasSeenRemoval;
  }

  /** Call this when MPD tells of a change to the queue. Another tacet's step is on disk before that, if it is the cause. */
  queueChanged(): void {
    if (this.takeIn().some(({ removes }) => removes)) this.#removingAt = performance.now();
    this.#explainsChange = this.#hasSeenRemoval || performance.now() - this.#removingAt < REMOVAL_LAG_MS;
    this.#hasSeenRemoval = false;
  }

  /** Brings the steps in memory up to date with the folder. Gives those that other tacets are applying just now. */
  takeIn(): StepFile[] {
    const { writes } = this.#options;
    const files = this.#list();
    if (!files) return [];
    const known = new Map(writes.steps.map((step) => [this.#filingOf(step).file?.id, step]));
    const ids = new Set(files.map(({ id }) => id));
    writes.steps = writes.steps.filter((step) => {
      const { file, isClaimed } = this.#filingOf(step);
      return !file || isClaimed || ids.has(file.id);
    });
    const hasNewStep = writes.steps.some((step) => this.#filingOf(step).isNew);
    const [held, isFirstListing]: [StepFile[], boolean] = [[], this.#listedScope !== this.#scope];
    for (const file of files) {
      const step = known.get(file.id);
      const seen = step && this.#filingOf(step);
      if (this.#ownIds.has(file.id)) continue;
      if (isHeld(file)) held.push(file);
      if (seen?.file && pathOf(seen.file) === pathOf(file)) continue;
      if (!isFirstListing && seen?.file?.revision !== file.revision) {
        this.isStale = true;
        this.#hasSeenRemoval ||= file.removes;
        if (!file.removes) this.#removingAt = Number.NEGATIVE_INFINITY;
      }
      const taken = step ?? this.#adopt(file);
      Object.assign(taken, {
        parts: undefined,
        isAmended: false,
        isInQueue: file.scope !== ANY_QUEUE,
        abandonedBy: file.claim?.pid,
      });
      taken.settleAs(file.status);
      this.#filings.set(taken, { file });
      // The new step has ended its chance of a redo.
      if (hasNewStep && file.status === 'undone') writes.forget(taken);
    }

    this.#listedScope = this.#scope;
    return held;
  }

  get #scope(): string {
    return `q${Buffer.from(this.#options.partition() ?? '')
      .toString('hex')
      .slice(-80)}`;
  }

  #filingOf(step: Step): Filing {
    const filing = this.#filings.get(step) ?? {};
    this.#filings.set(step, filing);
    return filing;
  }

  /** The steps of this queue and of none. Undefined while it is not known which server this is. */
  #list(): StepFile[] | undefined {
    const { server, writes } = this.#options;
    if (server.identified()?.catch(() => undefined)) return undefined;
    const folder = server.folderFor(JOURNAL_FOLDER);
    if (folder === undefined) return [];
    if (folder !== this.#folder) {
      // Another server has taken the address.
      if (this.#folder !== undefined)
        writes.steps = writes.steps.filter((step) => this.#filingOf(step).isNew);
      [this.#folder, this.#listedScope] = [folder, undefined];
      try {
        for (const former of ['undo/1', JOURNAL_FOLDER].flatMap((kind) => server.formerFolders(kind)))
          if (former !== folder) adoptSteps(former, folder);
      } catch {
        // The old steps stay where they are, and saving a new one tells what is wrong with the folder.
      }
    }
    return listSteps(folder).filter(({ scope }) => scope === ANY_QUEUE || scope === this.#scope);
  }

  #adopt(file: StepFile): Step {
    const { writes } = this.#options;
    const step = new Step('', Number.parseInt(file.id, 10));
    const last = writes.steps.findLastIndex((other) => {
      const filing = this.#filingOf(other);
      return filing.file ? isEarlier(filing.file, file) : !filing.isNew;
    });
    writes.steps = writes.steps.toSpliced(last + 1, 0, step);
    return step;
  }

  #claim(step: Step, filing: Filing): boolean {
    if (!filing.file || filing.isClaimed) return true;
    const file = claimed({ ...filing.file, removes: removesSongs(step, filing.way) });
    if (!renameStep(filing.file, file)) return false;
    Object.assign(filing, { file, isClaimed: true });
    this.#ownIds.add(file.id);
    return true;
  }

  async #save(step: Step, filing: Filing): Promise<void> {
    if (step.isNoticed) return;
    const isWanted = !filing.isDropped && (step.isBusy || step.isAmended);
    if (isWanted && !filing.file) await this.#create(step, filing);
    else if (isWanted && !this.#claim(step, filing))
      throw new Error('another tacet has changed it meanwhile');
    if (!filing.file || !filing.isClaimed) return;
    try {
      const wanted = {
        ...filing.file,
        scope: this.#scopeOf(step, filing.file),
        removes: removesSongs(step, filing.way),
      };
      if (pathOf(wanted) !== pathOf(filing.file) && renameStep(filing.file, wanted)) filing.file = wanted;
      while (step.isAmended && !filing.isDropped) await this.#write(step, filing, filing.file);
    } finally {
      if (!step.isBusy) await this.#release(step, filing, filing.file);
    }
  }

  #scopeOf({ isInQueue }: Step, file?: StepFile): string {
    return file && file.scope !== ANY_QUEUE ? file.scope : isInQueue ? this.#scope : ANY_QUEUE;
  }

  async #create(step: Step, filing: Filing): Promise<void> {
    const { server, writes } = this.#options;
    await server.identified();
    const folder = server.folderFor(JOURNAL_FOLDER);
    if (folder === undefined) return;
    this.takeIn();
    const filings = writes.steps.map((each) => this.#filingOf(each));
    let order = Math.max(listSteps(folder).at(-1)?.order ?? 0, ...filings.map((each) => each.order ?? 0));
    for (const each of [...filings.filter(({ isNew }) => isNew), filing]) each.order ??= ++order;
    const id = `${step.madeAt}-${Math.random().toString(36).slice(2, 8)}`;
    const file = claimed({
      folder,
      order: filing.order ?? order,
      id,
      scope: this.#scopeOf(step),
      removes: removesSongs(step, filing.way),
      revision: 0,
    });
    this.#ownIds.add(id);
    await this.#write(step, filing, file);
    Object.assign(filing, { file, isClaimed: true });
    filing.needsPruning = true;
  }

  async #write(step: Step, filing: Filing, file: StepFile): Promise<void> {
    const { formatStep } = await import('./step-content.ts');
    filing.server ||= this.#options.server.mark;
    step.isAmended = false;
    try {
      await writeStep(file, await formatStep(step, filing.server));
    } catch (error) {
      step.isAmended = true;
      throw error;
    }
  }

  async #release(step: Step, filing: Filing, held: StepFile): Promise<void> {
    // A record that lacks the step's latest state must not pass for the whole truth.
    const file = { ...held, status: step.isAmended ? ('unsure' as const) : step.status, claim: undefined };
    this.#ownIds.delete(file.id);
    filing.isClaimed = false;
    if (renameStep(held, file)) filing.file = file;
    if (filing.isDropped) removeStep(file);
    else if (filing.needsPruning) await pruneSteps(file);
    filing.needsPruning = false;
  }
}
