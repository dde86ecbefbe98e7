import { BUILT_IN_COLUMNS, DEFAULT_SETTINGS, PRESET_NAMES } from './settings.ts';
import type { Role } from './theme.ts';
import { THEMES } from './themes.ts';
import {
  choice,
  columns,
  flag,
  folder,
  format,
  type Reader,
  seconds,
  style,
  text,
  wholeNumber,
} from './values.ts';

/** One setting. The parser, the example file and the reference all read these. */
export interface Option<T = unknown> {
  readonly read: Reader<T>;
  readonly about: string;
  /** The default; for a setting that has none, a `sample`. */
  readonly usual?: unknown;
  readonly sample?: unknown;
}

export type Options = Readonly<Record<string, Option>>;

function oneOf<const T extends string>(about: string, choices: readonly T[], usual: T): Option<T> {
  return { read: choice(choices), about: `${about}: ${choices.join(', ')}.`, usual };
}

const { mouse, title, lean, colors, symbols, covers, browse } = DEFAULT_SETTINGS;

export const TOP = {
  preset: oneOf('The keys to start from', PRESET_NAMES, 'default'),
  mouse: { read: flag, about: 'Click, double click and scroll.', usual: mouse },
  title: { read: flag, about: "Show the song in the window's title.", usual: title },
  lean: {
    read: flag,
    about: 'For slow links: a cursor in the gutter, no images, a slow clock.',
    usual: lean,
  },
  colors: oneOf('Colour depth', ['auto', 'none', '16', '256', 'true'], colors),
  symbols: oneOf('Signs and lines', ['auto', 'unicode', 'ascii'], symbols),
  covers: oneOf('How covers are drawn', ['auto', 'kitty', 'iterm2', 'sixel', 'blocks', 'off'], covers),
  lyrics_directory: { read: folder, about: 'A folder of .lrc and .txt files.', sample: '~/.lyrics' },
  music_directory: {
    read: folder,
    about: "MPD's music folder as this machine sees it, for lyrics beside songs.",
    sample: '~/Music',
  },
  playlist_directory: {
    read: folder,
    about: "MPD's playlist folder as this machine sees it, so that edits keep every line.",
    sample: '~/.config/mpd/playlists',
  },
} satisfies Options;

export const SERVER = {
  host: { read: text, about: 'A host name, address or socket path.', sample: 'localhost' },
  port: { read: wholeNumber(65_535), about: "MPD's port.", sample: 6600 },
  password: { read: text, about: "MPD's password.", sample: 'secret' },
  timeout: { read: seconds, about: 'How many seconds MPD may stay silent.', sample: 30 },
  ssh: {
    read: text,
    about: 'Go through ssh to this machine; host and port are then as seen from there.',
    sample: 'pi@music',
  },
} satisfies Options;

function role(about: string, sample: string): Option<ReturnType<typeof style>> {
  return { read: style, about, sample };
}

export const THEME = {
  name: oneOf('A built-in theme', Object.keys(THEMES) as (keyof typeof THEMES)[], 'default'),
  text: role('Ordinary text.', 'white'),
  muted: role('Albums, times and rules.', 'bright-black'),
  heading: role('Headings and the song in the status line.', 'bold'),
  accent: role('Keys, modes and the progress bar.', '#88c0d0'),
  tab: role("The open screen's tab.", 'bold underline cyan'),
  cursor: role('The row under the cursor.', 'black on cyan'),
  trail: role('The chosen row in a column to the left.', 'bold cyan'),
  marked: role('Marked rows.', '214'),
  playing: role('The playing row.', 'bold green'),
  match: role('What a search matched.', 'underline magenta'),
  error: role('Errors and missing songs.', 'bold red'),
} satisfies Record<Role | 'name', Option>;

export const QUEUE = {
  columns: {
    read: columns,
    about: 'Each is one of these, a field, a format, or a table of format, title, width and align.',
    usual: BUILT_IN_COLUMNS,
  },
} satisfies Options;

export const STATUS = {
  format: {
    read: format,
    about: "The song in the status line, in mpc's syntax.",
    sample: '[[%artist% - ]%title%]|%filename%',
  },
} satisfies Options;

export const LIBRARY = {
  browse: {
    read: (value, { hierarchies }) => choice(hierarchies)(value),
    about: 'The hierarchy to open with: album-artist, artist, genre, composer, year, recent, or your own.',
    usual: browse,
  },
} satisfies Options;

export const HOOKS = {
  song_change: {
    read: text,
    about: 'Runs when a song starts.',
    sample: 'notify-send -- "$TACET_TITLE" "$TACET_ARTIST"',
  },
  state_change: {
    read: text,
    about: 'Runs on play, pause and stop.',
    sample: 'echo "$TACET_STATE" > ~/.cache/tacet-state',
  },
} satisfies Options;

export interface Section {
  /** Empty for the top of the file. */
  readonly name: string;
  readonly about: string;
  readonly options?: Options;
  /** For a table whose keys the user makes up. */
  readonly samples?: Readonly<Record<string, unknown>>;
}

export const SECTIONS: readonly Section[] = [
  { name: '', about: 'These come before the first table.', options: TOP },
  { name: 'server', about: 'The MPD to use when neither a flag nor MPD_HOST names one.', options: SERVER },
  {
    name: 'servers.attic',
    about: 'A named server, for --server and the Server screen. It takes what [server] takes.',
    samples: { ssh: 'pi@attic', host: '/run/mpd/socket' },
  },
  {
    name: 'keys',
    about: 'From a key, or keys with spaces between them, to a command line. false unbinds.',
    samples: { x: 'next', 'g s': 'sort artist date track', 'ctrl-s': 'command-line save', s: false },
  },
  { name: 'keys.queue', about: 'Keys for one screen, by its name in lower case.', samples: { C: 'crop' } },
  { name: 'theme', about: 'A theme, and styles that replace its own.', options: THEME },
  { name: 'queue', about: 'The Queue screen.', options: QUEUE },
  { name: 'status', about: 'The line above the progress bar.', options: STATUS },
  { name: 'library', about: 'The Library screen.', options: LIBRARY },
  {
    name: 'library.hierarchies',
    about: 'More ways to browse: tags or year from left to right, with album only at the end.',
    samples: { classical: ['composer', 'performer', 'album'] },
  },
  { name: 'hooks', about: 'Shell lines that the player runs. Tags are in TACET_ variables.', options: HOOKS },
];
