import { parse, TomlError } from 'smol-toml';
import { Checker } from './checker.ts';
import { type KeyChanges, readKeys } from './keys.ts';
import { keyText, lineFinder, type Path } from './locate.ts';
import { SECTIONS, SERVER } from './options.ts';
import type { PresetName, Settings } from './settings.ts';
import { readFields, tablesIn } from './tables.ts';
import { isTable, type Vocabulary } from './values.ts';

export interface Problem {
  readonly line: number;
  /** Empty if the file is not TOML. */
  readonly key: string;
  readonly message: string;
}

export interface ParsedConfig {
  readonly settings: Settings;
  readonly preset: PresetName;
  readonly keys: KeyChanges;
  readonly problems: readonly Problem[];
  /** True if a problem may affect which server is used. */
  readonly serverInDoubt: boolean;
}

/** The keys and tables at the top of the file that have no say in which server is used. */
const PLAYER_KEYS = [
  ...Object.keys(SECTIONS.find(({ name }) => name === '')?.options ?? {}),
  ...tablesIn([]).filter((name) => name !== 'server' && name !== 'servers'),
];

function mayChooseServer(path: Path): boolean {
  const [first = ''] = path;
  return !PLAYER_KEYS.includes(first) || path.some((key) => key === 'server' || Object.hasOwn(SERVER, key));
}

function readTables(
  checker: Checker,
  file: Record<string, unknown>,
): Omit<ParsedConfig, 'problems' | 'serverInDoubt'> {
  const { preset, ...settings } = readFields(checker, file);
  return { settings, preset, keys: readKeys(checker, file.keys) };
}

function syntaxProblem({ line, message }: TomlError, text: string): Problem {
  const source = text.split('\n')[line - 1] ?? '';
  const [, key = '', value = ''] = /^\s*([\w.-]+|"[^"]*")\s*=\s*(.*)/.exec(source) ?? [];
  const reason = message.replace(/^Invalid TOML document: |\n.*/gs, '');
  if (/^[“”‘’„]/.test(value || source.trim()))
    return { line, key, message: 'has curly quotes; write " in their place' };
  if (/[\u00a0\u3000]/.test(source))
    return { line, key, message: 'has a no-break or wide space; write a plain one' };
  const unquoted = /^(?!(true|false)\b)[\p{L}~/%]/u.test(value) && !reason.includes('redefine');
  return { line, key, message: unquoted ? 'text needs quotes around it' : `not TOML: ${reason}` };
}

export function parseConfig(text: string, vocabulary: Vocabulary): ParsedConfig {
  let file: Record<string, unknown>;
  try {
    file = parse(text);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    return {
      ...readTables(new Checker(vocabulary), {}),
      problems: [syntaxProblem(error, text)],
      serverInDoubt: true,
    };
  }
  const own =
    isTable(file.library) && isTable(file.library.hierarchies) ? Object.keys(file.library.hierarchies) : [];
  const ownScreens = isTable(file.layout) ? Object.keys(file.layout) : [];
  const checker = new Checker({
    ...vocabulary,
    hierarchies: [...vocabulary.hierarchies, ...own],
    commandLine: (line) => vocabulary.commandLine(line, ownScreens),
  });
  const config = readTables(checker, file);
  const { mistakes } = checker;
  if (mistakes.length === 0) return { ...config, problems: [], serverInDoubt: false };
  const lineOf = lineFinder(text);
  const problems = mistakes.map(({ path, message }) => ({ line: lineOf(path), key: keyText(path), message }));
  return {
    ...config,
    problems: problems.sort((one, other) => one.line - other.line),
    serverInDoubt: mistakes.some(({ path }) => mayChooseServer(path)),
  };
}
