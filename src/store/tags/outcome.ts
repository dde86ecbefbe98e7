import { explain, isLinkError } from '../../backend/errors.ts';
import type { Writing } from '../../backend/tag-files/run.ts';
import { describeSkipped, type Skipped } from '../../model/tags/skip.ts';
import { DONE, type WriteResult } from '../../model/write-result.ts';
import { count, digits } from '../../text/wording.ts';
import type { Direction } from '../session/writes/write.ts';

function unseenNote({ files, error }: NonNullable<Writing['unseen']>): string {
  const cause = error
    ? `${isLinkError(error) ? 'no connection' : explain(error)}; :update reads them`
    : 'it may be reading another folder';
  return `MPD still has the old tags of ${count(files, 'song')} (${cause})`;
}

/** `passedOver`: the files that were skipped before there was anything to write. */
export function resultOf(
  writing: Writing,
  planned: number,
  passedOver: readonly Skipped[],
  direction: Direction,
): WriteResult {
  const { applied, left, error, unseen } = writing;
  const skips = [...writing.skips, ...(direction === 'do' ? passedOver : [])];
  const notes = [
    ...(error === undefined ? [] : [explain(error)]),
    ...(left > 0 ? [`left ${count(left, 'tag')} that something else has changed`] : []),
    ...(skips.length > 0 ? [describeSkipped(skips)] : []),
    ...(unseen ? [unseenNote(unseen)] : []),
  ];
  if (notes.length === 0) return DONE;
  const reason = notes.join(' · ');
  if (applied.length === planned) return { status: 'partly', aside: true, reason };
  const mayGoOn = error !== undefined || writing.skips.some(({ mayPass }) => mayPass);
  // An undo that can never be made must not stand in the way of earlier ones, as a refused one does.
  if (applied.length === 0 && (mayGoOn || direction === 'do')) return { status: 'refused', reason };
  const counted = `${digits(applied.length)} of ${count(planned, 'song')} · ${reason}`;
  return { status: 'partly', reason: counted, ...(mayGoOn && { unfinished: true }) };
}
