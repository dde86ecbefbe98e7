import type { Suggestion } from '../store/ui/prompt.ts';
import { fold } from '../text/fold.ts';
import { splitAddress } from './address.ts';
import { type Command, type Context, takesAddress, usageOf } from './command.ts';
import { findCommand, LINE_BREAK, splitFirstWord } from './command-line.ts';
import { type Keymap, sequenceLabel } from './input/keymap.ts';

const MOST_SUGGESTIONS = 200;
const LONGEST_FUZZY_WORD = 24;

/** Indexes of the texts that match: those that start with `typed`, then those that hold its letters in order. */
async function fuzzyOrder(texts: readonly string[], typed: string): Promise<number[]> {
  const folded = texts.map(fold);
  const needle = fold(typed);
  const starting = [...folded.keys()].filter((index) => folded[index]?.startsWith(needle));
  const holding = [...folded.keys()].filter((index) => folded[index]?.includes(needle));
  if (!/^[a-z0-9-]+$/.test(needle) || needle.length > LONGEST_FUZZY_WORD)
    return [...new Set([...starting, ...holding])];
  const { default: UFuzzy } = await import('@leeoniya/ufuzzy');
  const scattered = new UFuzzy({ intraIns: 6, intraChars: '[a-z\\d -]' }).filter(folded, needle) ?? [];
  return [...new Set([...starting, ...holding, ...scattered])];
}

/** Every key that is bound on any screen, by the name of the command that it runs. */
function keysByCommand(keymap: Keymap): Map<string, Set<string>> {
  const found = new Map<string, Set<string>>();
  for (const bindings of [keymap.global, ...Object.values(keymap.screens)]) {
    for (const [sequence, line] of bindings) {
      if (line.includes(LINE_BREAK)) continue;
      const [name] = splitFirstWord(line);
      found.set(name, (found.get(name) ?? new Set<string>()).add(sequenceLabel(sequence)));
    }
  }
  return found;
}

function someKeys(keys: readonly string[]): string {
  return keys.slice(0, 2).join(' ') + (keys.length > 2 ? ' …' : '');
}

async function suggestCommands({ table, keymap }: Context, typed: string): Promise<Suggestion[]> {
  const byName = (
    await fuzzyOrder(
      table.map(({ name }) => name),
      typed,
    )
  ).map((index) => table[index] as Command);
  const described =
    typed.length > 2 ? table.filter(({ description }) => fold(description).includes(fold(typed))) : [];
  const keys = keysByCommand(keymap);
  const exact = table.filter((command) => command === findCommand(table, typed));
  return [...new Set([...exact, ...byName, ...described])].map((command) => ({
    line: command.args ? `${command.name} ` : command.name,
    label: usageOf(command),
    detail: command.description,
    note: someKeys([...(keys.get(command.name) ?? [])]),
  }));
}

/** Commands while the first word is typed, then the argument at the end. */
async function suggestInvocation(context: Context, text: string): Promise<Suggestion[]> {
  const [name, rest] = splitFirstWord(text);
  if (!/\S\s/.test(text)) return suggestCommands(context, name);
  const command = findCommand(context.table, name);
  if (!command) return [];
  const args = command.args ?? [];
  const words = rest.split(/\s+/);
  const open = args.findIndex((arg) => arg.takes);
  const position = open >= 0 ? Math.min(open, words.length - 1) : words.length - 1;
  const argument = args[position];
  const typed =
    argument?.takes === 'rest'
      ? rest.replace(new RegExp(`^(\\S+\\s+){${position}}`), '')
      : (words.at(-1) ?? '');
  const choices = (await argument?.complete?.(context, typed)) ?? [];
  const start = text.slice(0, text.length - typed.length);
  const order = argument?.narrowsItself ? [...choices.keys()] : await fuzzyOrder(choices, typed);
  const matches = order.slice(0, MOST_SUGGESTIONS).map((index) => choices[index] as string);
  if (matches.length === 0) return [{ line: text, label: usageOf(command), detail: command.description }];
  return matches.map((choice) => ({ line: start + choice, label: choice }));
}

/** Completions for the `:` line. After an address, only the commands that take one are offered. */
export async function suggestLine(context: Context, text: string): Promise<Suggestion[]> {
  const [address, rest] = splitAddress(text, true);
  if (!address) return suggestInvocation(context, text);
  if (address.query?.isOpen) {
    const start = text.slice(0, text.indexOf('/') + 1);
    const completions = await context.search.complete(address.query.text);
    return completions.map((found) => ({ ...found, line: start + found.line.replaceAll('/', '\\/') }));
  }
  // The list stays in full view while the address is typed.
  if (rest === '') return [];
  const typed = rest.trimStart();
  const start = text.slice(0, text.length - typed.length);
  const suggestions = await suggestInvocation(
    { ...context, table: context.table.filter(takesAddress) },
    typed,
  );
  return suggestions.map((suggestion) => ({ ...suggestion, line: start + suggestion.line }));
}
