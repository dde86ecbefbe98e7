import { ask } from '../../store/prompt.ts';
import type { Session } from '../../store/session.ts';
import type { Command, Done } from '../command.ts';
import { SONG_FIELDS, songRow, toSong } from '../shell/rows.ts';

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
    shell: {
      description: 'Print the files that match, best first',
      topic: 'Library',
      args: [{ name: 'QUERY', takes: 'rest' }],
      fields: SONG_FIELDS,
      async run({ session, printList }, [query = '']): Promise<void> {
        const { searchOnce } = await import('../../store/search/server.ts');
        const songs = await searchOnce(session, query, () => session.ratings.fetch());
        await printList(songs, ({ track }) => ({ ...songRow(toSong(track)), text: track.file, exact: true }));
      },
    },
    run({ session }, [query]): Done {
      session.store.setState({ screen: 'search', overlay: undefined });
      if (query === undefined) openQuery(session);
      else session.search.setQuery(query);
    },
  },
];
