import type { Argument, Command, Shell, ShellOnlyCommand, Topic } from '../commands/command.ts';
import { COMMANDS, TABLE } from '../commands/table.ts';
import { SONG_URI } from '../commands/topics/shell/library.ts';
import { oneOf } from '../commands/values.ts';
import { SCRIPTS } from './completion/scripts.ts';
import { type Flag, globalFlags, OUTPUT_FLAGS } from './flags.ts';

export const SUMMARY = 'A terminal player for MPD. Without a command it opens the player.';
const CONFIG_ACTIONS = ['check', 'example', 'path'] as const;
const DAEMON_ACTIONS = ['unit', 'local'] as const;
const SHELLS = ['bash', 'zsh', 'fish'] as const;

/** A record of the table as the shell sees it. */
export interface Subcommand {
  readonly name: string;
  readonly description: string;
  readonly topic: Topic;
  readonly args: readonly Argument[];
  readonly flags: readonly Flag[];
  readonly shell: Shell;
  /** Undefined if the player lacks it. */
  readonly command: Command | undefined;
}

async function openPlayers(): Promise<string[]> {
  const { socketFolder, sweepSockets } = await import('../host/remote/folder.ts');
  return sweepSockets(socketFolder(process.env)).map(String);
}

/** These need what `commands` may not import: the config file, or other processes. */
const PROGRAM_COMMANDS: readonly ShellOnlyCommand[] = [
  {
    name: 'lyrics',
    description: 'Print the lyrics of a song, or of the current one',
    topic: 'Library',
    args: [SONG_URI],
    shell: {
      fields: ['at', 'text'],
      run: async (context, [uri]) => (await import('./lyrics-command.ts')).printLyrics(context, uri),
    },
  },
  {
    name: 'remote',
    description: 'Run a line in the open player, as if typed after ":"',
    topic: 'General',
    args: [{ name: 'LINE', takes: 'rest', complete: () => COMMANDS.map(({ name }) => name) }],
    shell: {
      options: [
        {
          name: 'pid',
          value: { name: 'PID', complete: openPlayers },
          description: 'Choose among several players',
        },
      ],
      runAlone: async (streams, [line = '']) =>
        (await import('./remote-command.ts')).runRemoteCommand(streams, line),
    },
  },
  {
    name: 'daemon',
    description: 'Keep timers and endless play going with no player; or print a systemd unit',
    topic: 'General',
    args: [{ name: DAEMON_ACTIONS.join('|'), optional: true, complete: () => DAEMON_ACTIONS }],
    shell: {
      async runAlone({ options }, [name]): Promise<void> {
        const action = name === undefined ? undefined : oneOf(name, DAEMON_ACTIONS);
        if (action === 'unit') return (await import('./daemon/unit.ts')).printUnit(options);
        await (await import('./daemon/run.ts')).runDaemon(globalFlags(options), action === 'local');
      },
    },
  },
  {
    name: 'stop-local',
    description: 'Stop the private mpd that --local started, and its daemon',
    topic: 'General',
    shell: {
      async runAlone({ env, printOne }): Promise<void> {
        const stopped = await (await import('../host/local.ts')).stopLocal(env);
        await printOne({ json: {}, text: stopped ? 'Stopped the local mpd.' : 'No local mpd is running.' });
      },
    },
  },
  {
    name: 'config',
    description: 'Check the config file, print an example, or print its path',
    topic: 'General',
    args: [
      { name: CONFIG_ACTIONS.join('|'), complete: () => CONFIG_ACTIONS },
      { name: 'FILE', optional: true, isFile: true },
    ],
    shell: {
      async runAlone(streams, [name = '', file]): Promise<void> {
        const action = oneOf(name, CONFIG_ACTIONS);
        await (await import('./config-command.ts')).runConfigCommand(streams, action, file);
      },
    },
  },
  {
    name: 'completion',
    description: 'Print the completion script for a shell',
    topic: 'General',
    args: [{ name: SHELLS.join('|'), complete: () => SHELLS }],
    shell: {
      async runAlone(_, [name = '']): Promise<void> {
        process.stdout.write(SCRIPTS[oneOf(name, SHELLS)]);
      },
    },
  },
];

const HEADINGS: Readonly<Record<Topic, string>> = {
  Playback: 'Playback',
  Queue: 'Queue',
  Songs: 'Queue',
  Editing: 'Queue',
  Lists: 'Queue',
  Library: 'Library',
  Playlists: 'Playlists',
  Server: 'Server',
  General: 'Other',
};

export const SUBCOMMANDS: readonly Subcommand[] = [...TABLE, ...PROGRAM_COMMANDS].flatMap((record) => {
  const { name, topic, shell } = record;
  if (!shell) return [];
  return {
    name,
    topic: shell.topic ?? topic,
    description: shell.description ?? record.description,
    args: shell.args ?? record.args ?? [],
    flags: [...(shell.options ?? []), ...(shell.fields ? OUTPUT_FLAGS : [])],
    shell,
    command: 'run' in record ? record : undefined,
  };
});

export function subcommandsByHeading(): [heading: string, subcommands: Subcommand[]][] {
  return [...new Set(Object.values(HEADINGS))].map((heading) => [
    heading,
    SUBCOMMANDS.filter(({ topic }) => HEADINGS[topic] === heading),
  ]);
}

export function findSubcommand(name: string | undefined): Subcommand | undefined {
  return SUBCOMMANDS.find((subcommand) => subcommand.name === name);
}
