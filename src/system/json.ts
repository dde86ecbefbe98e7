import { readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { type GenericSchema, safeParse } from 'valibot';

type Schema<T> = GenericSchema<unknown, T>;

/** Gives undefined if the text is not JSON, or if its value does not have the shape of `schema`. */
export function parseJson<T>(text: string, schema: Schema<T>): T | undefined {
  try {
    const result = safeParse(schema, JSON.parse(text));
    return result.success ? result.output : undefined;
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
