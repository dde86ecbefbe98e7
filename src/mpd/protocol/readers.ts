import { MpdProtocolError } from '../errors.ts';

/** Builds a result from the fields of one reply, as they arrive. */
export interface Reader<T> {
  field(key: string, value: string): void;
  binary?(data: Buffer): void;
  end(): T;
}

export type Pair = [key: string, value: string];
export type Fields = ReadonlyMap<string, string>;

const NOTHING: Reader<void> = { field(): void {}, end(): void {} };

export function nothing(): Reader<void> {
  return NOTHING;
}

/** Every field, in order. */
export function pairs<T>(decode: (pairs: Pair[]) => T): () => Reader<T> {
  return () => {
    const all: Pair[] = [];
    return { field: (key, value) => all.push([key, value]), end: () => decode(all) };
  };
}

/** A reply that is one record. */
export function record<T>(decode: (fields: Fields) => T): () => Reader<T> {
  return pairs((all) => decode(new Map(all)));
}

/** A list of records, each opened by one of the keys given. */
export function records<T>(
  openers: readonly string[],
  decode: (fields: Fields, pairs: Pair[]) => T,
): () => Reader<T[]> {
  return pairs((all) => {
    const groups: Pair[][] = [];
    for (const pair of all) {
      if (openers.includes(pair[0])) groups.push([]);
      groups.at(-1)?.push(pair);
    }
    return groups.map((group) => decode(new Map(group), group));
  });
}

/** The values of one key, or of every key. */
export function values<T extends string = string>(wanted?: string): () => Reader<T[]> {
  return () => {
    const all: T[] = [];
    return {
      field(key, value): void {
        if (wanted === undefined || key === wanted) all.push(value as T);
      },
      end: () => all,
    };
  };
}

/** One field that the reply must have. */
export function required<T>(wanted: string, decode: (value: string) => T): () => Reader<T> {
  return () => {
    let found: string | undefined;
    return {
      field(key, value): void {
        if (key === wanted) found = value;
      },
      end(): T {
        if (found === undefined) throw new MpdProtocolError(`MPD's reply has no "${wanted}"`);
        return decode(found);
      },
    };
  };
}

export function toNumber(text: string | undefined): number | undefined {
  const value = text ? Number(text) : Number.NaN;
  return Number.isFinite(value) ? value : undefined;
}

export function toDate(text: string | undefined): Date | undefined {
  const time = text ? Date.parse(text) : Number.NaN;
  return Number.isNaN(time) ? undefined : new Date(time);
}

/** Splits `name=value`, as in stickers and output attributes. */
export function toAssignment(text: string): Pair {
  const at = text.indexOf('=');
  return at < 0 ? [text, ''] : [text.slice(0, at), text.slice(at + 1)];
}

export function valuesOf(all: readonly Pair[], wanted: string): string[] {
  return all.filter(([key]) => key === wanted).map(([, value]) => value);
}

/** Leaves out what MPD did not send, so that results print and compare cleanly. */
export function withoutAbsent<T extends object>(result: T): T {
  return Object.fromEntries(Object.entries(result).filter(([, value]) => value !== undefined)) as T;
}
