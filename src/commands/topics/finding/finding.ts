import { type Item, keyOf } from '../../../model/items.ts';
import { findingRows } from '../../../model/query/rows.ts';
import { isBlank } from '../../../model/query/terms.ts';
import { parseListQuery } from '../../../model/query.ts';
import { withStickers } from '../../../model/search/select.ts';
import type { Done } from '../../../model/write-result.ts';
import { siftBy } from '../../../store/ui/filter.ts';
import {
  cursorItem,
  type List,
  withCursor,
  withCursorOn,
  withFilter,
  withMarks,
} from '../../../store/ui/list.ts';
import { withBreaks } from '../../../system/stepwise.ts';
import { UsageError } from '../../../system/usage-error.ts';
import { count, digits } from '../../../text/wording.ts';
import { type Command, type Context, keys } from '../../command.ts';
import { after, editorOnScreen, listOnScreen, once } from '../../targets.ts';
import { COUNTED, rowCount } from '../../values.ts';
import { askQuery, QUERY_ARGUMENT, stickersAtHand } from './query-prompt.ts';

function filter(context: Context, [line]: readonly string[]): Done {
  const apply = (text: string, typing = false): void =>
    context.actions.updateActive((list) => withFilter(list, text, stickersAtHand(context, text), typing));
  const remark = (text: string): string | undefined => {
    const { order, limit } = parseListQuery(text);
    if (order.length > 0 && !limit)
      return 'Here sort: only chooses the rows for limit:. To reorder them, use :sort';
  };
  if (line !== undefined) {
    apply(line);
    return remark(line);
  }
  const preview = (text: string, typing: boolean): void => {
    // Enter keeps the rows that are shown, where sort:random would choose others.
    const { filter: shown, sieve } = listOnScreen(context);
    if (
      !typing &&
      shown === text &&
      sieve?.chosen &&
      sieve.query.terms.length === parseListQuery(text).terms.length
    )
      return;
    apply(text, typing);
  };
  askQuery(
    context,
    { label: '/', preview, onSubmit: remark, onCancel: () => apply('') },
    listOnScreen(context).filter,
  );
}

/** Which of the matches lies so many steps from the cursor, and whether that is round the end of the list. */
function stepAmong({ shown, cursor }: List, matches: readonly Item[], steps: number): [number, boolean] {
  let before = 0;
  for (let row = 0; row < cursor; row++) if (shown[row] === matches[before]) before++;
  const isOnOne = shown[cursor] === matches[before];
  const wanted = before + steps - Number(steps > 0 && !isOnOne);
  const { length } = matches;
  return [((wanted % length) + length) % length, wanted < 0 || wanted >= length];
}

/** Calls `use` with the rows on screen that the line matches, once their tags are known. */
function withMatches(context: Context, line: string, use: (matches: Item[], list: List) => Done): Done {
  const query = parseListQuery(line);
  if (isBlank(query)) throw new UsageError('There is nothing to search for');
  context.actions.setSought(line);
  return after(editorOnScreen(context)?.complete(), () => {
    const list = listOnScreen(context);
    const found = withStickers(context, query, (stickers) =>
      withBreaks(findingRows(query, list.shown, stickers)),
    );
    return once(found, (matches) => {
      if (matches.length === 0) throw new Error(`No row matches "${line}"`);
      return use(matches, list);
    });
  });
}

function jump(context: Context, line: string, steps: number): Done {
  return withMatches(context, line, (matches, list) => {
    const [index, wrapped] = stepAmong(list, matches, steps);
    context.actions.updateActive((now) => withCursorOn(now, keyOf(matches[index] as Item)));
    const wrap = wrapped ? `, from the ${steps > 0 ? 'top' : 'bottom'} again` : '';
    return `Match ${digits(index + 1)} of ${digits(matches.length)}${wrap} · ${line}`;
  });
}

/** The cursor follows the typing, and goes back if the line is given up. */
function askWhatToFind(context: Context, name: string, step: 1 | -1): void {
  const origin = cursorItem(listOnScreen(context));
  const atOrigin = (list: List): List => (origin ? withCursorOn(list, keyOf(origin)) : list);
  const goBack = (): void => context.actions.updateActive(atOrigin);
  askQuery(context, {
    label: step > 0 ? 'Find: ' : 'Find back: ',
    preview: (text, typing) =>
      context.actions.updateActive((now) => {
        const list = atOrigin(now);
        const { sieve, shown } = siftBy(list.shown, text, stickersAtHand(context, text), typing);
        const match = sieve && shown[stepAmong(list, shown, step)[0]];
        return match ? withCursor(list, list.shown.indexOf(match)) : list;
      }),
    onSubmit(text): void {
      goBack();
      const line = text.trim() || context.store.getState().sought;
      if (line) context.execute(`${name} ${line}`);
    },
    onCancel: goBack,
  });
}

function sought({ store }: Context): string {
  const line = store.getState().sought;
  if (line === undefined) throw new Error('Nothing has been looked for yet: start with :find');
  return line;
}

/** Keys typed ahead are meant for the row that it finds. */
const FINDING = { topic: 'Lists', needs: ['list'], switches: true } as const;

function findCommand(name: string, description: string, sequences: string[], step: 1 | -1): Command {
  return {
    ...FINDING,
    name,
    description,
    args: [QUERY_ARGUMENT],
    keys: keys(...sequences),
    run: (context, [line]) =>
      line === undefined ? askWhatToFind(context, name, step) : jump(context, line, step),
  };
}

export const findingCommands: Command[] = [
  {
    name: 'filter',
    description: 'Hide the rows that a query does not match',
    topic: 'Lists',
    args: [QUERY_ARGUMENT],
    keys: keys('/'),
    needs: ['list'],
    run: filter,
  },
  findCommand('find', 'Go to the next row that a query matches', ['F'], 1),
  findCommand('find-back', 'Like find, but upwards', [], -1),
  {
    ...FINDING,
    ...COUNTED,
    name: 'find-next',
    description: 'Go to the next match',
    keys: keys('n', 'ctrl-n'),
    run: (context, [steps]) => jump(context, sought(context), rowCount(steps)),
  },
  {
    ...FINDING,
    ...COUNTED,
    name: 'find-prev',
    description: 'Go to the previous match',
    keys: keys('N', 'ctrl-p'),
    run: (context, [steps]) => jump(context, sought(context), -rowCount(steps)),
  },
  {
    ...FINDING,
    name: 'select-found',
    description: 'Mark every match of the last find',
    run: (context) =>
      withMatches(context, sought(context), (matches) => {
        context.actions.updateActive((list) => withMarks(list, matches, 'add'));
        return `Marked ${count(matches.length, 'row')}`;
      }),
  },
];
