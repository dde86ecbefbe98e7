import { resolve } from 'node:path';
import type { Options } from '../../commands/command.ts';
import { UsageError } from '../../system/usage-error.ts';
import { GLOBAL_FLAGS } from '../flags.ts';
import { lastingNode, lastingPath } from './lasting-path.ts';

/** What chooses the server or the files, and so has to be the same as in the shell. */
const VARIABLES = [
  'MPD_HOST',
  'MPD_PORT',
  'MPD_TIMEOUT',
  'XDG_CONFIG_HOME',
  'XDG_STATE_HOME',
  'XDG_CACHE_HOME',
];

/** In a unit, `%` begins a specifier even between quotes. */
function quoted(word: string): string {
  return (/^[\w/.:=@-]+$/.test(word) ? word : JSON.stringify(word)).replaceAll('%', '%%');
}

function givenFlags(options: Options): string[] {
  return GLOBAL_FLAGS.flatMap(({ name, value }) => {
    const given = options[name];
    if (typeof given !== 'string') return [];
    return [`--${name}`, value?.isFile ? resolve(given) : given];
  });
}

/** A systemd user unit that runs this copy of tacet, for the server that the same flags choose. */
export function printUnit(options: Options): void {
  if (options.local || options.demo)
    throw new UsageError(
      options.local ? '--local keeps a daemon by itself' : 'The demo ends with its player',
    );
  const { env, execPath, argv } = process;
  const program = argv.slice(1, 2).map((path) => lastingPath(path, env));
  const words = [lastingNode(execPath, env), ...program, 'daemon', ...givenFlags(options)];
  const lines = [
    '[Unit]',
    'Description=tacet daemon',
    'After=mpd.service',
    '',
    '[Service]',
    ...VARIABLES.flatMap((name) => (env[name] ? `Environment=${quoted(`${name}=${env[name]}`)}` : [])),
    `ExecStart=${words.map((word) => quoted(word).replaceAll('$', () => '$$')).join(' ')}`,
    'Restart=on-failure',
    'RestartSec=10',
    '',
    '[Install]',
    'WantedBy=default.target',
  ];
  process.stdout.write(`${lines.join('\n')}\n`);
}
