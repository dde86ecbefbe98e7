import type { StickerName, Stickers, StickerValues } from '../../model/query/fields.ts';
import type { SetState } from '../session/slice.ts';

/** From file to its sticker's text, which other clients may use for other scales. Undefined is no sticker. */
export type StickerTexts = ReadonlyMap<string, string | undefined>;

export const BEST_RATING = 10;

/** Other clients pad theirs with zeros. Undefined for a text that is no number above 0. */
export function stickerNumber(text: string | undefined): number | undefined {
  const value = Math.round(Number(text));
  return value >= 1 && Number.isSafeInteger(value) ? value : undefined;
}

/** Gives `values` itself if nothing differs. */
export function withTexts(values: StickerValues, name: StickerName, texts: StickerTexts): StickerValues {
  let changed: Map<string, number> | undefined;
  for (const [file, text] of texts) {
    const number = stickerNumber(text);
    const value = name === 'rating' && (number ?? 0) > BEST_RATING ? undefined : number;
    if (value === values.get(file)) continue;
    changed ??= new Map(values);
    if (value === undefined) changed.delete(file);
    else changed.set(file, value);
  }
  return changed ?? values;
}

export interface StickersSlice {
  /** From file to a rating of 1 to 10. */
  readonly ratings: StickerValues;
  /** Those of the other stickers that have been read. */
  readonly counts: Omit<Stickers, 'rating'>;
  setStickers(name: StickerName, values: StickerValues): void;
}

export function createStickersSlice(set: SetState<StickersSlice>, get: () => StickersSlice): StickersSlice {
  return {
    ratings: new Map(),
    counts: {},
    setStickers: (name, values) =>
      set(name === 'rating' ? { ratings: values } : { counts: { ...get().counts, [name]: values } }),
  };
}

export function stickersIn({ ratings, counts }: Pick<StickersSlice, 'ratings' | 'counts'>): Stickers {
  return { ...counts, rating: ratings };
}
