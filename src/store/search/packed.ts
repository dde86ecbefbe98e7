/** A list of whole numbers at four bytes each, outside the JavaScript heap. */
export class PackedNumbers {
  #values = new Uint32Array(64);
  length = 0;

  push(value: number): void {
    if (this.length === this.#values.length) {
      const larger = new Uint32Array(Math.ceil(this.length * 1.5) + 1);
      larger.set(this.#values);
      this.#values = larger;
    }
    this.#values[this.length++] = value;
  }

  /** Gives up the spare room, so read this only after the last `push`. */
  get values(): Uint32Array {
    if (this.#values.length > this.length) this.#values = this.#values.slice(0, this.length);
    return this.#values;
  }
}

const STRINGS_PER_PAGE = 256;

/** A list of strings kept as UTF-8, without the header that each string would cost. */
export class PackedStrings {
  readonly #pages: Buffer[] = [];
  readonly #ends = new PackedNumbers();
  #open: string[] = [];
  #bytes = 0;

  push(text: string): void {
    this.#open.push(text);
    this.#bytes += Buffer.byteLength(text);
    this.#ends.push(this.#bytes);
    if (this.#open.length < STRINGS_PER_PAGE) return;
    this.#pages.push(Buffer.from(this.#open.join('')));
    this.#open = [];
    this.#bytes = 0;
  }

  get(index: number): string {
    const place = index % STRINGS_PER_PAGE;
    const page = this.#pages[Math.floor(index / STRINGS_PER_PAGE)];
    if (!page) return this.#open[place] ?? '';
    const ends = this.#ends.values;
    return page.toString('utf8', place === 0 ? 0 : ends[index - 1], ends[index]);
  }
}
