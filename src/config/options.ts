import { BUILT_IN_COLUMNS } from './columns.ts';
import type { GroupOf, Option, Options, Section } from './records.ts';
import { DEFAULT_THEME, type Role, THEMES } from './theme.ts';

export const PRESET_NAMES = ['default', 'vim', 'ncmpcpp', 'rmpc'] as const;

function oneOf<const T extends string>(
  about: string,
  choices: readonly T[],
  usual: NoInfer<T>,
): { kind: 'choice'; choices: readonly T[]; about: string; usual: T } {
  return { kind: 'choice', choices, about: `${about}: ${choices.join(', ')}.`, usual };
}

function role(about: string, sample: string): { kind: 'style'; about: string; sample: string } {
  return { kind: 'style', about, sample };
}

/** The options of [server], and of each [servers.NAME]. */
export const SERVER = {
  host: { kind: 'text', about: 'A host name, address or socket path.', sample: 'localhost' },
  port: { kind: 'wholeNumber', most: 65_535, about: "MPD's port.", sample: 6600 },
  password: { kind: 'text', about: "MPD's password.", sample: 'secret' },
  timeout: { kind: 'seconds', about: 'How many seconds MPD may stay silent.', sample: 30 },
  ssh: {
    kind: 'text',
    about: 'Go through ssh to this machine; host and port are then as seen from there.',
    sample: 'pi@music',
  },
} as const satisfies Options;

export type ServerSettings = GroupOf<typeof SERVER>;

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

