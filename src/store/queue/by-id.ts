import type { Entry } from '../../model/entry.ts';
import type { SongId } from '../../mpd/index.ts';

const IDS_PER_PAGE = 256;

/** Entries by their ids. MPD counts ids up, so pages of neighbours take a fifth of the memory of one large Map. */
export class EntriesById {
  size = 0;
  readonly #pages = new Map<number, { entries: (Entry | undefined)[]; size: number }>();

  get(id: SongId): Entry | undefined {
    return this.#pages.get(Math.floor(id / IDS_PER_PAGE))?.entries[id % IDS_PER_PAGE];
  }

  /** Undefined removes the entry. */
  set(id: SongId, entry: Entry | undefined): void {
    const number = Math.floor(id / IDS_PER_PAGE);
    const page = this.#pages.get(number) ?? { entries: new Array(IDS_PER_PAGE), size: 0 };
    const growth = Number(entry !== undefined) - Number(page.entries[id % IDS_PER_PAGE] !== undefined);
    page.entries[id % IDS_PER_PAGE] = entry;
    page.size += growth;
    this.size += growth;
    if (page.size > 0) this.#pages.set(number, page);
    else this.#pages.delete(number);
  }

  all(): Entry[] {
    return [...this.#pages.values()].flatMap(({ entries }) => entries.filter((entry) => entry !== undefined));
  }
}
