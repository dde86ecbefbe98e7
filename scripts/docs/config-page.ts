import { KEY_NAMES } from '../../src/commands/input/key-names.ts';
import { sampleLines, valueText } from '../../src/config/example.ts';
import { SECTIONS } from '../../src/config/options.ts';
import type { Section } from '../../src/config/records.ts';
import { SCREENS } from '../../src/model/layout/screens.ts';
import { code, GENERATED, table } from './markdown.ts';

const DETAILS: Readonly<Record<string, string>> = {
  '': 'A folder may start with `~`. A relative one is counted from the config file. [The music folder](connecting.md#the-music-folder) says what needs it.',
  server: 'A change here takes effect at the next start.',
  keys: `A key is a character, or one of ${KEY_NAMES.filter((name) => !/^f\d/.test(name))
    .map(code)
    .join(', ')} and \`f1\` to \`f12\`,
after any of \`ctrl-\`, \`alt-\` and \`shift-\`. [Keys](keys.md) lists the commands and the presets.
\`command-line TEXT\` opens the \`:\` line with that text typed.

No key can both run a command and begin a sequence. Your binding wins over the preset's, on every screen: \`g = "top"\`
switches off all that begins with \`g\`, and \`"d d" = "cut"\` switches off \`d\`. \`tacet config check\` lists what is lost
that way. Two of your own that clash in one table are an error. \`g = false\` frees \`g\` and all that begins with it.`,
  'keys.queue': `The screens are ${SCREENS.map(code).join(', ')}. These bindings win over \`[keys]\`, wherever that pane has the focus.`,
  layout: '[Layouts](display.md#layouts) lists the panes and the rules.',
  theme: `A style is any of \`bold\`, \`dim\`, \`italic\`, \`underline\` and \`inverse\`, a colour, and \`on\` with a background colour.
A colour is \`black\`, \`red\`, \`green\`, \`yellow\`, \`blue\`, \`magenta\`, \`cyan\` or \`white\`, the same after \`bright-\`, 0 to 255, or
\`#rrggbb\`. The background stays the terminal's: nord, gruvbox and catppuccin suit a dark one, and paper a light one.
\`cover\` takes [its colours from the playing song](display.md#covers). Your own styles win over any theme.`,
  queue: `\`\`\`toml
[queue]
columns = ["position", "%artist%[ (%composer%)]", "title", { format = "%genre%", title = "Style", width = 12 }, "year", "time"]
\`\`\`

Columns without a \`width\` share what is left. \`align\` is \`left\` or \`right\`. Columns drop out as the window narrows, and
\`rating\` shows only once a song is rated.`,
  status: `Formats have the [syntax of \`--format\`](cli.md#--format). The fields are the tags in lower case, less comments and most
MusicBrainz ids, and \`year\`, \`time\`, \`file\` and \`filename\`.`,
  hooks: `A hook is run by \`/bin/sh\` with \`TACET_STATE\` (\`play\`, \`pause\` or \`stop\`), \`TACET_FILE\`, \`TACET_DURATION\` in seconds,
and a variable for each tag, such as \`TACET_ARTIST\` and \`TACET_ALBUMARTIST\`. Tags are never put into the line itself;
write the variables in double quotes. Every open player runs them, unless \`in_daemon\` is set, but not for what it finds
playing at its start. They have no terminal and nothing waits for them; at most 16 run at once. If one fails, the footer
shows the last line of its standard error.`,
};

function sectionText(section: Section): string {
  const { name, about, options } = section;
  const rows = Object.entries(options ?? {}).map(([key, option]) => [
    code(key),
    option.usual === undefined ? '' : code(valueText(option.usual)),
    option.sample === undefined ? option.about : `${option.about} Example: ${code(valueText(option.sample))}`,
  ]);
  const body = options
    ? table(['Setting', 'Default', 'Meaning'], rows)
    : ['```toml', `[${name}]`, ...sampleLines(section), '```'].join('\n');
  const heading = name
    ? code(`[${name.replace(/\.attic$/, '.NAME').replace(/\.queue$/, '.SCREEN')}]`)
    : 'General';
  return [`## ${heading}`, about, body, DETAILS[name] ?? []].flat().join('\n\n');
}

export function configPage(): string {
  return `# Configuration

${GENERATED}

tacet needs no config file. It reads \`$XDG_CONFIG_HOME/tacet/config.toml\` (by default under \`~/.config\`), or the file
that \`--config\` names. Flags beat the environment, which beats the file. UTF-8, UTF-16 and CRLF are all read.

\`tacet config example\` prints the defaults with comments, and \`tacet config check\` names the line of each mistake.

The player reloads the file when it is saved. If the file has a mistake:

| When | What happens |
| --- | --- |
| The player is open | The footer names the mistake, and the last good settings stay. |
| The player starts | It opens on the defaults and names the mistake. The file's servers are used unless they are in doubt. |
| A [shell command](cli.md) runs | It prints the mistake. If the servers are in doubt, it does nothing and exits 1. |

The servers are in doubt when the file cannot be read as TOML, or a mistake is in, or could be meant for, their tables.
\`--config /dev/null\` ignores the file.

${SECTIONS.map(sectionText).join('\n\n')}
`;
}
