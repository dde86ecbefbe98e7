import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { PAGES } from '../../scripts/docs/pages.ts';
import { parseLine } from '../../src/commands/command-line.ts';
import { parseSequence } from '../../src/commands/input/key-names.ts';
import { bindingsOn, clash, defaultKeymap, type Keymap } from '../../src/commands/input/keymap.ts';
import { COMMANDS } from '../../src/commands/table.ts';
import { exampleConfig } from '../../src/config/example.ts';
import { SECTIONS } from '../../src/config/options.ts';
import { DEFAULT_SETTINGS, PRESET_NAMES } from '../../src/config/settings.ts';
import { THEMES } from '../../src/config/theme.ts';
import { SCREENS } from '../../src/model/layout/screens.ts';
import { paint } from '../../src/terminal/style.ts';
import { read } from './files.ts';

const SAMPLE = readFileSync(new URL('../../fixtures/config/0.1.0.toml', import.meta.url), 'utf8');
const everywhere = (keymap: Keymap) => [undefined, ...SCREENS].map((screen) => bindingsOn(keymap, screen));
const keysOf = async (text: string) => (await read(text)).keymap as Keymap;

test.each(PAGES)('docs/$name is what "npm run docs" writes', ({ file, text }) => {
  expect(readFileSync(file, 'utf8')).toBe(text);
});

test('the example config equals the defaults', async () => {
  const { settings, keymap, problems } = await read(exampleConfig());
  expect(problems).toEqual([]);
  expect(settings).toEqual(DEFAULT_SETTINGS);
  expect(everywhere(keymap as Keymap)).toEqual(everywhere(defaultKeymap(COMMANDS)));
});

test('no two records name the same field of the settings', () => {
  const fields = SECTIONS.flatMap(
    (section) => section.field ?? Object.values(section.options ?? {}).map(({ field }) => field),
  );
  expect(fields).toEqual([...new Set(fields)]);
});

