import { withFilter, withoutMarks } from '../../store/list.ts';
import { activeList, showOverlay, stepColumn, updateActive } from '../../store/panes.ts';
import { ask } from '../../store/prompt.ts';
import { SCREENS, type ScreenName } from '../../store/state.ts';
import { type Command, type Context, type Done, keys } from '../command.ts';
import { suggestLine } from '../completion.ts';
import { helpSource } from '../help.ts';
import { COUNTED, oneOf, rowCount, wholeNumber } from '../values.ts';
import { openQuery } from './search.ts';

function showScreen({ session }: Context, screen: ScreenName): void {
  session.store.setState({ screen, overlay: undefined });
  if (screen === 'search') openQuery(session);
}

function stepScreen(context: Context, step: number): void {
  const { screen } = context.session.store.getState();
  showScreen(context, SCREENS.at((SCREENS.indexOf(screen) + step) % SCREENS.length) ?? screen);
}

export const generalCommands: Command[] = [
  {
    name: 'help',
    description: 'Show or hide this list of keys',
    topic: 'General',
    keys: keys('?', 'f1'),
    run({ session: { store }, table, keymap }): Done {
      if (store.getState().overlay?.source.id === 'help') store.setState({ overlay: undefined });
      else showOverlay(store, helpSource(table, keymap));
    },
  },
  {
    name: 'command-line',
    description: 'Type a command; Tab completes',
    topic: 'General',
    args: [{ name: 'TEXT', optional: true, takes: 'rest' }],
    keys: keys(':'),
    run(context, [start]): Done {
      const { store, lineHistory, tasks } = context.session;
      const onSubmit = (line: string): void => {
        if (line.trim() === '') return;
        void tasks.add(lineHistory.add(line.trim()));
        context.execute(line);
      };
      ask(
        store,
        { label: ':', history: lineHistory.lines, suggest: (text) => suggestLine(context, text), onSubmit },
        start && `${start} `,
      );
    },
  },
  {
    name: 'quit',
    description: 'Leave tacet; the music goes on',
    topic: 'General',
    keys: keys('q', 'ctrl-c'),
    run: ({ host }) => host.quit(),
  },
  {
    name: 'screen',
    description: 'Go to a screen',
    topic: 'General',
    args: [{ name: 'NAME', check: (name) => oneOf(name, SCREENS), complete: () => SCREENS }],
    keys: Object.fromEntries(SCREENS.map((name, index) => [index + 1, name])),
    run(context, [name = '']): Done {
      showScreen(context, oneOf(name, SCREENS));
    },
  },
  {
    name: 'next-screen',
    description: 'Go to the next screen, or to the Nth',
    topic: 'General',
    keys: keys('tab'),
    ...COUNTED,
    run(context, [place]): Done {
      if (place === undefined) stepScreen(context, 1);
      else showScreen(context, SCREENS[wholeNumber(place, 'a screen', 1, SCREENS.length) - 1] as ScreenName);
    },
  },
  {
    name: 'prev-screen',
    description: 'Go to the previous screen',
    topic: 'General',
    keys: keys('shift-tab'),
    ...COUNTED,
    run: (context, [steps]) => stepScreen(context, -rowCount(steps)),
  },
  {
    name: 'back',
    description: 'Drop the selection, else the filter, else go back',
    topic: 'General',
    keys: keys('esc'),
    run({ session: { store } }): Done {
      const list = activeList(store.getState());
      store.setState({ message: undefined, warnings: [] });
      if (list && (list.marks.size > 0 || list.anchor !== undefined)) updateActive(store, withoutMarks);
      else if (list?.filter) updateActive(store, (active) => withFilter(active, ''));
      else if (store.getState().overlay) store.setState({ overlay: undefined });
      else if (!stepColumn(store, -1)) store.setState({ screen: 'queue' });
    },
  },
  {
    name: 'password',
    description: 'Log in to MPD with another password',
    topic: 'General',
    run: ({ session }) => session.link.askPassword(),
  },
  {
    name: 'suspend',
    description: 'Suspend to the shell',
    topic: 'General',
    keys: keys('ctrl-z'),
    run: ({ host }) => host.suspend(),
  },
  {
    name: 'redraw',
    description: 'Paint the screen again',
    topic: 'General',
    keys: keys('ctrl-l'),
    run: ({ host }) => host.redraw(),
  },
];
