import { isList, PANE_NAMES } from '../../model/layout/pane-kinds.ts';
import { panesIn, parsePlan } from '../../model/layout/plan.ts';
import { hasPanel, mainPane } from '../../model/layout/screens.ts';
import type { Done } from '../../model/write-result.ts';
import { rectOf, screenPanes } from '../../store/ui/layout/body.ts';
import { soundSetupSource } from '../../store/ui/sound.ts';
import { type Command, keys } from '../command.ts';

const SPLIT_EXTENT = { amount: 40, isPercent: true };

export const paneCommands: Command[] = [
  {
    name: 'split',
    description: 'Show a pane beside every list; alone, the queue or none',
    topic: 'General',
    args: [
      {
        name: 'PANE|off',
        optional: true,
        takes: 'rest',
        check: (line) => line === 'off' || parsePlan(line),
        complete: () => [...PANE_NAMES, 'off'],
      },
    ],
    keys: keys('\\'),
    run({ store, actions }, [line = store.getState().split ? 'off' : 'queue']): Done {
      if (line === 'off') return actions.setSplit(undefined);
      const plan = parsePlan(line);
      const [first = ''] = panesIn(plan);
      actions.setSplit({ ...plan, extent: plan.extent ?? SPLIT_EXTENT });
      const state = store.getState();
      const main = mainPane(state);
      if (main === first || !isList(main)) return `The ${first} will show beside the other lists`;
      if (!rectOf(state, first)) return `The ${first} will show once it has room and something to show`;
    },
  },
  {
    name: 'next-pane',
    description: 'Move the focus to the next pane',
    topic: 'General',
    keys: keys('ctrl-w'),
    run({ store, actions }): Done {
      const state = store.getState();
      const panes = screenPanes(state).flatMap(({ pane }) => (isList(pane) || pane === 'lyrics' ? pane : []));
      const next = panes[(panes.indexOf(state.focus) + 1) % panes.length];
      if (next === undefined || next === state.focus)
        throw new Error('There is no other pane here; :split shows the queue beside this one');
      actions.closeOverlay();
      actions.focusPane(next);
    },
  },
  {
    name: 'side-panel',
    description: 'Show or hide what is beside the main list',
    topic: 'General',
    keys: keys('|'),
    run({ store, actions }): Done {
      const before = store.getState();
      if (!isList(mainPane(before)) || (before.screen !== 'queue' && !before.plans.has(before.screen)))
        throw new Error('This screen has no side panel; [layout] in the config gives it one');
      const opens = !hasPanel(before, before.size.columns);
      actions.setPanel(opens);
      if (opens && screenPanes(store.getState()).length === screenPanes(before).length)
        return 'The side panel will show once it has room and something to show';
    },
  },
  {
    name: 'visualiser',
    description: "Show the visualiser's source, or its set-up",
    topic: 'General',
    run({ store, actions }): Done {
      const { soundNote, soundFrames } = store.getState();
      return soundFrames.getState().problem ?? soundNote ?? actions.showOverlay(soundSetupSource());
    },
  },
];
