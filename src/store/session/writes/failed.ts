import { explain, isLinkError } from '../../../backend/errors.ts';
import type { Reach, WriteResult } from '../../../model/write-result.ts';
import { LossError } from '../../../model/write-result.ts';

export function failed(error: unknown, reach: Reach): WriteResult {
  const setback = { reason: explain(error), ...(error instanceof LossError && { losses: error.losses }) };
  if (reach !== 'nothing' && isLinkError(error)) return { status: 'doubt', ...setback };
  return reach === 'applied'
    ? { status: 'partly', unfinished: true, ...setback }
    : { status: 'refused', ...setback };
}
