import { TextReader, type Texts } from '../catalogue/packed.ts';
import { Grade, gradeAt, typoPattern, WORDS_PER_PAGE } from '../words.ts';

/** What a word or phrase matches, by word number. */
export interface Pattern {
  /** For one word its `Grade`; for a phrase, a bit for each place that the word can take. */
  readonly marks: Uint8Array | Uint32Array;
  readonly length: number;
  /** Whether typos were looked for. */
  readonly forgiving: boolean;
}

/** When typos are looked for. `unknown` means only if no word of the library starts as typed. */
export type Typos = 'always' | 'never' | 'unknown';

interface Page {
  /** Each word between line breaks. */
  readonly text: string;
  readonly starts: Uint32Array;
}

function pageOf(words: string): Page {
  const text = `\n${words}\n`;
  const starts: number[] = [];
  for (let at = 0; at < text.length - 1; at = text.indexOf('\n', at + 1)) starts.push(at + 1);
  return { text, starts: Uint32Array.from(starts) };
}

/** Every distinct word of the library, numbered. A search reads these, and not the songs' text. */
export class Vocabulary {
  readonly #pages: readonly Page[];
  readonly #size: number;

  constructor(pages: Texts) {
    const reader = new TextReader(pages);
    this.#pages = Array.from({ length: reader.length }, (_, page) => pageOf(reader.get(page)));
    this.#size = this.#pages.reduce((sum, { starts }) => sum + starts.length, 0);
  }

  word(word: string, typos: Typos): Pattern {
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
}
