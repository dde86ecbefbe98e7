/** Signs of other layouts, above those on the same keys of a US keyboard. */
const ROWS = [
  ['ёйцукенгшщзхъфывапролджэячсмитьбю', "`qwertyuiop[]asdfghjkl;'zxcvbnm,."],
  ['ЁЙЦУКЕНГШЩЗХЪФЫВАПРОЛДЖЭЯЧСМИТЬБЮ', '~QWERTYUIOP{}ASDFGHJKL:"ZXCVBNM<>'],
  ['іїєґўІЇЄҐЎ№', 's]\'\\oS}"|O#'],
  ['ςερτυθιοπασδφγηξκλζχψωβνμ', 'wertyuiopasdfghjklzxcvbnm'],
  ['ΕΡΤΥΘΙΟΠΑΣΔΦΓΗΞΚΛΖΧΨΩΒΝΜ', 'ERTYUIOPASDFGHJKLZXCVBNM'],
] as const;

const US_KEYS = new Map(
  ROWS.flatMap(([signs, keys]) => [...signs].map((sign, at) => [sign, keys.charAt(at)])),
);

/** Punctuation that has moved. It looks the same in any layout, so the last letter typed decides. */
const CYRILLIC_MARKS = new Map([
  ['.', '/'],
  [',', '?'],
]);
const GREEK_MARKS = new Map([[';', 'q']]);

/** Lets keys work by their position on Cyrillic and Greek keyboards. */
export class KeyboardLayout {
  #marks: ReadonlyMap<string, string> | undefined;

  notice(key: string): void {
    if (/^[a-z]$/i.test(key)) this.#marks = undefined;
    else if (US_KEYS.has(key)) this.#marks = key < '\u0400' ? GREEK_MARKS : CYRILLIC_MARKS;
  }

  /** What a key may stand for, in the order to try. */
  readings(key: string): string[] {
    const moved = this.#marks?.get(key);
    if (moved) return [moved, key];
    const usKey = US_KEYS.get(key.slice(-1));
    return usKey ? [key, key.slice(0, -1) + usKey] : [key];
  }
}
