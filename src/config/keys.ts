import type { Checker } from './checker.ts';
import type { Path } from './locate.ts';
import { choice, isTable } from './values.ts';

/** From key sequences to command lines. An empty line unbinds. */
export interface KeyChanges {
  readonly global: ReadonlyMap<string, string>;
  readonly screens: Readonly<Record<string, ReadonlyMap<string, string>>>;
}

function readBindings(checker: Checker, path: Path, entries: [string, unknown][]): Map<string, string> {
  const { sequence: spell, commandLine, clash } = checker.vocabulary;
  const bindings = new Map<string, string>();
  for (const [key, value] of entries) {
    checker.attempt([...path, key], () => {
      const sequence = spell(key);
      if (value !== false && typeof value !== 'string')
        throw new Error('must be a command line in quotes, or false to unbind');
      if (bindings.has(sequence)) throw new Error(`"${sequence}" is bound twice`);
      const line = value ? commandLine(value) : '';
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
