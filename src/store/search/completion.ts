import { unlessRefused } from '../../backend/errors.ts';
import { DIRECTIVES, FIELD_NAMES, FIELDS, SORT_FIELDS } from '../../model/query/fields.ts';
import { withFallbacks } from '../../model/track.ts';
import type { TagName } from '../../mpd/index.ts';
import { eachStep, type Steps, withBreaks } from '../../system/stepwise.ts';
import { fold } from '../../text/fold.ts';
import { sortedNaturally } from '../../text/natural.ts';
import type { EngineOptions } from './engine.ts';

export interface Completion {
  /** The whole query that it gives. */
  readonly line: string;
  readonly label: string;
  readonly detail?: string;
}

type Library = Pick<EngineOptions, 'backend' | 'catalogue'>;

/** The values of a tag, one or several lines each. */
interface Values {
  readonly length: number;
  get(index: number): string;
}

const MOST_COMPLETIONS = 200;
const LIMITS = ['10', '25', '100'];
const PIECES = /(?<=^|\s)-|(?:([a-z_]+):)?("(?:\\.?|[^"\\])*"?|[^\s|]+)|\s/gi;

/** The last alternative of the last word. `field` may be that of an earlier alternative. */
function lastPiece(line: string): { field: string | undefined; typed: string } {
  let [field, typed]: [string | undefined, string] = [undefined, ''];
  for (const [all, name, value = ''] of line.matchAll(PIECES)) {
    const bare = name === undefined ? /^([a-z_]+):$/i.exec(all)?.[1] : undefined;
    field = /^\s$/.test(all) ? undefined : ((name ?? bare)?.toLowerCase() ?? field);
    typed = bare ? '' : value;
  }
  return { field, typed: line.endsWith(typed) ? typed : '' };
}

async function valuesOf({ backend, catalogue }: Library, tag: TagName): Promise<Values[]> {
  const table = (await catalogue.atHand())?.table;
  const tags: TagName[] = tag === 'Artist' ? [tag, 'AlbumArtist'] : withFallbacks(tag);
  if (table)
    return tags.flatMap((name) => (name === 'Title' ? table.titles : (table.tags.get(name)?.texts ?? [])));
  // Every title or id of a large library would not fit into one reply.
  if (/^(Title|Comment|MUSICBRAINZ)/.test(tag)) return [];
  const listed = (await unlessRefused(backend.mpd.with({ background: true }).list(tag))) ?? [];
  return [{ length: listed.length, get: (index) => listed[index] as string }];
}

/** Those that start with the text, then those that hold it. */
function* valuesLike(sources: readonly Values[], text: string): Steps<string[]> {
  const [starting, holding] = [new Set<string>(), new Set<string>()];
  for (const values of sources)
    yield* eachStep(values.length, (index) => {
      for (const value of values.get(index).split('\n')) {
        const at = value.trim() ? fold(value).indexOf(text) : -1;
        const found = at === 0 ? starting : holding;
        if (at >= 0 && found.size < MOST_COMPLETIONS) found.add(value);
      }
    });
  return [starting, holding]
    .flatMap((found) => sortedNaturally([...found], String))
    .slice(0, MOST_COMPLETIONS);
}

function asWord(value: string): string {
  return /[\s"|\\:]/.test(value) ? `"${value.replace(/["\\]/g, '\\$&')}"` : value;
}

function aboutField(name: string): string {
  const field = FIELDS.get(name);
  return DIRECTIVES.get(name) ?? (typeof field === 'object' ? field.about : '');
}

/** The ways to finish the last word of a query. Values come from the catalogue if it is at hand, else the server. */
export async function completeQuery(library: Library, line: string): Promise<Completion[]> {
  const { field: name, typed } = lastPiece(line);
  const replacing = (end: string, text: string): string => line.slice(0, line.length - end.length) + text;
  const among = (words: readonly string[], end: string): Completion[] =>
    words
      .filter((word) => word.startsWith(end.toLowerCase()))
      .map((label) => ({ label, line: replacing(end, label) }));
  if (name === undefined) {
    const names = typed ? FIELD_NAMES.map((field) => `${field}:`) : [];
    return among(names, typed).map((found) => ({ ...found, detail: aboutField(found.label.slice(0, -1)) }));
  }
  if (name === 'sort') return among([...SORT_FIELDS.keys()], typed.replace(/^(.*,)?-?/, ''));
  if (name === 'limit') return among(LIMITS, typed);
  const field = FIELDS.get(name);
  if (typeof field === 'object') return among(field.examples, typed);
  if (field === undefined || field === 'file') return [];
  const text = fold(typed.replace(/^"|(?<!\\)"$/g, '').replace(/\\(["\\])/g, '$1'));
  const values = await withBreaks(valuesLike(await valuesOf(library, field), text));
  return values.map((label) => ({ label, line: replacing(typed, asWord(label)) }));
}
