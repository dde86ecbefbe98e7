import { dirname, resolve } from 'node:path';
import { explain } from '../../backend/errors.ts';
import { checkValues, lineOf, parseLine } from '../../commands/command-line.ts';
import { parseSequence } from '../../commands/input/key-names.ts';
import type { Keymap } from '../../commands/input/keymap.ts';
import { clash, defaultKeymap } from '../../commands/input/keymap.ts';
import { displaced, PRESETS, rebind } from '../../commands/input/presets.ts';
import { COMMANDS } from '../../commands/table.ts';
import { oneOf } from '../../commands/values.ts';
import { parseConfig } from '../../config/parse.ts';
import type { Settings } from '../../config/settings.ts';
import { DEFAULT_SETTINGS } from '../../config/settings.ts';
import { THEME_NAMES } from '../../config/theme.ts';
import type { Vocabulary } from '../../config/values.ts';
import { WESTERN } from '../../formats/encodings/encodings.ts';
import { readTextFile } from '../../formats/encodings/read-text-file.ts';
import { HIERARCHIES, toHierarchy } from '../../model/hierarchy.ts';
import { planFor, SCREENS } from '../../model/layout/screens.ts';
import { checkSmartName, checkSmartQuery } from '../../model/query/named.ts';
import { parseListQuery } from '../../model/query.ts';
import { SONG_FIELD_NAMES } from '../../model/song-fields.ts';
import { expandHome } from '../../system/paths.ts';
import { paint } from '../../terminal/style.ts';

const MOST_BYTES = 2 ** 20;

function checkLine(line: string, ownScreens: readonly string[] = []): string {
  const invocation = parseLine(COMMANDS, line);
  const { command, args } = invocation;
  if (command.name !== 'screen' || !ownScreens.includes(args.join())) checkValues(command, args);
  if (command.name === 'theme' && args[0] !== undefined) oneOf(args[0], THEME_NAMES);
  if (invocation.address?.query) parseListQuery(invocation.address.query.text);
  return lineOf(invocation);
}

/** The user's own screens take the digits that are left, unless digits are counts. */
function withScreenKeys(keymap: Keymap, screens: readonly string[]): Keymap {
  const free = keymap.vim ? [] : [...'890'].filter((digit) => !keymap.global.has(digit));
  const own = screens.filter((name) => !SCREENS.some((builtIn) => builtIn === name));
  const added = free.flatMap((digit, index) =>
    own[index] ? [[digit, `screen ${own[index]}`] as const] : [],
  );
  return { ...keymap, global: new Map([...keymap.global, ...added]) };
}

function vocabularyFor(path: string, env: NodeJS.ProcessEnv): Vocabulary {
  return {
    screens: SCREENS,
    fields: SONG_FIELD_NAMES,
    hierarchies: HIERARCHIES.map(({ name }) => name),
    sequence: parseSequence,
    clash,
    commandLine: checkLine,
    checkHierarchy: toHierarchy,
    checkLayout: planFor,
    checkSmartName,
    checkSmartQuery,
    checkColor: (color) => paint({ color }, ' '),
    fullPath: (text) => resolve(dirname(path), expandHome(text, env)),
  };
}

export async function readConfig(path: string, env: NodeJS.ProcessEnv): Promise<LoadedConfig> {
  let text: string;
  try {
    ({ text } = await readTextFile(path, MOST_BYTES, WESTERN));
  } catch (error) {
    return { settings: DEFAULT_SETTINGS, problems: [explain(error)], serverInDoubt: true };
  }
  const { settings, preset, keys, problems, serverInDoubt } = parseConfig(text, vocabularyFor(path, env));
  if (problems.length > 0) {
    const { server, servers } = serverInDoubt ? DEFAULT_SETTINGS : settings;
    return {
      text,
      settings: { ...DEFAULT_SETTINGS, server, servers },
      problems: problems.map(({ line, key, message }) => `${path}:${line}: ${key && `${key}: `}${message}`),
      serverInDoubt,
    };
  }
  const base = withScreenKeys(
    rebind(defaultKeymap(COMMANDS), PRESETS[preset]),
    Object.keys(settings.layouts),
  );
  return {
    text,
    settings,
    keymap: rebind(base, keys),
    notes: displaced(base, keys),
    problems: [],
    serverInDoubt,
  };
}

export interface LoadedConfig {
  /** Of a file with problems, only the servers are kept, and only if the problems lie elsewhere. */
  readonly settings: Settings;
  /** Undefined for the default keys. */
  readonly keymap?: Keymap;
  /** Each starts with the file's path. */
  readonly problems: readonly string[];
  /** A problem may be hiding which server the user means. */
  readonly serverInDoubt: boolean;
  /** Keys that lost their use to one of the user's. */
  readonly notes?: readonly string[];
  /** Undefined if no file was read. */
  readonly text?: string;
}
