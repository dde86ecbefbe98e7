import { ask } from '../../store/prompt.ts';
import type { Session } from '../../store/session.ts';
import type { Command, Done } from '../command.ts';

export function openQuery({ store, search }: Session): void {
  const question = {
    label: 'Search: ',
    place: 'query',
    onChange: (text: string) => search.setQuery(text),
    onSubmit: () => search.finishTyping(),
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
      else session.search.setQuery(query);
    },
  },
];
