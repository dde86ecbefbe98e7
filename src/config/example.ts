import { keyText } from './locate.ts';
import { SECTIONS } from './options.ts';
import type { Section } from './records.ts';

export function valueText(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(valueText).join(', ')}]`;
  return typeof value === 'string' && value.includes('"') ? `'${value}'` : JSON.stringify(value);
}

export function sampleLines({ samples = {} }: Section): string[] {
  return Object.entries(samples).map(([key, value]) => `${keyText([key])} = ${valueText(value)}`);
}

function sectionLines(section: Section): string[] {
  const { name, about, options } = section;
  // An empty [servers.NAME] would still name a server.
  const header = name ? [`## ${about}`, `${name.startsWith('servers.') ? '# ' : ''}[${name}]`] : [];
  const settings = Object.entries(options ?? {}).flatMap(([key, option]) => [
    `## ${option.about}`,
    option.usual === undefined
      ? `# ${key} = ${valueText(option.sample)}`
      : `${key} = ${valueText(option.usual)}`,
  ]);
  return ['', ...header, ...settings, ...sampleLines(section).map((line) => `# ${line}`)];
}

/** A file that changes nothing: the defaults, with comments. */
export function exampleConfig(): string {
  const lines = [
    "## tacet's defaults. Lines with one # are examples. A running player reloads this file when it is saved.",
    '## "tacet config path" says where it belongs, and "tacet config check" looks for mistakes.',
    ...SECTIONS.flatMap(sectionLines),
  ];
  return `${lines.join('\n')}\n`;
}
