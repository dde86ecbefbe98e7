import { setTimeout as delay } from 'node:timers/promises';
import type { Backend } from '../../backend/backend.ts';
import { explain } from '../../backend/errors.ts';
import type { RunningWrite } from '../../model/write-result.ts';
import { unlessMissing } from '../../system/files.ts';
import { isClaimHeld } from '../../system/processes.ts';
import type { Notifier } from '../session/notifier.ts';
import type { ServerChanges } from '../session/server-changes.ts';
import { type Standing, Step, type Way } from '../session/writes/undo-stack.ts';
import type { Writes } from '../session/writes/writes.ts';
import { ANY_QUEUE, type Filed, JournalFolder, nameOf } from './folder.ts';
import type { Writers } from './saved-step.ts';

export interface JournalOptions extends Writers {
  readonly backend: Backend;
  readonly writes: Writes;
  readonly changes: ServerChanges;
  readonly notifier: Notifier;
  /** Undefined for a server that ends with the session. */
  folder(): string | undefined;
  /** Undefined for the default one. */
  partition(): string | undefined;
}

export interface ListedStep {
  readonly step: Step;
  readonly label: string;
}

/** A claim older than this is that of a process whose id has been given out again. */
const LONGEST_CLAIM_MS = 600_000;
const CLAIM_PATIENCE_MS = 30_000;
const CLAIM_POLL_MS = 50;
/** The time within which a removal that MPD reports is taken for one that another tacet has filed. */
const SAME_EDIT_MS = 5000;

function isHeld({ claimant, changedAt }: Filed): boolean {
  return claimant !== undefined && isClaimHeld(claimant, changedAt, LONGEST_CLAIM_MS);
}

/** Keeps the undo steps on disk, where every tacet on this server and machine shares them. */
export class Journal {
  readonly #options: JournalOptions;
  /** The file of each step, as this process last wrote or saw it. */
  readonly #filed = new WeakMap<Step, Filed>();
  readonly #saving = new WeakMap<Step, object>();
  #serverStart: Promise<number | undefined> | undefined;
  #hasComplained = false;

  constructor(options: JournalOptions) {
    this.#options = options;
    options.changes.watch([], () => {
      this.#serverStart = undefined;
    });
    options.writes.keeper = {
      begun: (step) => this.#save(step, process.pid).catch((error) => this.#complain(error)),
      retracing: (step, way) => void this.#claim(step, way),
      settled: (step) => this.#save(step).catch((error) => this.#complain(error)),
      dropped: (step) => this.#filed.has(step) && this.#folder?.remove(step.id),
      spent: (steps) => this.#removeSpent(steps),
    };
  }

