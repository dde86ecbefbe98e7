import { parse, TomlError } from 'smol-toml';
import { Checker } from './checker.ts';
import { type KeyChanges, readKeys } from './keys.ts';
import { keyText, lineFinder, type Path } from './locate.ts';
import { HOOKS, LIBRARY, QUEUE, SERVER, STATUS, THEME, TOP } from './options.ts';
import { DEFAULT_SETTINGS, type PresetName, type ServerSettings, type Settings } from './settings.ts';
import { THEMES } from './themes.ts';
import { isTable, type Vocabulary, words } from './values.ts';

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
  /** One of the problems may be about which server to use. */
  readonly serverInDoubt: boolean;
}

const PLAYER_TABLES = ['keys', 'theme', 'queue', 'status', 'library', 'hooks'];

function mayChooseServer(path: Path): boolean {
  const [first = ''] = path;
  const forPlayer = PLAYER_TABLES.includes(first) || Object.hasOwn(TOP, first);
  return !forPlayer || path.some((key) => key === 'server' || Object.hasOwn(SERVER, key));
}

function readServer(checker: Checker, path: Path, table: unknown): ServerSettings {
  const server = checker.options(path, table, SERVER);
  if (!server.host?.startsWith('~/') || server.ssh) return server;
  return { ...server, host: checker.vocabulary.fullPath(server.host) };
}

function readHierarchies(checker: Checker, library: unknown): Settings['hierarchies'] {
  const path = ['library', 'hierarchies'];
  const entries = checker.entries(path, isTable(library) ? library.hierarchies : undefined);
  for (const [name, levels] of entries)
    checker.attempt([...path, name], () => checker.vocabulary.checkHierarchy(name, words(levels)));
  return Object.fromEntries(entries as [string, string[]][]);
}

function readTables(
  checker: Checker,
  file: Record<string, unknown>,
): Omit<ParsedConfig, 'problems' | 'serverInDoubt'> {
  const {
    preset = 'default',
    lyrics_directory: lyricsDirectory,
    music_directory: musicDirectory,
    playlist_directory: playlistDirectory,
    ...top
  } = checker.options([], file, TOP, ['server', 'servers', ...PLAYER_TABLES]);
  const { name = 'default', ...styles } = checker.options(['theme'], file.theme, THEME);
  const servers = checker
    .entries(['servers'], file.servers)
    .map(([server, table]) => [server, readServer(checker, ['servers', server], table)]);
  const settings: Settings = {
    ...DEFAULT_SETTINGS,
    ...top,
    ...checker.options(['library'], file.library, LIBRARY, ['hierarchies']),
    lyricsDirectory,
    musicDirectory,
    playlistDirectory,
    server: readServer(checker, ['server'], file.server),
    servers: Object.fromEntries(servers),
    theme: { ...THEMES[name], ...styles },
    queueColumns: checker.options(['queue'], file.queue, QUEUE).columns ?? DEFAULT_SETTINGS.queueColumns,
    statusFormat: checker.options(['status'], file.status, STATUS).format,
    hierarchies: readHierarchies(checker, file.library),
    hooks: checker.options(['hooks'], file.hooks, HOOKS),
  };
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
  const checker = new Checker({ ...vocabulary, hierarchies: [...vocabulary.hierarchies, ...own] });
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
