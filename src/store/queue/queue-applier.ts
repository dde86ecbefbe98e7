import { applyChanges, type Change, entriesOf, renameEntries } from '../../model/change.ts';
import type { Entry } from '../../model/entry.ts';
import { insertedBy, latestArrival, twinsAmong } from '../../model/identity.ts';
import { type ChangesNow, changesNow } from '../../model/list-edit/changes-now.ts';
import {
  type IdStamp,
  inOrderOf,
  type ListEdit,
  NONE,
  oppositeOf,
  type Way,
} from '../../model/list-edit/list-edit.ts';
import { identityOf, isSameSong } from '../../model/song-identity.ts';
import { isStream, UNLOADED } from '../../model/track.ts';
import { isFinished, skipped, type WriteResult } from '../../model/write-result.ts';
import { withBreaks } from '../../system/stepwise.ts';
import { count } from '../../text/wording.ts';
import type { Catalogue } from '../catalogue/catalogue.ts';
import type { ServerIdentity } from '../session/server-identity.ts';
import {
  type Application,
  type Applier,
  type Attempt,
  type Outcome,
  type QueueOperation,
  withNoEffect,
  withRemark,
} from '../session/writes/operation.ts';
import { isSameStart, type RestoredRows } from './restored-rows.ts';
import type { ResumePoints } from './resume-point.ts';
import type { QueueSync } from './sync.ts';

export interface QueueApplierOptions {
  readonly sync: QueueSync;
  readonly server: ServerIdentity;
  readonly catalogue: Catalogue;
  readonly restored: RestoredRows;
  readonly resumePoints: ResumePoints;
  /** Resolves once the rows, with their names, are those that MPD has now. */
  upToDate(): Promise<void>;
  /** Undefined if the names of the rows that other clients have added are known already. */
  strangersKnown(): Promise<void> | undefined;
  /** An undo or a redo has brought this row back, or moved it. */
  onRestored(entry: Entry): void;
}

/** What was found out about an edit since the connection or the library last changed. */
interface Checked {
  /** The rows of its table whose paths now hold other songs. */
  readonly replaced: ReadonlySet<number>;
  /** The way for which that was looked up. Undefined if the edit itself is no older. */
  readonly way?: Way;
}

/** Applies edits to the queue, in every direction. */
export class QueueApplier implements Applier<QueueOperation> {
  /** Resolves once MPD has answered every edit made so far. */
  sent: Promise<unknown> = Promise.resolve();
  readonly #options: QueueApplierOptions;
  #checked = new WeakMap<ListEdit, Checked>();

  constructor(options: QueueApplierOptions) {
    this.#options = options;
  }

  /** Call this when the connection or the library has changed. */
  distrust(): void {
    this.#checked = new WeakMap();
  }

  /** For an edit that has been made from the rows as they are now. */
  trust(edit: ListEdit): void {
    this.#checked.set(edit, { replaced: new Set() });
  }

  prepare({ edit }: QueueOperation, way: Way, isStale: boolean): Promise<void> | undefined {
    const checked = this.#checked.get(edit);
    const isChecked = checked && (checked.way ?? way) === way && checked.replaced.size === 0;
    return isChecked && !isStale ? this.#options.strangersKnown() : this.#check(edit, way);
  }