test('each example in it works once its # is removed', async () => {
  const { settings, problems } = await read(exampleConfig().replace(/^# /gm, ''));
  expect(problems).toEqual([]);
  expect(settings.servers).toHaveProperty('attic');
});

test('a config of release 0.1.0 keeps its meaning', async () => {
  const { settings, keymap, problems } = await read(SAMPLE);
  expect(problems).toEqual([]);
  expect(settings).toMatchObject({
    mouse: false,
    title: false,
    lean: true,
    colors: '256',
    symbols: 'ascii',
    covers: 'blocks',
    lyricsDirectory: '/home/mara/.lyrics',
    musicDirectory: '/srv/Música',
    server: { host: 'music.example', port: 6601, password: "it's secret", timeout: 2.5 },
    servers: { attic: { ssh: 'pi@attic.example', host: '/run/mpd/socket' } },
    theme: {
      cursor: { bold: true, color: 'black', background: 'brightCyan' },
      marked: { color: '214' },
      accent: { color: '#88c0d0' },
      playing: THEMES.nord.playing,
    },
    queueColumns: [
      'position',
      { title: 'Artist' },
      'title',
      { title: 'Style', width: 12, align: 'right' },
      { title: 'Year' },
      'time',
    ],
    statusFormat: { fields: ['artist', 'title'] },
    browse: 'classical',
    hierarchies: { classical: ['composer', 'performer', 'album'] },
    hooks: { song_change: 'notify-send -- "$TACET_TITLE"', state_change: 'echo "$TACET_STATE" >> ~/states' },
  });
  const onQueue = bindingsOn(keymap as Keymap, 'queue');
  expect(['x', 'g s', 'ctrl-s', 'ж', 'C', 'd d', 's', 'z'].map((key) => onQueue.get(key))).toEqual([
    'next',
    'sort artist date track',
    'command-line save',
    'volume +10',
    'crop',
    'cut',
    undefined,
    undefined,
  ]);
  expect(bindingsOn(keymap as Keymap, 'files').get('z')).toBe('random');
});

test.each([
  ['a byte-order mark', Buffer.from(`\ufeff${SAMPLE}`)],
  ['CRLF', Buffer.from(SAMPLE.replaceAll('\n', '\r\n'))],
  ['UTF-16', Buffer.from(`\ufeff${SAMPLE}`, 'utf16le')],
])('a file with %s reads the same as a clean one', async (_, bytes) => {
  expect(await read(bytes)).toEqual(await read(SAMPLE));
});

test.each([
  ['\nmose = true', '2: mose: unknown setting; did you mean "mouse"?'],
  ['mouse = "false"', '1: mouse: must be true or false, without quotes'],
  ['preset\u00a0= "vim"', '1: preset: has a no-break or wide space'],
  ['preset = vim', '1: preset: text needs quotes around it'],
  ['preset = “vim”', '1: preset: has curly quotes'],
  ['preset = "ncmpcp"', '1: preset: "ncmpcp" is unknown; did you mean "ncmpcpp"?'],
  ['\n\n[keys', '3: not TOML'],
  ['theme = "nord"', '1: theme: must be a table: write [theme] and under it name'],
  ['[theme]\npreset = "vim"', '2: theme.preset: belongs at the top'],
  ['[keys]\nmouse = false', '2: keys.mouse: belongs at the top'],
  [
    '[theme]\ncursor = "bold cyna"',
    '2: theme.cursor: "cyna" is not a colour or attribute; did you mean "cyan"?',
  ],
  ['[theme]\ncursor = "red blue"', '2: theme.cursor: has two colours'],
  ['[theme]\ntext = "#12345"', '2: theme.text: "#12345" is not a colour'],
  ['[servers."my pi"]\nport = 70000', '2: servers."my pi".port: must be a whole number from 1 to 65535'],
  ['\nserver = { prot = 1 }', '2: server.prot: unknown setting; did you mean "port"?'],
  ['[hooks]\nsong_change = """\nsong = 1\n"""\nsong = "x"', '5: hooks.song: unknown setting'],
  ['[keys]\nx = "nxet"', '2: keys.x: Unknown command "nxet"; did you mean "next"?'],
  ['[keys]\nx = "sort artsit"', '2: keys.x: Cannot sort by "artsit"; did you mean "artist"?'],
  ['[keys]\nx = "screen libary"', 'did you mean "library"?'],
  ['[keys]\ngs = "next"', '2: keys.gs: "gs" is not a key; for one key after another write "g s"'],
  ['[keys]\nctrl-h = "next"', 'terminals send "ctrl-h" as "backspace"'],
  ['[keys]\nx = "next"\n"x y" = "prev"', '3: keys."x y": clashes with "x"'],
  ['[keys.qeue]\nx = "next"', '1: keys.qeue: "qeue" is unknown; did you mean "queue"?'],
  ['[status]\nformat = "%titel%"', '2: status.format: there is no field %titel%; did you mean "title"?'],
  ['[queue]\ncolumns = [{ format = "%date%", widht = 4 }]', 'did you mean "width"?'],
  ['[library.hierarchies]\nmine = ["album", "genre"]', '2: library.hierarchies.mine: The hierarchy'],
  ['constructor = 1', '1: constructor: unknown setting'],
])('%j is refused with its line and key', async (text, problem) => {
  expect((await read(text)).problems).toEqual([expect.stringContaining(problem)]);
});

test('a binding wins over the keys that it clashes with, and a note says so', async () => {
  const { keymap, notes } = await read('[keys]\ng = "top"\nD = "next"\n[keys.files]\n"d d" = "add"');
  expect(bindingsOn(keymap as Keymap, 'queue').has('g g')).toBe(false);
  expect(bindingsOn(keymap as Keymap, 'queue').get('D')).toBe('next');
  expect(bindingsOn(keymap as Keymap, 'queue').get('d')).toBe('cut');
  expect(bindingsOn(keymap as Keymap, 'files').has('d')).toBe(false);
  expect(notes).toEqual([
    expect.stringContaining('"g g" (top)'),
    'Note: "d d" on files switches off "d" (cut).',
  ]);
});

test.each(PRESET_NAMES)(
  'the %s keys are real, run real commands, never clash, and reach every screen',
  async (name) => {
    const keymap = await keysOf(`preset = "${name}"`);
    for (const bindings of everywhere(keymap)) {
      for (const [sequence, line] of bindings) {
        expect(parseSequence(sequence)).toBe(sequence);
        const { command, args } = parseLine(COMMANDS, line);
        if (command.name === 'command-line' && args[0])
          expect(COMMANDS.map((each) => each.name)).toContain(args[0]);
        expect([...bindings.keys()].filter((other) => clash(other, sequence))).toEqual([sequence]);
      }
      expect([...bindings.values()]).toEqual(
        expect.arrayContaining(['help', 'quit', 'undo', 'toggle', 'next-screen']),
      );
    }
  },
);

test('the default keys give no key two commands', () => {
  const taken = COMMANDS.flatMap(({ keys = {}, keysOn }) =>
    Object.keys(keys).map((key) => `${keysOn} ${key}`),
  );
  expect(taken).toEqual([...new Set(taken)]);
});

test('every style of every theme can be painted', () => {
  for (const style of Object.values(THEMES).flatMap(Object.values)) expect(paint(style, 'x')).toContain('x');
});
