import { checkSmartQuery } from '../../../model/query/named.ts';
import { parseQuery } from '../../../model/query.ts';
import type { Done, Reply } from '../../../model/write-result.ts';
import { requireSaved, type SmartPlaylist } from '../../../store/playlists/smart/smart-playlists.ts';
import { activeList } from '../../../store/ui/browsers.ts';
import { cursorItem } from '../../../store/ui/list.ts';
import { smartOf, smartOfRow } from '../../../store/ui/views/smart-playlists.ts';
import { type Command, type Context, keys } from '../../command.ts';
import { askQuery, QUERY_ARGUMENT } from '../finding/query-prompt.ts';

/** The smart playlist under the cursor, or the one that the cursor is in. */
export function smartAtCursor({ store }: Context): SmartPlaylist | undefined {
  const list = activeList(store.getState());
  return list && (smartOf(list.source) ?? smartOfRow(cursorItem(list)));
}

function requireSmart(context: Context): SmartPlaylist {
  const smart = smartAtCursor(context);
  if (!smart) throw new Error('Put the cursor on a smart playlist first');
  return smart;
}

export const smartPlaylistCommands: Command[] = [
  {
    name: 'save-search',
    description: 'Save the search as a smart playlist',
    topic: 'Playlists',
    args: [{ name: 'NAME', takes: 'rest', optional: true }],
    keys: keys('S'),
    keysOn: 'search',
    needs: ['turn'],
    shell: {
      description: 'Save a query as a smart playlist, or change that of one',
      args: [{ name: 'NAME' }, { name: 'QUERY', takes: 'rest' }],
      run: ({ smartPlaylists }, [name = '', query = '']) => smartPlaylists.save(name, query.trim()),
    },
    run({ store, actions, smartPlaylists, execute }, [name]): Done {
      const query = store.getState().query.trim();
      if (query === '') throw new Error('Search for something first');
      checkSmartQuery(query);
      if (name !== undefined) return smartPlaylists.save(name, query);
      actions.ask({
        label: 'Save as a smart playlist: ',
        onSubmit: (typed) => (typed.trim() ? execute(`save-search ${typed}`) : undefined),
      });
    },
  },
  {
    name: 'edit-query',
    description: "Change a smart playlist's query",
    topic: 'Playlists',
    args: [QUERY_ARGUMENT],
    keys: keys('E'),
    keysOn: 'playlists',
    needs: ['turn'],
    run(context, [query]): Done {
      const smart = requireSmart(context);
      requireSaved(smart);
      if (query === smart.query) return 'The query is as it was';
      if (query !== undefined) return context.smartPlaylists.save(smart.name, query);
      askQuery(
        context,
        {
          label: 'Query: ',
          preview: (text, typing) => void (typing ? parseQuery(text, true) : checkSmartQuery(text)),
          onSubmit: (text) => context.execute(`edit-query ${text}`),
          onCancel: () => undefined,
        },
        smart.query,
      );
    },
  },
  {
    name: 'reshuffle',
    description: 'Draw a random smart playlist again',
    topic: 'Playlists',
    keys: keys('Z'),
    keysOn: 'playlists',
    needs: ['turn'],
    async run(context): Promise<Reply> {
      const smart = requireSmart(context);
      if (!parseQuery(smart.query).order.some(({ by }) => by === 'random'))
        throw new Error(`The query of "${smart.name}" has no sort:random`);
      await context.smartPlaylists.reshuffle(smart);
      return `Reshuffled "${smart.name}"`;
    },
  },
];
