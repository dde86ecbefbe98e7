import * as v from 'valibot';
import { encodingSetting } from '../formats/encodings/encodings.ts';
import { type Format, parseFormat } from '../text/format.ts';
import { didYouMean } from '../text/similar.ts';
import type { Style } from '../text/style.ts';
import { type ColumnSetting, NAMED_COLUMNS } from './columns.ts';
import type { KindTypes, Option } from './records.ts';
import { LONGEST_DELAY_SECONDS, parseSoundAddress, parseSoundFormat } from './sound.ts';

/** The names and checks that the rest of the program lends to the parser. A function throws on a bad value. */
export interface Vocabulary {
  readonly screens: readonly string[];
  readonly fields: readonly string[];
  readonly hierarchies: readonly string[];
  /** `sequence` and `commandLine` return the text in its standard spelling. */
  sequence(text: string): string;
  commandLine(text: string, ownScreens?: readonly string[]): string;
  clash(sequence: string, other: string): boolean;
  checkHierarchy(name: string, levels: readonly string[]): unknown;
  checkLayout(screen: string, line: string): unknown;
  checkSmartName(name: string): void;
  checkSmartQuery(query: string): void;
  checkColor(color: string): unknown;
  fullPath(text: string): string;
}

/** Turns a TOML value into a setting, or throws an Error that says what is expected. */
type Reader<T> = (value: unknown, vocabulary: Vocabulary) => T;

function checked<T>(schema: v.GenericSchema<unknown, T>, expected: string): (value: unknown) => T {
  return (value) => {
    const result = v.safeParse(schema, value);
    if (result.success) return result.output;
    const quoted = typeof value === 'string' && /^(true|false|[\d.]+)$/.test(value);
    throw new Error(`must be ${expected}${quoted ? ', without quotes' : ''}`);
  };
}

const text = checked(v.string(), 'text in quotes');
const flag = checked(v.boolean(), 'true or false');
export const words = checked(v.array(v.string()), 'a list of words, as in ["genre", "album"]');
const seconds = checked(
  v.pipe(v.number(), v.gtValue(0), v.maxValue(86_400)),
  'seconds, above 0 and up to 86400',
);

const delay = checked(
  v.pipe(v.number(), v.minValue(0), v.maxValue(LONGEST_DELAY_SECONDS)),
  `seconds from 0 to ${LONGEST_DELAY_SECONDS}, such as 0.25`,
);

/** Text that is kept as it was written, once `parse` has accepted it. */
function textFor(parse: (text: string) => unknown): (value: unknown) => string {
  return (value) => {
    parse(text(value));
    return text(value);
  };
}

function wholeNumber(most: number): (value: unknown) => number {
  return checked(
    v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(most)),
    `a whole number from 1 to ${most}`,
  );
}

