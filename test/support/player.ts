import { PassThrough } from 'node:stream';
import { expect, onTestFinished } from 'vitest';
import { startPlayer } from '../../src/app/player.tsx';
import type { LiveConfig } from '../../src/app/settings/live-config.ts';
import type { Settings } from '../../src/config/settings.ts';
import { MpdClient, type MpdClientOptions } from '../../src/mpd/index.ts';
import { activeList } from '../../src/store/ui/browsers.ts';
import { openTerminal } from '../../src/terminal/terminal.ts';
import { borrowMpd } from './borrow-mpd.ts';
import { fixedConfig } from './config.ts';
import { createEmulator } from './emulator.ts';
import type { TestMopidy } from './mopidy.ts';
import type { MpdOptions, TestMpd, TestSong } from './mpd-server.ts';
import { startRelay } from './relay.ts';
import { temporaryFolder } from './temporary-folder.ts';

const NAMED_KEYS: Record<string, string> = {
  Enter: '\r',
  Tab: '\t',
  'S-Tab': '\x1b[Z',
  BS: '\x7f',
  Up: '\x1b[A',
  Down: '\x1b[B',
  Right: '\x1b[C',
  Left: '\x1b[D',
  PgUp: '\x1b[5~',
  PgDn: '\x1b[6~',
};

/** Keys in vim's notation, such as `jjd<Enter><C-r>`, as a terminal sends them. */
export function keyBytes(keys: string) {
  return keys.replace(/<([A-Za-z-]{2,})>/g, (whole, name: string) => {
    if (name === 'Esc') return '\x1b';
    return /^C-[a-z]$/.test(name)
      ? String.fromCharCode(name.charCodeAt(2) - 96)
      : (NAMED_KEYS[name] ?? whole);
  });
}

/** Songs titled A, B, C…, three to an album and six to an artist. */
export function letterSongs(count: number): TestSong[] {
  return Array.from({ length: count }, (_, index) => {
    const title = String.fromCharCode(65 + index);
    const tags = {
      Title: title,
      Artist: `Artist ${Math.floor(index / 6) + 1}`,
      Album: `Album ${Math.floor(index / 3) + 1}`,
      Track: `${(index % 3) + 1}`,
    };
    return { file: `${title}.flac`, duration: 200 + index, tags };
  });
}

export interface ScreenOptions {
  columns?: number;
  rows?: number;
  env?: NodeJS.ProcessEnv;
  settings?: Partial<Settings>;
  liveConfig?: LiveConfig;
}

