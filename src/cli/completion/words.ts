export interface TypedLine {
  /** Without their quoting. The last is the one at the cursor, and may be empty. */
  readonly words: string[];
  /** The quote that is still open, if any. */
  readonly quote: string;
}

/** Splits a half-typed shell line. Nothing in it is expanded or run. */
export function splitLine(line: string, openQuote = ''): TypedLine {
  const words: string[] = [];
  let word: string | undefined;
  let quote = openQuote;
  for (let at = 0; at < line.length; at++) {
    const character = line.charAt(at);
    const escapes =
      character === '\\' && (quote === '' || (quote === '"' && /["$`\\]/.test(line.charAt(at + 1))));
    if (escapes) word = (word ?? '') + line.charAt(++at);
    else if (quote ? character === quote : /["']/.test(character)) {
      quote = quote ? '' : character;
      word ??= '';
    } else if (quote || !/[ \t\n]/.test(character)) word = (word ?? '') + character;
    else if (word !== undefined) {
      words.push(word);
      word = undefined;
    }
  }
  return { words: [...words, word ?? ''], quote };
}

/** Bash inserts a completion as it is, so a song's name must not be able to act as shell syntax. */
export function escapeForBash(text: string, quote: string): string {
  if (quote === "'") return text.replaceAll("'", "'\\''");
  if (quote === '"') return text.replace(/["$`\\]/g, '\\$&').replaceAll('!', '"\\!"');
  return text.replace(/[^\w/.,+%\u0080-\uffff-]/g, '\\$&');
}
