import { helpByTopic } from '../../src/commands/help.ts';
import { type Bindings, defaultKeymap, type Keymap, sequenceLabel } from '../../src/commands/input/keymap.ts';
import { PRESETS } from '../../src/commands/input/presets.ts';
import { COMMANDS } from '../../src/commands/table.ts';
import { code, GENERATED, table } from './markdown.ts';

function defaultKeys(): string[] {
  return [...helpByTopic(COMMANDS, defaultKeymap(COMMANDS))].flatMap(([topic, rows]) => [
    `### ${topic}`,
    table(
      ['Keys', 'Command', 'What it does'],
      rows.map(({ keys, line, description }) => {
        const screen = COMMANDS.find(({ name }) => name === line.split(' ')[0])?.keysOn;
        return [keys.map(code).join(' ') + (screen ? ` on ${screen}` : ''), code(line), description];
      }),
    ),
  ]);
}

function changeRows(bindings: Bindings, where: string): string[][] {
  return [...new Set(bindings.values())].map((line) => [
    [...bindings].flatMap(([keys, bound]) => (bound === line ? code(sequenceLabel(keys)) : [])).join(' ') +
      where,
    line ? code(line) : 'Unbound',
  ]);
}

function presetTable({ global, screens }: Keymap): string {
  const own = Object.entries(screens).flatMap(([screen, bindings]) => changeRows(bindings, ` on ${screen}`));
  return table(['Keys', 'Command'], [...changeRows(global, ''), ...own]);
}

export function keysPage(): string {
  const countable = COMMANDS.flatMap(({ name, countable }) => (countable ? code(name) : []));
  return `# Keys

${GENERATED}

In the player, \`?\` or F1 lists the keys in force and \`/\` searches that list. Every command can be typed after \`:\`,
or bound in the [config file](config.md#keys). After the first key of a sequence, the footer shows what can follow.

Outside prompts, keys work by position on Russian, Ukrainian, Belarusian and Greek layouts. After a Cyrillic letter
\`.\` and \`,\` count as \`/\` and \`?\`, and after a Greek one \`;\` counts as \`q\`, until a Latin letter is typed.

## Default keys

${defaultKeys().join('\n\n')}

## Presets

\`preset = "vim"\` in the config file chooses one. Each changes the default keys as listed and keeps the rest.

### vim

Digits are counts, as in \`5j\`, \`3dd\` and \`12G\`, so \`2gt\` goes to the second screen. In a range, one \`d\` or \`y\` will do.
\`/\` and \`?\` find, \`&\` filters, and \`n\` always goes down the list.
These commands take a count: ${countable.join(', ')}.

${presetTable(PRESETS.vim)}

### ncmpcpp

The defaults of ncmpcpp 0.9.2, where tacet has the command. \`c\` and \`C\` do not ask
first; \`tu\` undoes them. tacet's own commands are under \`t\`.

${presetTable(PRESETS.ncmpcpp)}

### rmpc

The defaults of rmpc's example config, where tacet has the command. tacet's own
commands are under \`t\`.

${presetTable(PRESETS.rmpc)}
`;
}
