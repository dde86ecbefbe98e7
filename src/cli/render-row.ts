import { explain } from '../backend/errors.ts';
import type { Options, Row } from '../commands/command.ts';
import { UsageError } from '../system/usage-error.ts';
import { clean } from '../text/clean.ts';
import { type Format, parseFormat, renderFormat } from '../text/format.ts';
import { didYouMean } from '../text/similar.ts';

/** `JSON.stringify` escapes half a surrogate pair, but strict readers refuse that. */
function wellFormed(json: string): string {
  return json.replace(/\\(?:\\|u(d[89a-f]..))/g, (whole, code?: string) =>
    code ? clean(String.fromCharCode(Number.parseInt(code, 16))) : whole,
  );
}

/** What could steer a terminal is escaped, so the text is harmless and still reads back exactly. */
function toJson(value: unknown): string {
  return wellFormed(JSON.stringify(value)).replace(/[\x7f-\u206f\ufeff]/g, (character) =>
    clean(character) === character
      ? character
      : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function checkedFormat(text: string, fields: readonly string[]): Format {
  let format: Format;
  try {
    format = parseFormat(text);
  } catch (error) {
    throw new UsageError(explain(error));
  }
  const known = fields.map((name) => name.toLowerCase());
  const unknown = format.fields.find((name) => !known.includes(name));
  if (unknown === undefined) return format;
  throw new UsageError(`There is no field %${unknown}% here${didYouMean(unknown, known)}`);
}

function fieldOf({ field, json }: Row, name: string): string | undefined {
  if (field) return field(name);
  return Object.entries(json)
    .find(([key]) => key.toLowerCase() === name)?.[1]
    ?.toString();
}

/** Foreign text is always cleaned, except for names that go down a pipe to another command. */
export function rowRenderer(
  { json, format }: Options,
  fields: readonly string[],
  toTerminal: boolean,
): (row: Row) => string {
  if (json) return (row) => toJson(row.json);
  if (typeof format !== 'string')
    return ({ text, exact }) => {
      if (typeof text !== 'string') return text.map(clean).join('\n');
      return exact && !toTerminal ? text : clean(text);
    };
  const parsed = checkedFormat(format, fields);
  return (row) =>
    renderFormat(parsed, (name) => {
      const value = fieldOf(row, name);
      return value === undefined || (name === 'file' && !toTerminal) ? value : clean(value);
    });
}
