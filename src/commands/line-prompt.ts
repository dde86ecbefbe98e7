import { explain } from '../backend/errors.ts';
import { withoutLogin } from '../backend/storage.ts';
import { activeList } from '../store/ui/browsers.ts';
import type { Hits, Question } from '../store/ui/prompt.ts';
import { count } from '../text/wording.ts';
import { type Address, splitAddress } from './address.ts';
import { addressedRows } from './addressed-rows.ts';
import type { Context } from './command.ts';
import { suggestLine } from './completion.ts';

/** Undefined also while it is too incomplete to mean anything. */
function addressSoFar(text: string): Address | undefined {
  try {
    const [address] = splitAddress(text.replace(/^(\s*[\d.$+-]+),$/, '$1'), true);
    return address?.query?.text.trim() === '' ? { ...address, query: undefined } : address;
  } catch {
    return undefined;
  }
}

async function hitsOf(context: Context, address: Address): Promise<Hits> {
  try {
    const rows = await addressedRows(context, address);
    return { rows: new Set(rows), note: count(rows.length, 'row') };
  } catch (error) {
    return { rows: new Set(), note: explain(error) };
  }
}

/** Shows the rows that the line's address hits, for as long as the question is open. */
function previewAddress(context: Context, question: Question): void {
  const { store, actions, tasks } = context;
  let address: Address | undefined;
  const update = tasks.coalesced(async () => {
    const asked = address;
    const hits = asked && (await hitsOf(context, asked));
    if (hits && asked === address) actions.showHits(hits);
  });
  const stop = store.subscribe((state, previous) => {
    const text = state.prompt?.question === question ? state.prompt.text : undefined;
    if (text === undefined) stop();
    const next = text === undefined ? undefined : addressSoFar(text);
    if (next?.text === address?.text && activeList(state)?.shown === activeList(previous)?.shown) return;
    address = next;
    if (address) void update();
    else actions.showHits(undefined);
  });
}

/** Opens the `:` line with some text typed. */
export function openCommandLine(context: Context, text?: string): void {
  const { actions, lineHistory, tasks } = context;
  const question: Question = {
    label: ':',
    history: lineHistory.lines,
    suggest: (typed) => suggestLine(context, typed),
    onSubmit(line): void {
      if (line.trim() === '') return;
      void tasks.add(lineHistory.add(/^\s*mount\s/.test(line) ? withoutLogin(line.trim()) : line.trim()));
      context.execute(line);
    },
  };
  previewAddress(context, question);
  actions.ask(question, text);
}
