import type { Done } from '../../model/write-result.ts';
import type { Command } from '../command.ts';
import { SONG_FIELDS, songRow, toSong } from '../shell/rows.ts';
import { QUERY_ARGUMENT } from './finding/query-prompt.ts';

export const searchCommands: Command[] = [
  {
    name: 'search',
    description: 'Search the library',
    topic: 'General',
    args: [QUERY_ARGUMENT],
    shell: {
      description: 'Print the files that match, best first',
      topic: 'Library',
      args: [{ name: 'QUERY', takes: 'rest' }],
      fields: SONG_FIELDS,
      async run(context, [query = '']): Promise<void> {
        const { printList } = context;
        const { searchOnce } = await import('../../store/search/asking.ts');
        const songs = await searchOnce(context, query, context.stickers.read);
        await printList(songs, ({ track }) => ({ ...songRow(toSong(track)), text: track.file, exact: true }));
      },
    },
    run(context, [query]): Done {
      context.actions.showScreen('search');
      if (query === undefined) context.searchView.openQuery();
      else context.searchView.setQuery(query);
    },
  },
];
