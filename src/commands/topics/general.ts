import { SCREENS, screenNames } from '../../model/layout/screens.ts';
import type { Done } from '../../model/write-result.ts';
import { activeList } from '../../store/ui/browsers.ts';
import { withFilter, withoutMarks } from '../../store/ui/list.ts';
import { messagesSource } from '../../store/ui/views/messages.ts';
import { askPassword } from '../../store/ui/views/password.ts';
import { type Command, type Context, keys } from '../command.ts';
import { helpSource } from '../help.ts';
import { openCommandLine } from '../line-prompt.ts';
import { COUNTED, oneOf, rowCount, wholeNumber } from '../values.ts';
import { paneCommands } from './panes.ts';

function showScreen({ store, actions, searchView }: Context, screen: string): void {
  actions.showScreen(screen);
  if (store.getState().focus === 'search') searchView.openQuery();
}

function screensOf({ store }: Context): string[] {
  return screenNames(store.getState());
}

function stepScreen(context: Context, step: number): void {
  const [{ screen }, screens] = [context.store.getState(), screensOf(context)];
  showScreen(context, screens.at((screens.indexOf(screen) + step) % screens.length) ?? screen);
}

export const generalCommands: Command[] = [
  {
    name: 'help',
    description: 'Show or hide this list of keys',
    topic: 'General',
    keys: keys('?', 'f1'),
    run({ store, actions, table, keymap }): Done {
      if (store.getState().overlay?.source.id === 'help') actions.closeOverlay();
      else actions.showOverlay(helpSource(table, keymap));
    },
  },
  {
    name: 'command-line',
    description: 'Type a command; Tab completes',
    topic: 'General',
    args: [{ name: 'TEXT', optional: true, takes: 'rest' }],
    keys: keys(':'),
    run: (context, [start]) => openCommandLine(context, start && `${start} `),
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
    args: [{ name: 'NAME', check: (name) => oneOf(name, SCREENS), complete: screensOf }],
    keys: Object.fromEntries(SCREENS.map((name, index) => [index + 1, name])),
    run(context, [name = '']): Done {
      showScreen(context, oneOf(name, screensOf(context)));
    },
  },
  {
    name: 'next-screen',
    description: 'Go to the next screen, or to the Nth',
    topic: 'General',
    keys: keys('tab'),
    ...COUNTED,
    run(context, [place]): Done {
      const screens = screensOf(context);
      if (place === undefined) stepScreen(context, 1);
      else showScreen(context, screens[wholeNumber(place, 'a screen', 1, screens.length) - 1] as string);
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
  ...paneCommands,
  {
    name: 'back',
    description: 'Drop the selection, else the filter, else go back',
    topic: 'General',
    keys: keys('esc'),
    run({ store, actions }): Done {
      const list = activeList(store.getState());
      const stop = store.getState().progress?.stop;
      actions.dismissAll();
      if (stop) stop();
      else if (list && (list.marks.size > 0 || list.anchor !== undefined)) actions.updateActive(withoutMarks);
      else if (list?.filter) actions.updateActive((active) => withFilter(active, ''));
      else if (store.getState().overlay) actions.closeOverlay();
      else if (!actions.stepColumn(-1)) actions.showScreen('queue');
    },
  },
  {
    name: 'password',
    description: 'Log in to MPD with another password',
    topic: 'General',
    run: ({ store, connection }) => askPassword(store, connection),
  },
  {
    name: 'messages',
    description: 'Show the recent messages in full',
    topic: 'General',
    run({ store, actions }): Done {
      const { recentMessages, size } = store.getState();
      actions.dismissAll();
      actions.showOverlay(messagesSource(recentMessages, size.columns));
    },
  },
  {
    name: 'theme',
    description: 'Switch to a theme, or name them all',
    topic: 'General',
    args: [{ name: 'NAME', optional: true, complete: ({ host }) => host.themeNames() }],
    run({ host }, [name]): Done {
      const others = host.themeNames().filter((other) => other !== host.currentTheme());
      if (name === undefined) return `Theme: ${host.currentTheme()} · also ${others.join(', ')}`;
      host.switchTheme(oneOf(name, host.themeNames()));
      return `Theme: ${name}`;
    },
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