const TABLE = [
  {
    name: '',
    about: 'These come before the first table.',
    options: {
      preset: { field: 'preset', ...oneOf('The keys to start from', PRESET_NAMES, 'default') },
      mouse: { field: 'mouse', kind: 'flag', about: 'Click, double click and scroll.', usual: true },
      title: { field: 'title', kind: 'flag', about: "Show the song in the window's title.", usual: true },
      lean: {
        field: 'lean',
        kind: 'flag',
        about: 'For slow links: a cursor in the gutter, no images, a slow clock.',
        usual: false,
      },
      cache: {
        field: 'cache',
        kind: 'flag',
        about: "Keep the library's tags and a long queue on disk, so that the next start need not read them.",
        usual: true,
      },
      colors: { field: 'colors', ...oneOf('Colour depth', ['auto', 'none', '16', '256', 'true'], 'auto') },
      symbols: { field: 'symbols', ...oneOf('Signs and lines', ['auto', 'unicode', 'ascii'], 'auto') },
      covers: {
        field: 'covers',
        ...oneOf('How covers are drawn', ['auto', 'kitty', 'iterm2', 'sixel', 'blocks', 'off'], 'auto'),
      },
      waveform: {
        field: 'waveform',
        kind: 'flag',
        about: "Draw the Playing screen's seek bar as the song's waveform, if ffmpeg can read its file.",
        usual: true,
      },
      mpris: {
        field: 'mpris',
        kind: 'flag',
        about: 'Answer media keys and desktop widgets, where there is a session bus.',
        usual: true,
      },
      lyrics_directory: {
        field: 'lyricsDirectory',
        kind: 'folder',
        about: 'A folder of .lrc and .txt files.',
        sample: '~/.lyrics',
      },
      music_directory: {
        field: 'musicDirectory',
        kind: 'folder',
        about: "MPD's music folder as this machine sees it, for lyrics beside songs.",
        sample: '~/Music',
      },
      playlist_directory: {
        field: 'playlistDirectory',
        kind: 'folder',
        about: "MPD's playlist folder as this machine sees it, so that edits keep every line.",
        sample: '~/.config/mpd/playlists',
      },
      text_encoding: {
        field: 'textEncoding',
        kind: 'encoding',
        about:
          'Of lyrics and playlist files that are not Unicode: auto, windows-1251, shift_jis, gbk and so on.',
        usual: 'auto',
      },
    },
  },
  {
    name: 'server',
    field: 'server',
    about: 'The MPD to use when neither a flag nor MPD_HOST names one.',
    options: SERVER,
  },
  {
    name: 'servers.attic',
    field: 'servers',
    usual: {} as Readonly<Record<string, ServerSettings>>,
    about: 'A named server, for --server and the Server screen. It takes what [server] takes.',
    samples: { ssh: 'pi@attic', host: '/run/mpd/socket' },
  },
  {
    name: 'keys',
    about:
      'From a key, or keys with spaces between them, to a command line or a list of them. false unbinds.',
    samples: {
      x: 'next',
      'g s': 'sort artist date track',
      'ctrl-s': 'command-line save',
      X: ['1,10 cut', 'reverse'],
      s: false,
    },
  },
  { name: 'keys.queue', about: 'Keys for one screen, by its name in lower case.', samples: { C: 'crop' } },
  {
    name: 'theme',
    field: 'theme',
    usual: DEFAULT_THEME,
    about: 'A theme, and styles that replace its own.',
    options: THEME,
  },
  {
    name: 'layout',
    field: 'layouts',
    // The line of each screen, as the user spelt it.
    usual: {} as Readonly<Record<string, string>>,
    about:
      'The panes of a screen: | puts them side by side, / stacks them, :40% or :12 sizes one. A new name adds a screen.',
    samples: { library: 'library | queue:40%', stage: 'cover | (details / lyrics / spectrum:8)' },
  },
  {
    name: 'queue',
    about: 'The Queue screen.',
    options: {
      columns: {
        field: 'queueColumns',
        kind: 'columns',
        about: 'Each is one of these, a field, a format, or a table of format, title, width and align.',
        usual: BUILT_IN_COLUMNS,
      },
      album_headers: {
        field: 'albumHeaders',
        kind: 'flag',
        about: 'Name each album once above its songs, in the queue and in playlists.',
        usual: false,
      },
    },
  },
  {
    name: 'status',
    about: 'The line above the progress bar.',
    options: {
      format: {
        field: 'statusFormat',
        kind: 'format',
        about: "The song in the status line, in mpc's syntax.",
        sample: '[[%artist% - ]%title%]|%filename%',
      },
    },
  },
  {
    name: 'library',
    about: 'The Library screen.',
    options: {
      browse: {
        field: 'browse',
        kind: 'hierarchy',
        about:
          'The hierarchy to open with: album-artist, artist, genre, composer, year, recent, or your own.',
        usual: 'album-artist',
      },
    },
  },
  {
    name: 'library.hierarchies',
    field: 'hierarchies',
    // The levels of each hierarchy, as the user spelt them.
    usual: {} as Readonly<Record<string, readonly string[]>>,
    about: 'More ways to browse: tags or year from left to right, with album only at the end.',
    samples: { classical: ['composer', 'performer', 'album'] },
  },
  {
    name: 'visualiser',
    field: 'visualiser',
    about: 'Where the spectrum and the waveform get their sound. --demo and --local need no source.',
    options: {
      source: {
        kind: 'soundAddress',
        about: "A fifo's path, the http:// address of a wave output, or udp://HOST:PORT to listen on.",
        sample: '/tmp/mpd.fifo',
      },
      format: { kind: 'soundFormat', about: 'Of a fifo or UDP, as in mpd.conf.', usual: '44100:16:2' },
      delay: { kind: 'delay', about: 'Seconds to hold the picture back, if it leads the sound.', usual: 0 },
    },
  },
  {
    name: 'smart',
    field: 'smart',
    usual: {} as Readonly<Record<string, string>>,
    about: 'Smart playlists: a name, and the query that chooses its songs.',
    samples: { loved: 'rating:4+ -played:30d sort:random limit:50' },
  },
  {
    name: 'lyrics',
    field: 'lyrics',
    about: 'Lyrics from the internet.',
    options: {
      fetch: { kind: 'flag', about: 'Ask LRCLIB for the lyrics that a playing song lacks.', usual: false },
      url: { kind: 'text', about: 'The LRCLIB server to ask.', usual: 'https://lrclib.net' },
    },
  },
  {
    name: 'listening',
    field: 'listening',
    about: "What is noted in MPD's stickers as songs play.",
    options: {
      count: {
        kind: 'flag',
        about: 'Count plays and skips, and resume long songs. Unless set, only under --local.',
        sample: true,
      },
      resume_minutes: {
        kind: 'wholeNumber',
        most: 100_000,
        about: 'A song longer than this goes on where it was left.',
        usual: 20,
      },
    },
  },
  {
    name: 'listenbrainz',
    field: 'listenbrainz',
    about: 'Sending what you hear to ListenBrainz.',
    options: {
      token: {
        kind: 'text',
        about: 'Your user token. Without one nothing is sent.',
        sample: 'your-user-token',
      },
      url: { kind: 'text', about: 'The server, or a compatible one.', usual: 'https://api.listenbrainz.org' },
    },
  },
  {
    name: 'hooks',
    field: 'hooks',
    about: 'Shell lines that the player runs. Tags are in TACET_ variables.',
    options: {
      song_change: {
        kind: 'text',
        about: 'Runs when a song starts.',
        sample: 'notify-send -- "$TACET_TITLE" "$TACET_ARTIST"',
      },
      state_change: {
        kind: 'text',
        about: 'Runs on play, pause and stop.',
        sample: 'echo "$TACET_STATE" > ~/.cache/tacet-state',
      },
      in_daemon: {
        kind: 'flag',
        about: 'Run them in the daemon too, but in only one tacet on this machine.',
        usual: false,
      },
    },
  },
] as const satisfies readonly Section[];

/** The whole config file. The parser, the example, the reference, the defaults and `Settings` all come from this. */
export const SECTIONS: readonly Section[] = TABLE;

/** The same records with their literal types, from which `Settings` is derived. */
export type ConfigSection = (typeof TABLE)[number];
