import type { Item, Source } from '../../../model/items.ts';
import { stickersNamed } from '../../../model/query/terms.ts';
import { parseQuery, type Query } from '../../../model/query.ts';
import { UsageError } from '../../../system/usage-error.ts';
import type { Answer } from '../../search/engine.ts';
import type { Search } from '../../search/search.ts';
import { staled } from '../browsers.ts';
import { type List, newList } from '../list.ts';
import type { Suggestion } from '../prompt.ts';
import type { Store } from '../state.ts';

const INVITATION =
  'Type words from an artist, album, title or file name. Narrow with these, which Tab completes:  genre:jazz|folk  year:1990-1999  rating:4+  time:10m+  added:7d  sort:-year  limit:20  -word  "a phrase"';

/** Undefined for a line that is bad or unfinished. */
function finished(line: string): Query | undefined {
  try {
    return parseQuery(line);
  } catch {
    return undefined;
  }
}

/** The Search pane: a query, and the list that answers it. */
export class SearchView {
  readonly #store: Store;
  readonly #search: Search;
  #answer: Answer | undefined;

  constructor(store: Store, search: Search) {
    this.#store = store;
    this.#search = search;
    store.subscribe(({ prompt, focus, closePrompt }, previous) => {
      // A remote line may leave the pane while its query is being typed.
      if (focus !== previous.focus && previous.focus === 'search' && this.#typing) closePrompt();
      if (!prompt && previous.prompt?.question.place === 'query') this.#finishTyping();
    });
    search.events.on((event) => (event === 'ready' ? this.#refresh() : this.#note()));
    store.getState().setRoot('search', this.#source(''));
  }

  /** Opens the line for typing. */
  openQuery(): void {
    const { ask, query } = this.#store.getState();
    const onChange = (text: string): void => this.setQuery(text);
    const complete = (text: string): Promise<Suggestion[]> => this.#search.complete(text);
    ask({ label: 'Search: ', place: 'query', complete, onChange, onSubmit: () => undefined }, query);
  }

  /** The old results stay on screen until the new ones are in. */
  setQuery(query: string): void {
    const store = this.#store;
    const items = this.#list?.items;
    store.getState().setQuery(query);
    const list: List = { ...newList(this.#source(query), items), phase: 'loading' };
    store.getState().setBrowser('search', { columns: [list], depth: 0 });
  }

  /** Answers the same query again. The cursor and marks keep their rows. */
  #refresh(): void {
    const store = this.#store;
    const source = this.#source(store.getState().query);
    store.getState().updateColumn('search', 0, (list) => ({ ...list, source, phase: staled(list) }));
  }

  /** Once the user has stopped typing, a line that was let be is judged as a whole one. */
  #finishTyping(): void {
    const { query } = this.#store.getState();
    if (this.#answer?.isProvisional || !finished(query)) this.setQuery(query);
  }

  get #list(): List | undefined {
    return this.#store.getState().browsers.search?.columns[0];
  }

  get #typing(): boolean {
    return this.#store.getState().prompt?.question.place === 'query';
  }

  #source(query: string): Source {
    const isBlank = (): boolean => this.#answer?.tally === undefined;
    const whole = finished(query);
    const source: Source = {
      id: `search:${query}`,
      title: 'Search',
      get empty(): string {
        if (!isBlank()) return 'Nothing matches.';
        return query.trimStart().startsWith('(') ? 'An MPD filter, such as (artist == "Name")' : INVITATION;
      },
      watches: whole && stickersNamed(whole).length > 0 ? ['database', 'sticker'] : ['database'],
      highlight: (text) => this.#answer?.highlight?.(text) ?? [],
      load: () => this.#load(source, query),
    };
    return source;
  }

  async #load(source: Source, query: string): Promise<readonly Item[]> {
    let answer: Answer = { rows: [] };
    let mistake: string | undefined;
    try {
      answer = await this.#search.answer(query, this.#typing);
    } catch (error) {
      if (!(error instanceof UsageError && this.#typing)) throw error;
      [answer, mistake] = [{ ...(this.#answer ?? answer), isProvisional: true }, error.message];
    } finally {
      if (this.#list?.source === source) {
        if (this.#typing) this.#store.getState().setPromptProblem(mistake);
        this.#show(answer);
      }
    }
    return answer.rows;
  }

  #show(answer: Answer): void {
    const store = this.#store;
    if (store.getState().connection.phase !== 'up') return;
    this.#answer = answer;
    this.#note();
    // A new answer is read from the top; left alone, the cursor would follow its old row down the list.
    store
      .getState()
      .updateColumn('search', 0, (list) =>
        list.phase === 'loading' || (this.#typing && list.cursor === 0)
          ? { ...newList(list.source, answer.rows), phase: list.phase }
          : list,
      );
  }

  #note(): void {
    this.#store
      .getState()
      .setQueryNote([this.#answer?.tally, this.#search.note].filter(Boolean).join(' · ') || undefined);
  }
}
