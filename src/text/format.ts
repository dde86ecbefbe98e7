type Part =
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'field'; readonly name: string }
  | { readonly kind: 'group'; readonly sections: readonly Section[] };

/** The part of a format between two of the operators `|` and `&`. */
interface Section {
  readonly after?: '|' | '&';
  readonly parts: Part[];
}

/** A format in mpc's syntax, such as `[[%artist% - ]%title%]|%file%`. */
export interface Format {
  /** The names between percent signs, in lower case, each once. */
  readonly fields: readonly string[];
  readonly sections: readonly Section[];
}

type Lookup = (name: string) => string | undefined;

const DEEPEST_NESTING = 100;
const ESCAPES: Readonly<Record<string, string>> = {
  a: '\x07',
  b: '\b',
  e: '\x1b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
  '[': '[',
  ']': ']',
};
const TOKEN = /%(?<name>\w+)(?<end>%?)|#(?<quoted>.)|\\(?<escaped>[abefnrtv[\]])|%%|[^%#\\[\]|&]+|./gsu;

/** Throws an Error that names the place, if a bracket or a field is left open or a bracket closes nothing. */
export function parseFormat(text: string): Format {
  const malformed = (index: number, token: string, problem: string): Error =>
    new Error(
      `"${token}" at character ${[...text.slice(0, index)].length + 1} of the format ${problem}` +
        ` (write #${token[0]} for the sign itself)`,
    );
  const fields = new Set<string>();
  const outer: { index: number; sections: Section[] }[] = [];
  let sections: Section[] = [{ parts: [] }];
  const add = (part: Part): void => void sections.at(-1)?.parts.push(part);

  for (const { 0: token, index, groups: { name, end, quoted, escaped } = {} } of text.matchAll(TOKEN)) {
    if (name) {
      if (!end) throw malformed(index, token, 'has no closing %');
      fields.add(name.toLowerCase());
      add({ kind: 'field', name: name.toLowerCase() });
    } else if (token === '|' || token === '&') {
      sections.push({ after: token, parts: [] });
    } else if (token === '[') {
      if (outer.length === DEEPEST_NESTING)
        throw malformed(index, token, `is nested more than ${DEEPEST_NESTING} deep`);
      const inner: Section[] = [{ parts: [] }];
      add({ kind: 'group', sections: inner });
      outer.push({ index, sections });
      sections = inner;
    } else if (token === ']') {
      const around = outer.pop();
      if (!around) throw malformed(index, token, 'closes nothing');
      sections = around.sections;
    } else {
      add({ kind: 'text', text: quoted ?? (escaped && ESCAPES[escaped]) ?? token });
    }
  }
  const open = outer.pop();
  if (open) throw malformed(open.index, '[', 'is never closed');
  return { fields: [...fields], sections };
}

function render(sections: readonly Section[], lookup: Lookup): { text: string; found: boolean } {
  let text = '';
  let found = false;
  for (const { after, parts } of sections) {
    if (after === (found ? '|' : '&')) continue;
    if (after === '|') text = '';
    found = false;
    for (const part of parts) {
      const value = part.kind === 'text' ? part.text : filledIn(part, lookup);
      if (value && part.kind !== 'text') found = true;
      text += value;
    }
  }
  return { text, found };
}

function filledIn(part: Exclude<Part, { kind: 'text' }>, lookup: Lookup): string {
  if (part.kind === 'field') return lookup(part.name) ?? '';
  const { text, found } = render(part.sections, lookup);
  return found ? text : '';
}

/** A field that is undefined or empty counts as absent. Values go in as they are: `lookup` cleans them. */
export function renderFormat(format: Format, lookup: Lookup): string {
  return render(format.sections, lookup).text;
}
