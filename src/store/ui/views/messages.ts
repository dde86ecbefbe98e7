import { fixedSource, type LineItem, type Source } from '../../../model/items.ts';
import { clean } from '../../../text/clean.ts';
import { wrap } from '../../../text/fit.ts';
import type { Message } from '../messages.ts';

/** What the gutter, the time and the margin take. */
const LABEL_CELLS = 17;

/** The latest comes first. */
export function messagesSource(messages: readonly Message[], columns: number): Source {
  const lines = messages.toReversed().flatMap(({ text, tone, at }, index) => {
    const time = new Date(Date.now() - (performance.now() - at)).toTimeString().slice(0, 8);
    return wrap(clean(text), Math.max(10, columns - LABEL_CELLS)).map(
      (detail, row): LineItem => ({
        kind: 'line',
        key: `${index} ${row}`,
        label: row === 0 ? `${time} ${tone === 'error' ? '!' : ' '}` : '',
        detail,
      }),
    );
  });
  return fixedSource('messages', 'Messages, the latest first', lines, 'There have been no messages.');
}
