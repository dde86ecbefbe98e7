import { DONE, isFinished, isSuccess, type WriteResult } from '../../../model/write-result.ts';
import { type Intent, makeWrite, type Write } from './write.ts';

function combined(results: readonly WriteResult[]): WriteResult {
  const setbacks = results.filter((result) => result.status !== 'done');
  const losses = setbacks.flatMap((result) => result.losses ?? []);
  const worst =
    setbacks.find(({ status }) => status === 'doubt') ??
    setbacks.find((result) => !isFinished(result)) ??
    setbacks.find((result) => !isSuccess(result)) ??
    setbacks[0];
  if (!worst) return DONE;
  const asked = losses.length > 0 && worst.status !== 'doubt' ? { losses } : {};
  const isPartial = worst.status === 'refused' && results.some(({ status }) => status !== 'refused');
  return isPartial ? { ...worst, ...asked, status: 'partly', unfinished: true } : { ...worst, ...asked };
}

/** Several writes as one step. One that fails does not stop the others. */
export function allOf(writes: readonly Write[]): Write {
  const intents = (): Intent[] => writes.flatMap((write) => write.intents());
  return makeWrite(intents, (options) => {
    const attempts = writes.map((write) => write(options));
    return {
      result: Promise.all(attempts.map(({ result }) => result)).then(combined),
      inverse: allOf(attempts.map(({ inverse }) => inverse).reverse()),
      shown: attempts.every(({ shown }) => shown),
      held: attempts.some(({ held }) => held),
    };
  });
}