  apply({ edit }: QueueOperation, application: Application): Attempt {
    const { sync, resumePoints, restored, onRestored } = this.#options;
    const { direction, way, isCutOff } = application;
    const { rows } = sync;
    const now = direction === 'do' ? undefined : this.#changesNow(edit, application);
    const changes = now?.changes ?? edit.changes.redo ?? [];
    if (!now) this.trust(edit);
    const point = resumePoints.now;
    if (point && changes.some((change) => change.type === 'remove' && change.entries.length >= rows.length)) {
      edit.resumeOn(oppositeOf(way), point);
      application.amended();
    }
    const ours = now ? now.added.concat(isCutOff ? now.returned : []) : [];
    for (const row of ours) row.isRestored = true;
    const since = latestArrival();
    const delivered = sync.submit(changes, edit.appliedTo(rows, changes), async () => {
      if (!now) await this.#noteIds(edit, application);
      await application.logged();
    });
    this.sent = delivered;
    const [first] = changes.flatMap((change) => ('runs' in change ? (change.runs[0]?.entries[0] ?? []) : []));
    const shown = changes.find((change) => change.type === 'resume')?.entry ?? first;
    if (now && shown) onRestored(shown);

    const outcome = delivered.then(async ({ result, unadded }): Promise<Outcome> => {
      if (!isFinished(result)) return { result };
      const settled = now ? await this.#yieldToTwins(edit, changes, since, result) : result;
      await Promise.all([restored.save(ours), this.#noteIds(edit, application)]);
      const unreached =
        unadded.size === 0
          ? []
          : edit.table.entries.flatMap((entry, index) =>
              unadded.has(entry) && entry.track !== UNLOADED ? index : [],
            );
      if (!now) return { result: settled, unreached };
      const remarks = [
        now.replaced.length > 0 && skipped(now.replaced.length, 'whose file is now another song').reason,
        now.left > 0 && `left ${count(now.left, 'song')} that another client has changed`,
      ];
      const hasEffect = changes.some((change) => entriesOf(change).some((entry) => !unadded.has(entry)));
      const told = remarks.reduce(withRemark, settled);
      return { result: hasEffect ? told : withNoEffect(told), unreached: [...unreached, ...now.replaced] };
    });
    return { outcome, shown: true, held: sync.isHoldingEdits };
  }

  async #check(edit: ListEdit, way: Way): Promise<void> {
    const { upToDate, catalogue } = this.#options;
    await upToDate();
    const checked = this.#checked;
    const { entries, songs, before, after } = await withBreaks(edit.tabulating());
    const [from] = inOrderOf(way, before, after);
    const arriving = entries.flatMap(({ track }, index) =>
      from[index] === NONE && track !== UNLOADED && !isStream(track.file)
        ? [[index, songs[index] ?? identityOf(track)] as const]
        : [],
    );
    // A loaded cue sheet gives the parts of one file tags of their own, and a bare path gives nothing to compare.
    const known = arriving.filter(([index, song]) => !entries[index]?.range && song.duration !== undefined);
    const now = await catalogue.identitiesAt([...new Set(known.map(([, { file }]) => file))]);
    const replaced = known.filter(([, song]) => !isSameSong(song, now.get(song.file) ?? song));
    checked.set(edit, { way, replaced: new Set(replaced.map(([index]) => index)) });
  }

  #changesNow(edit: ListEdit, application: Application): ChangesNow & { replaced: number[] } {
    const { sync, restored, resumePoints } = this.#options;
    const { way, isCutOff, isRetry } = application;
    const checked = this.#checked.get(edit);
    const replaced = new Set([...(checked?.way === way ? checked.replaced : [])].filter(application.wants));
    const now = changesNow(edit, way, {
      rows: sync.rows,
      isCutOff,
      isRetry,
      wants: (index) => application.wants(index) && !replaced.has(index),
      ids: { isSameRun: this.#isSameRun(edit), isRestored: restored.test() },
      attributesOf: (entry) => sync.pendingAttributes.get(entry) ?? entry,
    });
    // Playback goes back to where it was only if that cuts off no song that someone has started since.
    const playing = resumePoints.now;
    const playsOn =
      playing &&
      playing.state !== 'stop' &&
      !now.changes.some((change) => change.type === 'remove' && change.entries.includes(playing.entry));
    const changes = playsOn ? now.changes.filter(({ type }) => type !== 'resume') : now.changes;
    if (!edit.changes[oppositeOf(way)]) edit.replan(way, sync.rows, changes);
    return { ...now, changes, replaced: [...replaced] };
  }

  /** MPD counts the queue's versions from the start again when it restarts, which tells of a restart within seconds too. */
  #isSameRun({ stamp }: ListEdit): boolean {
    const { server, sync } = this.#options;
    if (!stamp) return false;
    return isSameStart(stamp.startedAt, server.startedAt) && stamp.queueVersion <= (sync.mirror.version ?? 0);
  }

  async #noteIds(edit: ListEdit, application: Pick<Application, 'amended'>): Promise<void> {
    const { server, sync } = this.#options;
    await server.identified()?.catch(() => undefined);
    await withBreaks(edit.tabulating());
    const { rows, version, hasAllIds } = sync.mirror;
    if (version === undefined) return;
    const newestId = hasAllIds ? rows.reduce((newest, { id = 0 }) => Math.max(newest, id), 0) : undefined;
    const stamp: IdStamp | undefined =
      server.startedAt === undefined
        ? undefined
        : { startedAt: server.startedAt, queueVersion: version, newestId };
    if (edit.noteIds(stamp, this.#isSameRun(edit))) application.amended();
  }

  /** Two tacets may undo the same loss at once. Each then removes those of its copies that came second. */
  async #yieldToTwins(
    edit: ListEdit,
    changes: readonly Change[],
    since: number,
    result: WriteResult,
  ): Promise<WriteResult> {
    const { sync, strangersKnown } = this.#options;
    const restored = insertedBy(changes).filter(
      ({ id, arrival }) => id !== undefined && arrival === undefined,
    );
    if (restored.length === 0 || since === latestArrival()) return result;
    await strangersKnown()?.catch(() => undefined);
    const beaten = new Map(
      twinsAmong(restored, sync.rows, since).filter(([ours, twin]) => Number(twin.id) < Number(ours.id)),
    );
    if (beaten.size === 0) return result;
    edit.adopt(beaten);
    const resumes = changes.filter(({ type }) => type === 'resume');
    const mending: Change[] = [
      { type: 'remove', entries: [...beaten.keys()] },
      ...resumes.map((change) => renameEntries(change, (entry) => beaten.get(entry) ?? entry)),
    ];
    const mended = await sync.submit(mending, applyChanges(sync.rows, mending));
    return mended.result.status === 'done' ? result : mended.result;
  }
}