/** The player, in this process, on an emulated screen.  */
export function attachPlayer(address: MpdClientOptions, options: ScreenOptions = {}) {
  const { columns = 80, rows = 24 } = options;
  const emulator = createEmulator(columns, rows);
  const stdin = new PassThrough();
  const stdout = Object.assign(new PassThrough(), { columns, rows });
  let written = '';
  stdout.setEncoding('utf8').on('data', (data: string) => {
    written += data;
    emulator.xterm.write(data);
  });
  const terminal = openTerminal({ stdin, stdout });
  const client = new MpdClient(address);
  const env = {
    PATH: process.env.PATH,
    HOME: temporaryFolder(),
    LANG: 'C.UTF-8',
    TERM: 'xterm-256color',
    XDG_STATE_HOME: temporaryFolder(),
    ...options.env,
  };
  const config = options.liveConfig ?? fixedConfig(options.settings);
  const player = startPlayer(
    { client, name: undefined, login: address, close: () => client.close() },
    terminal,
    {
      env,
      config,
    },
  );
  onTestFinished(() => player.close());
  const { context } = player;

  const painted = async () => {
    await new Promise(setImmediate);
    await new Promise(setImmediate);
    await emulator.write('');
  };
  /** MPD hands over pending events whenever a command interrupts idle, but its player thread may lag behind. */
  const caughtUp = async () => {
    const {
      backend: { mpd },
      store,
    } = player.context;
    const server = await mpd
      .ping()
      .then(() => mpd.status())
      .catch(() => undefined);
    await painted();
    const { status, connection } = store.getState();
    return (
      !server ||
      connection.phase !== 'up' ||
      (server.songId === status?.songId && server.state === status?.state)
    );
  };
  const settled = async () => {
    do await player.settled();
    while (!(await caughtUp()) || player.context.tasks.busy);
    await player.settled();
    await painted();
  };
  /** Sends keys and waits for the frame that answers them, but not for MPD. */
  const send = async (keys: string) => {
    // Esc and a key in one packet would be Alt with that key.
    for (const packet of keyBytes(keys).split(/(?<=\x1b)(?!\[)|(?=\x1b(?!\[))/)) {
      await new Promise<void>((resolve) => {
        const stop = terminal.onInput(() => {
          stop();
          resolve();
        });
        stdin.write(packet);
      });
    }
    await painted();
  };

  return {
    player,
    context,
    terminal,
    emulator,
    stdin,
    env,
    settled,
    send,
    async press(keys: string) {
      await send(keys);
      await settled();
    },
    /** Waits for text to be on the screen. */
    shows: (text: string | RegExp) =>
      expect.poll(emulator.text, { timeout: 30_000, interval: 10 }).toMatch(text),
    screen: emulator.text,
    /** Whether the player is asking if it may lose something. */
    asks: () => emulator.text().includes('Do it anyway?'),
    footer: () => emulator.lines().at(-1) ?? '',
    /** The line that is highlighted. */
    cursorLine: () =>
      emulator
        .lines()
        .find(
          (_, y) =>
            y > 0 &&
            Array.from({ length: emulator.xterm.cols }, (_, x) => x).filter(
              (x) => emulator.cell(x, y).inverse,
            ).length > 3,
        ) ?? '',
    /** The titles or labels of the active list, those scrolled out of view included. */
    rows: () =>
      (activeList(context.store.getState())?.shown ?? []).map((item) =>
        item.kind === 'song' ? (item.track.title ?? item.track.file) : item.label,
      ),
    /** The one-letter titles in the queue's rows on the screen. */
    letters: () =>
      emulator
        .lines()
        .flatMap((line) => /\d+ {2}Artist \d+ +([A-Z]) /.exec(line)?.[1] ?? [])
        .join(''),
    /** All that was written to the terminal since the last call. */
    takeOutput() {
      const output = written;
      written = '';
      return output;
    },
    async resize(newColumns: number, newRows: number) {
      emulator.resize(newColumns, newRows);
      Object.assign(stdout, { columns: newColumns, rows: newRows }).emit('resize');
      await painted();
    },
  };
}

export interface Scenario<Server = TestMpd> extends MpdOptions, ScreenOptions {
  /** A server that the test has started already. */
  mpd?: Server;
  /** Protocol lines that another client sends before the player opens. Default: queue every song. */
  setup?: string[];
  /** Milliseconds of round trip, once the player has opened. */
  lag?: number;
  password?: string;
  /** Sets `playlist_directory`. Behind the relay the player cannot find that folder by itself. */
  reachesPlaylists?: boolean;
}

export function field(lines: string[], name: string) {
  return lines.flatMap((line) => (line.startsWith(`${name}: `) ? [line.slice(name.length + 2)] : []));
}

/** A private real mpd, a relay, and the player on an emulated screen. All end with the test. */
export async function openPlayer<Server extends TestMopidy = TestMpd>(scenario: Scenario<Server> = {}) {
  const mpd = scenario.mpd ?? (await borrowMpd({ songs: letterSongs(12), ...scenario }));
  const setup = scenario.setup ?? ['findadd "(file != \\"\\")"'];
  if (setup.length > 0) await mpd.send(...setup);
  const relay = await startRelay(mpd);
  onTestFinished(() => relay.close());

  const folder = scenario.reachesPlaylists && { playlistDirectory: mpd.playlistDirectory };
  const tacet = attachPlayer(
    { host: '127.0.0.1', port: relay.port, password: scenario.password },
    { ...scenario, settings: { ...folder, ...scenario.settings } },
  );
  await expect
    .poll(() => tacet.context.store.getState().connection.phase, { timeout: 30_000, interval: 5 })
    .not.toBe('connecting');
  await tacet.settled();
  relay.setLag(scenario.lag ?? 0);

  return {
    ...tacet,
    mpd: mpd as Server,
    relay,
    /** Acts as another client, and waits for the player to take that in. */
    async other(...lines: string[]) {
      const reply = await mpd.send(...lines);
      await tacet.settled();
      return reply;
    },
    /** The titles in MPD's queue, joined. */
    serverLetters: async () => field(await mpd.send('playlistinfo'), 'Title').join(''),
    async serverFiles() {
      const length = Number(field(await mpd.send('status'), 'playlistlength'));
      const files: string[] = [];
      while (files.length < length)
        files.push(
          ...field(
            await mpd.send('tagtypes clear', `playlistinfo ${files.length}:${files.length + 10_000}`),
            'file',
          ),
        );
      return files;
    },
    serverStatus: async (name: string) => field(await mpd.send('status'), name)[0],
  };
}

export type TestPlayer = Awaited<ReturnType<typeof openPlayer<TestMpd>>>;
