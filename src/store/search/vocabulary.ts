import { Grade, gradeAt, typoPattern } from '../model/words.ts';

/** The number of no word: it stands between the values of a tag, and matches nothing. */
export const BREAK = 0;
const WORDS_PER_PAGE = 4096;

/** What a word or phrase matches, by word number. */
export interface Pattern {
  /** For one word its `Grade`; for a phrase, a bit for each place that the word can take. */
  readonly marks: Uint8Array | Uint32Array;
  readonly length: number;
  /** Whether typos were looked for. */
  readonly forgiving: boolean;
}

interface Page {
  /** Each word between line breaks. */
  readonly text: string;
  readonly starts: Uint32Array;
}

/** Every distinct word of the library, numbered. A search reads these, and not the songs' text. */
export class Vocabulary {
  readonly #numbers = new Map<string, number>();
  readonly #pages: Page[] = [];
  #open = [''];
  #size = 1;

  numberOf(word: string): number {
    const known = this.#numbers.get(word);
    if (known !== undefined) return known;
    this.#numbers.set(word, this.#size);
    if (this.#open.push(word) === WORDS_PER_PAGE) this.#closePage();
    return this.#size++;
  }

  /** Ends the adding of words. */
  seal(): void {
    this.#closePage();
    this.#numbers.clear();
  }

  /** `typos` are looked for always, never, or only if no word starts as typed. */
  word(word: string, typos: 'always' | 'never' | 'unknown'): Pattern {
    const marks = new Uint8Array(this.#size);
    let best: number = Grade.none;
    this.#each(
      (text, from) => text.indexOf(word, from),
      (number, text, at) => {
        const grade = gradeAt(text, at, at + word.length);
        if (grade > (marks[number] as number)) marks[number] = grade;
        if (grade > best) best = grade;
      },
    );
    const slip = (typos === 'always' || (typos === 'unknown' && best < Grade.start)) && typoPattern(word);
    if (slip) {
      this.#each(
        (text, from) => {
          slip.lastIndex = from;
          return (slip.exec(text)?.index ?? -2) + 1;
        },
        (number) => {
          marks[number] ||= Grade.typo;
        },
      );
    }
    return { marks, length: 1, forgiving: Boolean(slip) };
  }

  phrase(words: readonly string[]): Pattern {
    const marks = new Uint32Array(this.#size);
    words.forEach((word, place) => {
      const before = place > 0 ? '\n' : '';
      const sought = before + word + (place < words.length - 1 ? '\n' : '');
      this.#each(
        (text, from) => {
          const at = text.indexOf(sought, from - before.length);
          return at < 0 ? at : at + before.length;
        },
        (number) => {
          marks[number] = (marks[number] as number) | (1 << place);
        },
      );
    });
    return { marks, length: words.length, forgiving: false };
  }

  #each(
    find: (text: string, from: number) => number,
    visit: (number: number, text: string, at: number) => void,
  ): void {
    this.#pages.forEach(({ text, starts }, page) => {
      let place = 0;
      for (let at = find(text, 0); at >= 0; at = find(text, at + 1)) {
        while (place + 1 < starts.length && (starts[place + 1] as number) <= at) place++;
        visit(page * WORDS_PER_PAGE + place, text, at);
      }
    });
  }

  #closePage(): void {
    let next = 1;
    const starts = Uint32Array.from(this.#open, ({ length }) => {
      next += length + 1;
      return next - length - 1;
    });
    this.#pages.push({ text: `\n${this.#open.join('\n')}\n`, starts });
    this.#open = [];
  }
}
