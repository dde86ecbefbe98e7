import type { Checker } from './checker.ts';
import type { Path } from './locate.ts';
import { choice, isTable } from './values.ts';

/** From key sequences to command lines. An empty line unbinds. */
export interface KeyChanges {
  readonly global: ReadonlyMap<string, string>;
  readonly screens: Readonly<Record<string, ReadonlyMap<string, string>>>;
}

/** A list of lines is joined by line breaks. */
function readLines({ vocabulary }: Checker, value: unknown): string {
  if (value === false || value === '') return '';
  if (typeof value === 'string') return vocabulary.commandLine(value);
  if (!Array.isArray(value) || value.length === 0 || !value.every((line) => typeof line === 'string'))
    throw new Error('must be a command line in quotes, a list of them, or false to unbind');
  const lines = value.map((line, index) => {
    try {
      return vocabulary.commandLine(line);
    } catch (error) {
      throw new Error(`item ${index + 1} of the list: ${(error as Error).message}`);
    }
  });
  return lines.join('\n');
}

function readBindings(checker: Checker, path: Path, entries: [string, unknown][]): Map<string, string> {
  const { sequence: spell, clash } = checker.vocabulary;
  const bindings = new Map<string, string>();
  for (const [key, value] of entries) {
    checker.attempt([...path, key], () => {
      const sequence = spell(key);
      if (bindings.has(sequence)) throw new Error(`"${sequence}" is bound twice`);
      const line = readLines(checker, value);
      const rival = line && [...bindings].find(([other, bound]) => bound && clash(other, sequence));
      if (rival)
        throw new Error(`clashes with "${rival[0]}": a key cannot both run a command and begin a sequence`);
      bindings.set(sequence, line);
    });
  }
  return bindings;
}

export function readKeys(checker: Checker, table: unknown): KeyChanges {
  const entries = checker.entries(['keys'], table);
  const screens = entries.flatMap(([name, value]) => {
    const path = ['keys', name];
    if (!isTable(value) || !checker.attempt(path, () => choice(checker.vocabulary.screens)(name))) return [];
    return [[name, readBindings(checker, path, Object.entries(value))]];
  });
  const global = entries.filter(([, value]) => !isTable(value));
  return { global: readBindings(checker, ['keys'], global), screens: Object.fromEntries(screens) };
}
