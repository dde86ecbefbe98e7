import { PackedNumbers } from './packed.ts';
import { Grade, gradeAt, typoPattern, wordsOf } from './words.ts';

/** Stands between the values of a tag, and matches nothing. */
const BREAK = 0;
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

/** The points for a match: by `Grade`, and a sum that the words of the row share, so that short rows win. */
export interface Weight {
  readonly grades: readonly number[];
  readonly shared: number;
}

/** One field of many rows, as word numbers. */
export class Column {
  readonly #vocabulary: Vocabulary;
  readonly #words = new PackedNumbers();
  readonly #ends = new PackedNumbers();

  constructor(vocabulary: Vocabulary) {
    this.#vocabulary = vocabulary;
  }

  /** Rows come in order; those left out are empty. */
  set(row: number, values: readonly string[]): void {
    while (this.#ends.length < row) this.#ends.push(this.#words.length);
    values.forEach((value, index) => {
      if (index > 0) this.#words.push(BREAK);
      for (const word of wordsOf(value)) this.#words.push(this.#vocabulary.numberOf(word));
    });
    this.#ends.push(this.#words.length);
  }

  /**
   * Raises the score of each matching row to what the match is worth. `begun` holds, for each row, the
   * places that a phrase has reached in the text before it, and is left holding those reached after it.
   */
  score(
    { marks, length }: Pattern,
    { grades, shared }: Weight,
    scores: Uint8Array,
    begun?: Uint32Array,
  ): void {
    const words = this.#words.values;
    const ends = this.#ends.values;
    const last = 1 << (length - 1);
    for (let row = 0, at = 0; row < ends.length; row++) {
      const end = ends[row] as number;
      const size = end - at;
      let grade = 0;
      if (length === 1) {
        for (; at < end; at++) {
          const mark = marks[words[at] as number] as number;
          if (mark > grade) grade = mark;
        }
      } else {
        let reached = begun?.[row] ?? 0;
        for (; at < end; at++) {
          reached = ((reached << 1) | 1) & (marks[words[at] as number] as number);
          if (reached & last) grade = Grade.whole;
        }
        if (begun) begun[row] = reached;
      }
      if (grade === 0) continue;
      const base = grades[grade] as number;
      const points = base && base + (((shared * length) / Math.max(size, length)) | 0);
      if (points > (scores[row] as number)) scores[row] = points;
    }
  }
}
