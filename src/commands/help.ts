import { fixedSource, type LineItem, type Source } from '../model/items.ts';
import { appendTo } from '../system/collections.ts';
import { splitAddress } from './address.ts';
import { type Command, type Topic, usageOf } from './command.ts';
import { LINE_BREAK, lineLabel, splitFirstWord } from './command-line.ts';
import { bindingsOn, type Keymap, sequenceLabel } from './input/keymap.ts';

export interface HelpRow {
  readonly keys: readonly string[];
  readonly line: string;
  readonly description: string;
}

/** A key that starts typing a command is listed with that command, and a list of lines with its first. */
function listedUnder(table: readonly Command[], line: string): string {
  const [word, args] = splitFirstWord(splitAddress(line)[1]);
  const [typed] = splitFirstWord(args);
  return word === 'command-line' && table.some(({ name }) => name === typed) ? typed : word;
}

function isPlain(line: string): boolean {
  return !line.includes(LINE_BREAK) && !splitAddress(line)[0];
}

function describeLine({ description }: Command, line: string): string {
  if (!isPlain(line)) return `Run ${lineLabel(line)}`;
  const [name, args] = splitFirstWord(line);
  if (args === '') return description;
  return name === 'command-line' ? `Start typing :${args}` : `${description.replace(/[;,:].*/, '')}: ${args}`;
}

/** A row for the command as it comes, and one for each other line or screen that keys bind it with. */
function helpRows(table: readonly Command[], command: Command, keymap: Keymap): HelpRow[] {
  const { name, description, keys: defaults = {}, keysOn } = command;
  const usual = { keys: [] as string[], line: usageOf(command), description };
  const home = bindingsOn(keymap, keysOn);
  // Keys such as 1 to 7 share a row only while their order tells which is which.
  const asShipped = Object.entries(defaults).every(
    ([keys, args]) => home.get(keys) === `${name} ${args}`.trim(),
  );
  const others = new Map<string, { keys: string[]; line: string; screens: string[] }>();
  for (const [screen, bindings] of [[undefined, keymap.global] as const, ...Object.entries(keymap.screens)]) {
    for (const [sequence, line] of bindings) {
      if (listedUnder(table, line) !== name) continue;
      const [, args] = splitFirstWord(line);
      const key = sequenceLabel(sequence);
      if (
        isPlain(line) &&
        (screen === undefined || screen === keysOn) &&
        (args === '' || (asShipped && defaults[sequence] === args))
      ) {
        usual.keys.push(key);
        continue;
      }
      const id = screen && screen !== keysOn ? `${line}\n${key}` : line;
      const { keys = [], screens = [] } = others.get(id) ?? {};
      others.set(id, {
        line,
        keys: [...new Set([...keys, key])],
        screens: screen ? [...new Set([...screens, screen])] : [],
      });
    }
  }
  const rows = [...others.values()].map(({ keys, line, screens }) => ({
    keys,
    line: lineLabel(line),
    description: `${describeLine(command, line)}${screens.length > 0 ? ` (on ${screens.join(', ')})` : ''}`,
  }));
  return [usual, ...rows];
}

export function helpByTopic(table: readonly Command[], keymap: Keymap): Map<Topic, HelpRow[]> {
  const topics = new Map<Topic, HelpRow[]>();
  for (const command of table)
    for (const row of helpRows(table, command, keymap)) appendTo(topics, command.topic, row);
  // Whoever opens the help is looking for a key, so commands without one come last in their topic.
  for (const rows of topics.values()) rows.sort((a, b) => Number(!a.keys.length) - Number(!b.keys.length));
  return topics;
}

export function helpSource(table: readonly Command[], keymap: Keymap): Source {
  const lines = [...helpByTopic(table, keymap)].flatMap(([topic, rows]): LineItem[] => [
    { kind: 'line', key: topic, label: topic, heading: true },
    ...rows.map(
      ({ keys, line, description }): LineItem => ({
        kind: 'line',
        key: `${line} ${keys.join(' ')}`,
        label: keys.join(' '),
        detail: description,
        note: `:${line}`,
      }),
    ),
  ]);
  return fixedSource('help', 'Help', lines);
}
