// The shapes of the records in options.ts. They are plain data, so that the defaults load without the parser.
import type { Format } from '../text/format.ts';
import type { Style } from '../text/style.ts';
import type { BuiltInColumn, ColumnSetting } from './columns.ts';

/** What each kind of value is read as. values.ts has the reader of each. */
export interface KindTypes {
  text: string;
  flag: boolean;
  seconds: number;
  wholeNumber: number;
  choice: string;
  hierarchy: string;
  encoding: string;
  folder: string;
  soundAddress: string;
  soundFormat: string;
  delay: number;
  format: Format;
  style: Style;
  columns: readonly ColumnSetting[];
}

/** `usual` is the default. An option that has none gives a `sample` for the example and the reference. */
type UsualOrSample<T> =
  { readonly usual: T; readonly sample?: undefined } | { readonly usual?: undefined; readonly sample: T };

/** One key of the config file. A default never passes through a reader, so kinds that need one have none. */
export type Option = { readonly about: string } & (
  | ({
      readonly kind: 'text' | 'hierarchy' | 'encoding' | 'soundAddress' | 'soundFormat';
    } & UsualOrSample<string>)
  | ({ readonly kind: 'flag' } & UsualOrSample<boolean>)
  | ({ readonly kind: 'seconds' | 'delay' } & UsualOrSample<number>)
  | ({ readonly kind: 'wholeNumber'; readonly most: number } & UsualOrSample<number>)
  | ({ readonly kind: 'choice'; readonly choices: readonly string[] } & UsualOrSample<string>)
  | ({ readonly kind: 'columns' } & UsualOrSample<readonly BuiltInColumn[]>)
  | { readonly kind: 'folder' | 'format' | 'style'; readonly usual?: undefined; readonly sample: string }
);

export type Options = Readonly<Record<string, Option>>;

interface SectionBase {
  /** Empty for the top of the file. */
  readonly name: string;
  readonly about: string;
  /** For a table whose keys the user makes up. */
  readonly samples?: Readonly<Record<string, unknown>>;
}

/** Each option names its own field of `Settings`. */
interface FlatSection extends SectionBase {
  readonly field?: undefined;
  readonly options?: Readonly<Record<string, Option & { readonly field: string }>>;
}

/** The whole table is one field of `Settings`: an object with the keys of its options. */
interface GroupedSection extends SectionBase {
  readonly field: string;
  readonly options?: Options;
  /** For a field of another shape: its default and its type. tables.ts must then have a reader for it. */
  readonly usual?: unknown;
}

/** One table of the config file. */
export type Section = FlatSection | GroupedSection;

export type ValueOf<O> = O extends { readonly choices: readonly (infer Choice)[] }
  ? Choice
  : O extends { readonly kind: infer Kind extends keyof KindTypes }
    ? KindTypes[Kind]
    : never;

type HasDefault = { readonly usual: NonNullable<unknown> };

/** The value of a grouped section. */
export type GroupOf<T> = { readonly [Key in keyof T]?: ValueOf<T[Key]> } & {
  readonly [Key in keyof T as T[Key] extends HasDefault ? Key : never]: ValueOf<T[Key]>;
};

type OptionField<O> = O extends { readonly field: infer Name }
  ? { name: Name; type: O extends HasDefault ? ValueOf<O> : ValueOf<O> | undefined }
  : never;

type SectionFields<S> = S extends { readonly field: infer Name; readonly usual: infer Usual }
  ? { name: Name; type: Usual }
  : S extends { readonly field: infer Name; readonly options: infer T }
    ? { name: Name; type: GroupOf<T> }
    : S extends { readonly options: infer T }
      ? OptionField<T[keyof T]>
      : never;

/** An object with every `field` that these sections and their options name. */
export type FieldsOf<S> = { readonly [Field in SectionFields<S> as Field['name'] & string]: Field['type'] };
