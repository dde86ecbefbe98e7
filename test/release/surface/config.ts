import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { isolatedEnv } from '../../support/pty.ts';
import { captures, read, tacet } from '../built.ts';
import { callsOf } from './usage.ts';

/** The user makes up the keys of these tables. */
const OPEN_TABLE = /^(keys|servers\.|library\.hierarchies)/;

/** What `config check` says of each of these lines, or an empty string. */
async function problemsIn(env: NodeJS.ProcessEnv, lines: string[]) {
  const file = join(String(env.HOME), 'probe.toml');
  writeFileSync(file, lines.join('\n'));
  const { stderr } = await tacet(env, 'config', 'check', file).catch((error) => error);
  const problems: string[] = stderr.split('\n');
  return lines.map((_, index) => problems.find((line) => line.startsWith(`${file}:${index + 1}:`)) ?? '');
}

/** Each key of the example gets a wrong value. The answer shows that the key is known, and lists its choices. */
export async function configNames() {
  const env = isolatedEnv();
  const example = await tacet(env, 'config', 'example');
  const tables: string[] = [];
  const keys: string[] = [];
  for (const [, table, key] of example.matchAll(/^(?:# )?(?:\[(.+)\]$|(\w+) = )/gm)) {
    if (table) tables.push(table);
    else if (!OPEN_TABLE.test(tables.at(-1) ?? '')) keys.push([...tables.slice(-1), key].join('.'));
  }
  keys.push(
    ...keys.filter((key) => key.startsWith('server.')).map((key) => key.replace('server', 'servers.NAME')),
  );
  const problems = await problemsIn(env, [...keys.map((key) => `${key} = []`), 'keys.0000000000 = {}']);
  const choices = (problem = '') => /must be one of (.*)/.exec(problem)?.[1].split(', ') ?? [];
  return [
    ...tables.map((table) => `config [${table.replace(/^servers\..*/, 'servers.NAME')}]`),
    ...choices(problems.at(-1)).map((screen) => `config [keys.${screen}]`),
    ...keys.flatMap((key, index) =>
      problems[index].includes(`${key}: must `)
        ? [`config ${key}`, ...choices(problems[index]).map((choice) => `config ${key} = ${choice}`)]
        : [],
    ),
  ];
}

/** The commands in the reference that the built program lets a key be bound to. */
export async function playerCommandNames() {
  const reference = read('docs/keys.md').split('## Presets')[0];
  const usages = captures(reference, /^\|.*? \| `(.+?)` \| /gm).map((usage) => usage.replaceAll('\\|', '|'));
  const names = [...usages.map((usage) => usage.split(' ')[0]), 'no-such-thing'];
  const bindings = names.map((name, index) => `keys."${String.fromCodePoint(0x4e00 + index)}" = "${name}"`);
  const isUnknown = (await problemsIn(isolatedEnv(), bindings)).map((problem) =>
    /unknown command/i.test(problem),
  );
  expect(isUnknown.at(-1), 'an unknown command is told from a missing argument').toBe(true);
  return usages.flatMap((usage, index) => (isUnknown[index] ? [] : callsOf(usage))).map((call) => `:${call}`);
}
