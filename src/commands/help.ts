import { fixedSource, type LineItem, type Source } from '../store/items.ts';
import { type Command, type Topic, usageOf } from './command.ts';
import { splitFirstWord } from './command-line.ts';
import { type Keymap, sequenceLabel } from './keymap.ts';

export interface HelpRow {
  readonly keys: readonly string[];
  readonly line: string;
  readonly description: string;
}

/** Every key bound to the command on any screen, by the line that it runs. */
export function keysByLine({ name }: Command, keymap: Keymap): Map<string, string[]> {
  const found = new Map<string, string[]>();
  for (const [sequence, line] of [keymap.global, ...Object.values(keymap.screens)].flatMap((map) => [
    ...map,
  ])) {
    if (splitFirstWord(line)[0] !== name) continue;
    found.set(line, [...new Set([...(found.get(line) ?? []), sequenceLabel(sequence)])]);
  }
  return found;
}

export function helpByTopic(table: readonly Command[], keymap: Keymap): Map<Topic, HelpRow[]> {
  const topics = new Map<Topic, HelpRow[]>();
  for (const command of table) {
    const bound = keysByLine(command, keymap);
    const { name, description, topic } = command;
    const variants = [...bound].filter(([line]) => line !== name);
    // Keys that only pass one of the command's usual arguments share its row.
    const usual = variants.filter(([line]) =>
      Object.values(command.keys ?? {}).includes(splitFirstWord(line)[1]),
    );
    const rows = [
      {
        keys: [...(bound.get(name) ?? []), ...usual.flatMap(([, keys]) => keys)],
        line: usageOf(command),
        description,
      },
      ...variants
        .filter((variant) => !usual.includes(variant))
        .map(([line, keys]) => ({ keys, line, description })),
    ];
    topics.set(topic, [...(topics.get(topic) ?? []), ...rows]);
  }
  return topics;
}

export function helpSource(table: readonly Command[], keymap: Keymap): Source {
  const lines = [...helpByTopic(table, keymap)].flatMap(([topic, rows]): LineItem[] => [
    { kind: 'line', key: topic, label: topic, heading: true },
    ...rows.map(
      ({ keys, line, description }): LineItem => ({
        kind: 'line',
        key: line,
        label: keys.join(' '),
        detail: description,
        note: `:${line}`,
      }),
    ),
  ]);
  return fixedSource('help', 'Help', lines);
}
