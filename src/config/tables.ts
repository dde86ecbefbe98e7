import type { Checker } from './checker.ts';
import type { Path } from './locate.ts';
import { type ConfigSection, SECTIONS, SERVER, THEME } from './options.ts';
import type { Section } from './records.ts';
import { type Fields, groupDefaults, type ServerSettings } from './settings.ts';
import { THEMES } from './theme.ts';
import { isTable, words } from './values.ts';

type File = Record<string, unknown>;
type CustomField = 'server' | Exclude<Extract<ConfigSection, { usual: unknown }>['field'], 'theme'>;

function pathOf({ name }: Section): Path {
  return name ? name.split('.') : [];
}

function tableAt(file: File, path: Path): unknown {
  return path.reduce<unknown>((table, key) => (isTable(table) ? table[key] : undefined), file);
}

/** The names of the tables directly inside the one at this path. */
export function tablesIn(path: Path): string[] {
  const inside = SECTIONS.map(pathOf).filter((other) => path.every((key, index) => other[index] === key));
  return [...new Set(inside.flatMap((other) => other[path.length] ?? []))];
}

function readServer(checker: Checker, path: Path, table: unknown): ServerSettings {
  const server = { ...groupDefaults(SERVER), ...checker.options(path, table, SERVER) };
  if (!server.host?.startsWith('~/') || server.ssh) return server;
  return { ...server, host: checker.vocabulary.fullPath(server.host) };
}

function readServers(checker: Checker, file: File): Fields['servers'] {
  const tables = checker.entries(['servers'], file.servers);
  return Object.fromEntries(
    tables.map(([name, table]) => [name, readServer(checker, ['servers', name], table)]),
  );
}

function readTheme(checker: Checker, file: File): Pick<Fields, 'theme' | 'themeChoice'> {
  const { name = THEME.name.usual, ...styles } = checker.options(['theme'], file.theme, THEME);
  return { theme: { ...THEMES[name], ...styles }, themeChoice: { name, styles } };
}

function readHierarchies(checker: Checker, file: File): Fields['hierarchies'] {
  const path = ['library', 'hierarchies'];
  const entries = checker.entries(path, tableAt(file, path));
  for (const [name, levels] of entries)
    checker.attempt([...path, name], () => checker.vocabulary.checkHierarchy(name, words(levels)));
  return Object.fromEntries(entries as [string, string[]][]);
}

function readLayouts(checker: Checker, file: File): Fields['layouts'] {
  const entries = checker.entries(['layout'], file.layout);
  for (const [screen, line] of entries)
    checker.attempt(['layout', screen], () => {
      if (typeof line !== 'string')
        throw new Error('must be a line of panes in quotes, such as "library | queue:40%"');
      checker.vocabulary.checkLayout(screen, line);
    });
  return Object.fromEntries(entries as [string, string][]);
}

function readSmart(checker: Checker, file: File): Fields['smart'] {
  const entries = checker.entries(['smart'], file.smart);
  for (const [name, query] of entries)
    checker.attempt(['smart', name], () => {
      if (typeof query !== 'string')
        throw new Error('must be a query in quotes, such as "genre:jazz rating:4+"');
      checker.vocabulary.checkSmartName(name);
      checker.vocabulary.checkSmartQuery(query);
    });
  return Object.fromEntries(entries as [string, string][]);
}

/** For the tables that take more than reading each option by itself. */
const CUSTOM_READERS: { [Field in CustomField]: (checker: Checker, file: File) => Fields[Field] } = {
  server: (checker, file) => readServer(checker, ['server'], file.server),
  servers: readServers,
  hierarchies: readHierarchies,
  layouts: readLayouts,
  smart: readSmart,
};

function readSection(checker: Checker, file: File, section: Section): [field: string, value: unknown][] {
  if (section.field === 'theme') return Object.entries(readTheme(checker, file));
  if (section.field !== undefined && Object.hasOwn(CUSTOM_READERS, section.field))
    return [[section.field, CUSTOM_READERS[section.field as CustomField](checker, file)]];
  if (!section.options) return [];
  const path = pathOf(section);
  const values = checker.options(path, tableAt(file, path), section.options, tablesIn(path));
  if (section.field !== undefined) return [[section.field, { ...groupDefaults(section.options), ...values }]];
  return Object.entries(section.options).map(([key, { field, usual }]) => [field, values[key] ?? usual]);
}

/** Reads every table but those of keys. An option that is absent or mistaken gets its default. */
export function readFields(checker: Checker, file: File): Fields {
  return Object.fromEntries(SECTIONS.flatMap((section) => readSection(checker, file, section))) as Fields;
}
