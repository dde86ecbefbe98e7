import { newList } from '../../store/list.ts';
import { updateColumn } from '../../store/panes.ts';
import { ask } from '../../store/prompt.ts';
import type { Session } from '../../store/session.ts';
import { searchSource } from '../../store/sources/search.ts';
import type { Command, Done } from '../command.ts';

function setQuery({ store, mpd }: Session, query: string): void {
  store.setState({ query });
  // The old results stay on screen until the new ones are in.
  updateColumn(store, 'search', 0, ({ items }) => ({
    ...newList(searchSource(mpd, query), items),
    phase: 'loading',
  }));
}

export function openQuery(session: Session): void {
  const { store } = session;
  const question = {
    label: 'Search: ',
    place: 'query',
    onChange: (text: string) => setQuery(session, text),
    onSubmit: () => undefined,
  } as const;
  ask(store, question, store.getState().query);
}

export const searchCommands: Command[] = [
  {
    name: 'search',
    description: 'Search the library',
    topic: 'General',
    args: [{ name: 'QUERY', optional: true, takes: 'rest' }],
    run({ session }, [query]): Done {
      session.store.setState({ screen: 'search', overlay: undefined });
      if (query === undefined) openQuery(session);
      else setQuery(session, query);
    },
  },
];