export function isTable(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

/** `colors = 256` means the same as `colors = "256"`. */
export function choice<T extends string>(choices: readonly T[]): (value: unknown) => T {
  return (value) => {
    const word = typeof value === 'object' ? '' : String(value);
    for (const spelling of [word, word.toLowerCase()])
      if (v.is(v.picklist(choices), spelling)) return spelling;
    const near = word && didYouMean(word, choices);
    throw new Error(near ? `"${word}" is unknown${near}` : `must be one of ${choices.join(', ')}`);
  };
}

const folder: Reader<string> = (value, { fullPath }) => fullPath(text(value));

const format: Reader<Format> = (value, { fields }) => {
  const parsed = parseFormat(text(value));
  const unknown = parsed.fields.find((name) => !fields.includes(name));
  if (unknown !== undefined) throw new Error(`there is no field %${unknown}%${didYouMean(unknown, fields)}`);
  return parsed;
};

const ATTRIBUTES = ['bold', 'dim', 'italic', 'underline', 'inverse'];
const HUES = ['black', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white'];

function color(word: string, { checkColor }: Vocabulary): string {
  const name = word.replace(/^bright[-_]?(.)/, (_, first: string) => `bright${first.toUpperCase()}`);
  try {
    checkColor(name);
    return name;
  } catch (error) {
    const near = didYouMean(word, [...ATTRIBUTES, ...HUES, ...HUES.map((hue) => `bright-${hue}`)]);
    throw near ? new Error(`"${word}" is not a colour or attribute${near}`) : error;
  }
}

/** Reads a style from words such as `bold black on #88c0d0`. */
const style: Reader<Style> = (value, vocabulary) => {
  const parts: Record<string, string | true> = {};
  const source = typeof value === 'number' ? String(value) : text(value);
  for (const [, on, word = ''] of source.toLowerCase().matchAll(/(on\s+)?(\S+)/g)) {
    const part = on ? 'background' : ATTRIBUTES.includes(word) ? word : 'color';
    const setting = part === word && !on && word !== 'color' ? true : color(word, vocabulary);
    if (setting !== true && parts[part])
      throw new Error('has two colours; write a background as in "black on cyan"');
    parts[part] = setting;
  }
  return parts;
};

const COLUMN_KEYS = ['format', 'title', 'width', 'align'];

function column(value: unknown, vocabulary: Vocabulary): ColumnSetting {
  if (typeof value === 'string' && !value.includes('%')) {
    const name = choice([...new Set([...NAMED_COLUMNS, ...vocabulary.fields])])(value.toLowerCase());
    return NAMED_COLUMNS.find((builtIn) => builtIn === name) ?? column(`%${name}%`, vocabulary);
  }
  const table = typeof value === 'string' ? { format: value } : value;
  if (!isTable(table))
    throw new Error('a column is a name, a format, or a table such as { format = "%year%", width = 4 }');
  const unknown = Object.keys(table).find((key) => !COLUMN_KEYS.includes(key));
  if (unknown !== undefined)
    throw new Error(`a column has no "${unknown}"${didYouMean(unknown, COLUMN_KEYS)}`);
  const part = <T>(key: string, read: Reader<T>): T | undefined => {
    try {
      return table[key] === undefined ? undefined : read(table[key], vocabulary);
    } catch (error) {
      throw new Error(`a column's ${key}: ${(error as Error).message}`);
    }
  };
  const parsed = part('format', format);
  if (!parsed) throw new Error('a column needs a format');
  const [field = ''] = parsed.fields;
  const narrow =
    parsed.fields.length === 1 && table.format === `%${field}%` && /^(year|track|disc)$/.test(field);
  return {
    format: parsed,
    title: part('title', text) ?? field.charAt(0).toUpperCase() + field.slice(1),
    width: part('width', wholeNumber(200)) ?? (narrow ? field.length : undefined),
    align: part('align', choice(['left', 'right'])),
  };
}

const columns: Reader<ColumnSetting[]> = (value, vocabulary) => {
  if (!Array.isArray(value) || value.length === 0) throw new Error('must be a list of at least one column');
  return value.map((each) => column(each, vocabulary));
};

type Readers = {
  [Kind in keyof KindTypes]: (
    value: unknown,
    vocabulary: Vocabulary,
    option: Option & { kind: Kind },
  ) => KindTypes[Kind];
};

const READERS: Readers = {
  text,
  flag,
  seconds,
  wholeNumber: (value, _, { most }) => wholeNumber(most)(value),
  choice: (value, _, { choices }) => choice(choices)(value),
  hierarchy: (value, { hierarchies }) => choice(hierarchies)(value),
  encoding: (value) => encodingSetting(text(value)),
  folder,
  soundAddress: textFor(parseSoundAddress),
  soundFormat: textFor(parseSoundFormat),
  delay,
  format,
  style,
  columns,
};

/** Reads a value as the option's kind says, or throws an Error that says what is expected. */
export function readOption<Kind extends keyof KindTypes>(
  option: Option & { kind: Kind },
  value: unknown,
  vocabulary: Vocabulary,
): KindTypes[Kind] {
  return READERS[option.kind as Kind](value, vocabulary, option);
}