  /** Undoes or redoes the next step, whoever made it. At once, if it is this process's own. Undefined if there is none. */
  step(way: Way): RunningWrite | undefined | Promise<RunningWrite | undefined> {
    const { writes } = this.#options;
    if (this.#takeIn().some((filed) => filed.claimant !== process.pid && isHeld(filed)))
      return this.#released().then(() => this.step(way));
    const step = writes.stack.next(way);
    if (!step) return undefined;
    if (!step.hasWay(way)) return this.#revive(step, way).then(() => this.step(way));
    return this.#claim(step, way) ? writes.retrace(step, way) : this.step(way);
  }

  /** The newest first. */
  async list(): Promise<ListedStep[]> {
    this.#takeIn();
    const { labelIn } = await import('./saved-step.ts');
    const listed = this.#options.writes.stack.steps.toReversed().map(async (step) => {
      const filed = this.#filed.get(step);
      const line =
        !step.options.label && filed ? await this.#folder?.firstLine(filed).catch(() => '') : undefined;
      const label = line === undefined ? step.options.label : labelIn(line);
      return label === undefined ? [] : [{ step, label }];
    });
    return (await Promise.all(listed)).flat();
  }

  get #folder(): JournalFolder | undefined {
    const path = this.#options.folder();
    return path === undefined ? undefined : new JournalFolder(path);
  }

  get #scope(): string {
    return `q${Buffer.from(this.#options.partition() ?? '')
      .toString('hex')
      .slice(-80)}`;
  }

  #inScope(): Filed[] {
    return (this.#folder?.list() ?? []).filter(({ scope }) => scope === ANY_QUEUE || scope === this.#scope);
  }

  /** Brings the steps in memory up to date with what other tacets have done. */
  #takeIn(): Filed[] {
    const { stack } = this.#options.writes;
    const listed = this.#inScope();
    const ids = new Set(listed.map(({ id }) => id));
    const known = new Map(stack.steps.map((step) => [step.id, step]));
    const news = listed.filter((filed) => {
      const step = known.get(filed.id);
      const seen = step && this.#filed.get(step);
      const isAbandoned = filed.claimant !== undefined && !isHeld(filed) && step?.standing !== 'unsure';
      return (
        !step ||
        (!step.isBusy && !this.#saving.has(step) && (isAbandoned || !seen || nameOf(seen) !== nameOf(filed)))
      );
    });
    const isTwin = ({ options, madeAt }: Step): boolean =>
      options.isNoticed === true &&
      news.some(({ removed, changedAt }) => removed && Math.abs(changedAt - madeAt) < SAME_EDIT_MS);
    stack.drop((step) => isTwin(step) || (this.#filed.has(step) && !ids.has(step.id) && !step.isBusy));
    // The entries that our own steps name may have been removed and added again as others.
    if (news.length > 0)
      for (const step of stack.steps) if (this.#filed.has(step) && !this.#saving.has(step)) step.forgetWays();
    const latestEdit = stack.steps.findLast(({ options }) => !options.isNoticed)?.madeAt ?? 0;
    for (const filed of news) {
      const step =
        known.get(filed.id) ??
        stack.adopt(new Step({ label: '', inQueue: filed.scope !== ANY_QUEUE }, {}, filed));
      step.settleAs(filed.claimant !== undefined && !isHeld(filed) ? 'unsure' : filed.standing);
      // A step that is not on disk yet has ended its chance of a redo all the same.
      step.superseded = filed.standing === 'undone' && filed.changedAt < latestEdit;
      this.#filed.set(step, filed);
    }
    return listed;
  }

  /** Unless another tacet has redone them since they were last seen. */
  #removeSpent(steps: readonly Step[]): void {
    const seen = new Set(steps.flatMap((step) => this.#filed.get(step) ?? []).map(nameOf));
    try {
      for (const filed of this.#inScope()) if (seen.has(nameOf(filed))) this.#folder?.remove(filed.id);
    } catch (error) {
      this.#complain(error);
    }
  }

  async #released(): Promise<void> {
    for (let waited = 0; this.#inScope().some((filed) => filed.claimant !== process.pid && isHeld(filed)); ) {
      waited += CLAIM_POLL_MS;
      if (waited > CLAIM_PATIENCE_MS) throw new Error('Another tacet is still undoing a step');
      await delay(CLAIM_POLL_MS);
    }
  }

  /** False if another tacet has claimed or changed the step since it was last seen. */
  #claim(step: Step, way: Way): boolean {
    const [filed, folder] = [this.#filed.get(step), this.#folder];
    this.#saving.delete(step);
    if (!filed || !folder) return true;
    const standing: Standing = way === 'undo' ? 'undone' : 'applied';
    const claimed = {
      ...filed,
      standing,
      changedAt: Math.max(Date.now(), filed.changedAt + 1),
      claimant: process.pid,
    };
    try {
      if (folder.rename(filed, claimed)) this.#filed.set(step, claimed);
      else if (!step.isBusy) return false;
    } catch (error) {
      this.#complain(error);
    }
    return true;
  }

  async #revive(step: Step, way: Way): Promise<void> {
    const [filed, folder] = [this.#filed.get(step), this.#folder];
    const text = filed && folder && (await unlessMissing(folder.read(filed)));
    // Another tacet has been quicker.
    if (filed && folder && text === undefined) return;
    const { reviveStep } = await import('./saved-step.ts');
    const revival = { serverStart: await this.#askServerStart(), wasTried: step.standing === 'unsure' };
    const revived = text && (await reviveStep(text, this.#options, revival));
    if (!revived) {
      this.#options.writes.forget(step);
      throw new Error(
        `The record of that step is damaged, so it is dropped. ${way === 'undo' ? 'Undo' : 'Redo'} goes on with the next`,
      );
    }
    step.revive(revived.label, revived.ways);
    if (!step.hasWay(way))
      throw new Error(`That step was cut off, so it can only be ${way === 'undo' ? 'redone' : 'undone'}`);
  }

  /** With a claimant it is still under way, and counts as cut off if that process ends. */
  async #save(step: Step, claimant?: number): Promise<void> {
    const folder = this.#folder;
    if (!folder || step.options.isNoticed) return;
    const { standing, ways, options, id, madeAt } = step;
    const ticket = {};
    this.#saving.set(step, ticket);
    const scope = options.inQueue ? this.#scope : ANY_QUEUE;
    const back = standing === 'undone' ? ways.redo : ways.undo;
    const removed = (back?.intents() ?? []).some(
      (intent) => intent.kind === 'queue' && intent.changes.some(({ type }) => type === 'insert'),
    );
    const wanted =
      standing === 'unsure' || claimant ? ways : { [standing === 'undone' ? 'redo' : 'undo']: back };
    const isCurrent = (): boolean =>
      this.#saving.get(step) === ticket && this.#options.writes.stack.steps.includes(step);
    try {
      const [{ formatStep }, serverStart] = await Promise.all([
        import('./saved-step.ts'),
        options.inQueue ? this.#askServerStart() : undefined,
      ]);
      const text = await formatStep(options.label, wanted, serverStart);
      const old = this.#filed.get(step);
      const changedAt = Math.max(Date.now(), (old?.changedAt ?? 0) + 1);
      const filed = {
        id,
        madeAt,
        standing,
        changedAt,
        scope,
        removed,
        claimant,
        bytes: Buffer.byteLength(text),
      };
      if (!(await folder.write(filed, text, isCurrent))) return;
      this.#filed.set(step, filed);
      if (old) return;
      // A new step ends the chance to redo older ones.
      for (const other of this.#inScope())
        if (other.standing === 'undone' && other.changedAt < madeAt && !isHeld(other))
          folder.remove(other.id);
      await folder.prune(filed);
    } finally {
      if (this.#saving.get(step) === ticket) this.#saving.delete(step);
    }
  }

  /** Ids mean the same for as long as MPD runs. */
  #askServerStart(): Promise<number | undefined> {
    this.#serverStart ??= this.#options.backend.mpd.stats().then(
      ({ uptime }) => (this.#options.backend.lacks('statistics') ? undefined : Date.now() - uptime * 1000),
      () => undefined,
    );
    return this.#serverStart;
  }

  #complain(error: unknown): void {
    if (!this.#hasComplained)
      this.#options.notifier.complain(`Undo will not outlast this run: ${explain(error)}`);
    this.#hasComplained = true;
  }
}
