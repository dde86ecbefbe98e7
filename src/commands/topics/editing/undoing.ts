import { fixedSource, type LineItem } from '../../../model/items.ts';
import type { Way } from '../../../model/list-edit/list-edit.ts';
import type { Reply } from '../../../model/write-result.ts';
import { describeResult, isFinished, type WriteResult } from '../../../model/write-result.ts';
import type { ListedStep } from '../../../store/journal/journal.ts';
import { combined } from '../../../store/session/writes/operation.ts';
import { localTime } from '../../../text/time.ts';
import { count, sentence } from '../../../text/wording.ts';
import type { Context } from '../../command.ts';
import { type Command, FORCE, keys, type ShellContext } from '../../command.ts';
import { once } from '../../targets.ts';
import { wholeNumber } from '../../values.ts';

function stepCommand(name: Way, description: string, sequences: string[]): Command {
  return {
    name,
    description,
    topic: 'Editing',
    keys: keys(...sequences),
    needs: ['queue-in-view'],
    shell: { needs: ['server'], options: [FORCE] },
    run: ({ journal }) =>
      once(journal.step(name), (write) => {
        if (!write) throw new Error(`Nothing to ${name}`);
        return write;
      }),
  };
}

/** Undoes the step and all after it, or redoes it and all before it. */
async function travelTo({ journal }: Context, { step, label }: ListedStep): Promise<Reply> {
  const [way, aim] =
    step.status === 'undone' ? (['redo', 'applied'] as const) : (['undo', 'undone'] as const);
  let taken = 0;
  const results: WriteResult[] = [];
  for (; step.status !== aim; taken++) {
    const write = await journal.step(way);
    if (!write) throw new Error(`That step can no longer be ${way === 'undo' ? 'undone' : 'redone'}`);
    const result = await write.result;
    if (!isFinished(result)) return write;
    results.push(result);
  }
  const claim = `${way === 'undo' ? 'Undid' : 'Redid'} ${count(taken, 'step')}, as far as: ${label}`;
  return describeResult(claim, combined(results));
}

const STANDINGS = {
  applied: '',
  undone: 'undone',
  partial: 'partly done',
  unsure: 'perhaps done',
} as const;

async function showSteps(context: Context, [number]: readonly string[]): Promise<Reply> {
  const { actions, journal } = context;
  const steps = await journal.list();
  if (steps.length === 0) throw new Error('There are no steps to undo yet');
  if (number !== undefined)
    return travelTo(context, steps[wholeNumber(number, 'a step', 1, steps.length) - 1] as ListedStep);
  const lines = steps.map(
    (listed, at): LineItem => ({
      kind: 'line',
      key: String(at),
      label: localTime(new Date(listed.step.madeAt)),
      detail: sentence(listed.label),
      note: STANDINGS[listed.step.status],
      choose(): Promise<Reply> {
        actions.closeOverlay();
        return travelTo(context, listed);
      },
    }),
  );
  actions.showOverlay(
    fixedSource('undo-list', 'Steps: Enter undoes back to one, or redoes up to it', lines),
    lines,
  );
}

async function printSteps({ journal, printList }: ShellContext): Promise<void> {
  await printList([...(await journal.list()).entries()], ([index, { step, label }]) => {
    const [madeAt, note] = [new Date(step.madeAt), STANDINGS[step.status]];
    return {
      json: {
        number: index + 1,
        madeAt: madeAt.toISOString(),
        label,
        standing: step.status === 'partial' ? 'unsure' : step.status,
      },
      text: `${index + 1}  ${localTime(madeAt)}  ${sentence(label)}${note && ` (${note})`}`,
    };
  });
}

export const undoingCommands: Command[] = [
  stepCommand('undo', 'Undo the last change', ['u']),
  stepCommand('redo', 'Redo what was undone', ['U', 'ctrl-r']),
  {
    name: 'give-up',
    description: 'Skip the step at which undo or redo is stuck',
    topic: 'Editing',
    needs: ['queue-in-view'],
    shell: { needs: ['server'] },
    async run({ journal }): Promise<Reply> {
      const given = await journal.giveUp();
      if (!given) throw new Error('Undo is not stuck, so there is no step to give up');
      return `Gave up ${given.way}ing: ${given.label}`;
    },
  },
  {
    name: 'undo-list',
    description: 'List the steps, or undo or redo as far as one',
    topic: 'Editing',
    args: [{ name: 'N', optional: true }],
    needs: ['queue-in-view'],
    shell: {
      needs: ['server'],
      fields: ['number', 'madeAt', 'label', 'standing'],
      options: [FORCE],
      run: (context, args) => (args.length > 0 ? context.perform(args) : printSteps(context)),
    },
    run: showSteps,
  },
  {
    name: 'again',
    description: 'Repeat the last edit',
    topic: 'Editing',
    keys: keys('.'),
    run: ({ lastEdit, execute }) => (lastEdit ? execute(lastEdit) : undefined),
    unavailable: ({ lastEdit }) => (lastEdit ? undefined : 'There is no edit to repeat'),
  },
];
