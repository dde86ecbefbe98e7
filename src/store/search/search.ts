import type { Item, Source } from '../items.ts';
import { type List, newList } from '../list.ts';
import { setPane, setRoot, staled, updateColumn } from '../panes.ts';
import type { Session } from '../session.ts';
import type { Answer, Engine, Parts } from './engine.ts';

const INVITATION =
  'Type words from an artist, album, title or file name.\nNarrow with:  genre:jazz  year:1990-1999  rating:4+  -word  "a phrase"';

/** The Search screen: a query, and the list that answers it. */
export class Search {
  /** Above this many songs the index would cost too much memory, and the server answers. */
  mostIndexed = 300_000;
  readonly #parts: Parts;
  #loading: Promise<Engine> | undefined;
  #engine: Engine | undefined;
  #answer: Answer | undefined;

  constructor(session: Parts & Pick<Session, 'watch'>) {
    this.#parts = session;
    session.watch(['database'], () => this.#engine?.indexer.outdate());
    setRoot(session.store, 'search', this.#source(''));
  }

  /** The old results stay on screen until the new ones are in. */
  setQuery(query: string): void {
    const { store } = this.#parts;
    const items = this.#list?.items;
    store.setState({ query });
    const list: List = { ...newList(this.#source(query), items), phase: 'loading' };
    setPane(store, 'search', { columns: [list], depth: 0 });
  }

  /** Answers the same query again. The cursor and marks keep their rows. */
  refresh(): void {
    const { store } = this.#parts;
    const source = this.#source(store.getState().query);
    updateColumn(store, 'search', 0, (list) => ({ ...list, source, phase: staled(list) }));
  }

  /** Once the user has stopped typing, a line that had no answer is judged as a whole one. */
  finishTyping(): void {
    const { query } = this.#parts.store.getState();
    if (this.#list?.phase === 'ready' && /^\s*\(|:("*|-)$/.test(query)) this.setQuery(query);
  }

  get #list(): List | undefined {
    return this.#parts.store.getState().panes.search?.columns[0];
  }

  get #typing(): boolean {
    return this.#parts.store.getState().prompt?.question.place === 'query';
  }

  #source(query: string): Source {
    const isBlank = (): boolean => this.#answer?.tally === undefined;
    const source: Source = {
      id: `search:${query}`,
      title: 'Search',
      get empty(): string {
        if (!isBlank()) return 'Nothing matches.';
        return query.trimStart().startsWith('(') ? 'An MPD filter, such as (artist == "Name")' : INVITATION;
      },
      watches: /rating:/i.test(query) ? ['database', 'sticker'] : ['database'],
      highlight: (text) => this.#answer?.highlight?.(text) ?? [],
      load: () => this.#load(source, query),
    };
    return source;
  }

  async #load(source: Source, query: string): Promise<readonly Item[]> {
    this.#loading ??= this.#start();
    let answer: Answer = { rows: [] };
    try {
      answer = await (await this.#loading).answer(query, this.#typing);
      return answer.rows;
    } finally {
      if (this.#list?.source === source) this.#show(answer);
    }
  }

  #show(answer: Answer): void {
    const { store } = this.#parts;
    if (store.getState().link.phase !== 'up') return;
    this.#answer = answer;
    this.#note();
    // A new answer is read from the top; left alone, the cursor would follow its old row down the list.
    updateColumn(store, 'search', 0, (list) =>
      list.phase === 'loading' || (this.#typing && list.cursor === 0)
        ? { ...newList(list.source, answer.rows), phase: list.phase }
        : list,
    );
  }

  async #start(): Promise<Engine> {
    const { Engine } = await import('./engine.ts');
    this.#engine = new Engine(this.#parts, {
      mostSongs: this.mostIndexed,
      onProgress: () => this.#note(),
      onChange: () => this.refresh(),
    });
    return this.#engine;
  }

  #note(): void {
    const { store } = this.#parts;
    const queryNote =
      [this.#answer?.tally, this.#engine?.indexer.note].filter(Boolean).join(' · ') || undefined;
    if (queryNote !== store.getState().queryNote) store.setState({ queryNote });
  }
}
