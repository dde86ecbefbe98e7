import type { Flags } from '../app/settings/load-config.ts';
import type { Option, Options } from '../commands/command.ts';
import { PARTITION_NAME } from '../commands/topics/server/server.ts';
import { wholeNumber } from '../commands/values.ts';

export interface Flag extends Option {
  readonly conflicts?: readonly string[];
}

/** What every command takes, and the player, before or after the command's name. */
export const GLOBAL_FLAGS: readonly Flag[] = [
  {
    name: 'host',
    value: { name: 'HOST' },
    description: "MPD's host name, address or socket path (default: $MPD_HOST)",
  },
  { name: 'port', value: { name: 'PORT' }, description: "MPD's port (default: $MPD_PORT, else 6600)" },
  {
    name: 'ssh',
    value: { name: '[USER@]HOST' },
    description: 'Reach MPD through ssh; --host and --port are then as seen from there',
    conflicts: ['local', 'demo'],
  },
  {
    name: 'server',
    value: { name: 'NAME', complete: ({ host }) => host.serverNames() },
    description: 'Use a server that the config file names',
    conflicts: ['local', 'demo'],
  },
  {
    name: 'local',
    value: { name: 'DIR', optional: true, isFile: true },
    description: 'Play a music folder through a private mpd',
    conflicts: ['host', 'port'],
  },
  { name: 'demo', description: 'Try tacet on a few made-up songs', conflicts: ['host', 'port', 'local'] },
  {
    name: 'partition',
    value: PARTITION_NAME,
    description: "Use this partition of MPD's, not the default one",
  },
  {
    name: 'config',
    value: { name: 'FILE', isFile: true },
    description: 'Read this config file (default: $XDG_CONFIG_HOME/tacet/config.toml)',
  },
  { name: 'lean', description: 'Send little to the terminal, for a slow link' },
  { name: 'no-mouse', description: 'Leave the mouse to the terminal' },
  {
    name: 'log',
    value: { name: 'FILE', isFile: true },
    description: 'Append all that is said to and by MPD to a file',
  },
];

/** For the commands that print something. */
export const OUTPUT_FLAGS: readonly Flag[] = [
  { name: 'json', description: 'Print JSON', conflicts: ['format'] },
  {
    name: 'format',
    value: { name: 'FORMAT' },
    description: "Print each line as in mpc, such as '[%artist% - ]%title%'; also -f",
  },
];

export const HELP_FLAG: Flag = { name: 'help', description: 'Print help' };
export const VERSION_FLAG: Flag = { name: 'version', description: 'Print the version' };

export function flagUsage({ name, value }: Option): string {
  return value ? `--${name} ${value.optional ? `[${value.name}]` : `<${value.name}>`}` : `--${name}`;
}

export function globalFlags({ port, ...others }: Options): Flags {
  return { ...others, ...(typeof port === 'string' && { port: wholeNumber(port, 'a port', 1, 65_535) }) };
}
