import { CommanderError, InvalidArgumentError, Option, Command as Program } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { openServer, type ServerFlags } from './open-server.ts';

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('A port is a number from 1 to 65535.');
}

async function openPlayer(flags: ServerFlags): Promise<void> {
  const server = await openServer(flags, process.env);
  try {
    if (process.stdin.isTTY && process.stdout.isTTY)
      await (await import('./interactive.ts')).runInteractive(server);
    else await (await import('./plain-report.ts')).printReport(server.client);
  } finally {
    await server.close();
  }
}

async function stopLocalServer(): Promise<void> {
  const { stopLocal } = await import('../server/local.ts');
  process.stdout.write(
    (await stopLocal(process.env)) ? 'Stopped the local mpd.\n' : 'No local mpd is running.\n',
  );
}

export async function runProgram(args: readonly string[]): Promise<void> {
  const program = new Program('tacet')
    .description('A terminal player for MPD. Without a command it opens the player.')
    .version(manifest.version)
    .exitOverride()
    .option('--host <host>', "MPD's host name, address or socket path (default: $MPD_HOST)")
    .option('--port <port>', "MPD's port (default: $MPD_PORT, else 6600)", parsePort)
    .addOption(
      new Option('--local [dir]', 'play a music folder through a private mpd').conflicts(['host', 'port']),
    )
    .addOption(new Option('--demo', 'try tacet on a few made-up songs').conflicts(['host', 'port', 'local']))
    .action(openPlayer);
  program
    .command('stop-local')
    .description('stop the private mpd that --local started')
    .action(stopLocalServer);
  try {
    await program.parseAsync(args, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  }
}
