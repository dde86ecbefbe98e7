import type { TagName } from './tags.ts';

/** The arrays are frozen, because songs with the same value share one. */
export type SongTags = Partial<Record<TagName, readonly string[]>>;

/**
 * Gathers the tags of one song after another. Neighbours mostly have the same tags in the same order,
 * so each result is a copy of one template: a single allocation of the right size, where adding
 * properties one by one would regrow the object several times.
 */
export class TagCollector {
  /** The first `#count` belong to the present song, and the rest are left from the one before. */
  readonly #slots: { tag: TagName; values: readonly string[] }[] = [];
  #count = 0;
  #template: SongTags | undefined;

  /** The tag that came next in the previous song. Trying it first saves a look-up. */
  get expected(): TagName | undefined {
    return this.#slots[this.#count]?.tag;
  }

  add(tag: TagName, value: string): void {
    const slots = this.#slots;
    const at = this.expected === tag ? this.#count : slots.findIndex((each) => each.tag === tag);
    const slot = slots[at] ?? { tag, values: [] };
    if (at >= 0 && at < this.#count) {
      slot.values = Object.freeze([...slot.values, value]);
    } else {
      if (at !== this.#count) {
        if (at >= 0) slots.splice(at, 1);
        slots.splice(this.#count, 0, slot);
        this.#template = undefined;
      }
      this.#count++;
      if (slot.values.length === 1 && slot.values[0] === value) return;
      slot.values = Object.freeze([value]);
    }
    if (this.#template) this.#template[tag] = slot.values;
  }

  /** Ends the present song. */
  take(): SongTags {
    if (this.#count < this.#slots.length) {
      this.#slots.length = this.#count;
      this.#template = undefined;
    }
    this.#count = 0;
    this.#template ??= Object.fromEntries(this.#slots.map(({ tag, values }) => [tag, values]));
    return { ...this.#template };
  }
}
