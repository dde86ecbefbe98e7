import { readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import type { GenericSchema } from 'valibot';

/** A function stands in for a schema in code that every start loads, where valibot would cost time. */
type Schema<T> = GenericSchema<unknown, T> | ((value: unknown) => T | undefined);

/** Gives undefined if the text is not JSON, or if its value does not have the shape of `schema`. */
export function parseJson<T>(text: string, schema: Schema<T>): T | undefined {
  try {
    const value: unknown = JSON.parse(text);
    if (typeof schema === 'function') return schema(value);
    const result = schema['~standard'].validate(value);
    return result instanceof Promise || result.issues ? undefined : result.value;
  } catch {
    return undefined;
  }
}

/** For files that tacet can do without: one that is missing, unreadable or damaged gives undefined. */
export function readJson<T>(path: string, schema: Schema<T>): Promise<T | undefined> {
  return readFile(path, 'utf8').then(
    (text) => parseJson(text, schema),
    () => undefined,
  );
}

export function readJsonSync<T>(path: string, schema: Schema<T>): T | undefined {
  try {
    return parseJson(readFileSync(path, 'utf8'), schema);
  } catch {
    return undefined;
  }
}

const ITEMS_PER_CHUNK = 2000;

/** `JSON.stringify` in pieces, so that a caller can take breaks. It is for plain data whose bulk is in long arrays. */
export function* jsonChunks(value: unknown): Generator<string> {
  if (typeof value !== 'object' || value === null) {
    yield JSON.stringify(value) ?? 'null';
  } else if (!Array.isArray(value)) {
    const members = Object.entries(value).filter(([, member]) => member !== undefined);
    yield '{';
    for (const [at, [name, member]] of members.entries()) {
      yield `${at > 0 ? ',' : ''}${JSON.stringify(name)}:`;
      yield* jsonChunks(member);
    }
    yield '}';
  } else {
    // Only a short array, such as that of a step's parts, is looked into for longer ones.
    const size = value.length > 10 ? ITEMS_PER_CHUNK : 1;
    yield '[';
    for (let start = 0; start < value.length; start += size) {
      if (start > 0) yield ',';
      yield* size > 1
        ? [JSON.stringify(value.slice(start, start + size)).slice(1, -1)]
        : jsonChunks(value[start]);
    }
    yield ']';
  }
}
