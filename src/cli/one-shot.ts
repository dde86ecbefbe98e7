import type { Flags } from '../app/settings/load-config.ts';
import type { Context, Options, Streams } from '../commands/command.ts';
import { invoke } from '../commands/command-line.ts';
import { needsQueue } from '../commands/needs.ts';
import { resultOf } from '../commands/result.ts';
import type { Settings } from '../config/settings.ts';
import type { OpenServer } from '../host/open-server.ts';
import type { Reply } from '../model/write-result.ts';
import { isSuccess } from '../model/write-result.ts';
import { UsageError } from '../system/usage-error.ts';
import { clean } from '../text/clean.ts';
import { withConfiguredServer } from './chosen-server.ts';
import { connectHeadless, headlessContext, SHELL_NOTIFIER } from './headless.ts';
import { attendLongWork } from './long-work.ts';
import { openStreams } from './streams.ts';
import { findSubcommand, type Subcommand } from './subcommands.ts';

/** Reads just what the command needs, then runs it as a key would. */
async function perform(context: Context, subcommand: Subcommand, args: readonly string[]): Promise<Reply> {
  const { command, shell, name } = subcommand;
  if (!command) throw new Error(`"${name}" has nothing to run`);
  await context.playback.refresh();
  if (needsQueue(shell.needs ?? command.needs ?? [])) await context.queue.reload();
  // The reason has been printed, and a command must not act on half a queue.
  if (process.exitCode) return undefined;
  return invoke(context, { command, args });
}

/** What a command did is told only to a terminal. */
async function runOn(
  context: Context,
  subcommand: Subcommand,
  args: readonly string[],
  streams: Streams,
): Promise<void> {
  const performIt = (given: readonly string[]): Promise<Reply> => perform(context, subcommand, given);
  const { status, message, error, write } = await resultOf(
    () => subcommand.shell.run?.({ ...context, ...streams, perform: performIt }, args) ?? performIt(args),
  );
  if (error !== undefined) throw error;
  await context.tasks.settled();
  await context.queue.store();
  const advice = write && 'losses' in write ? '; --force does it anyway' : '';
  if (write ? !isSuccess(write) : status !== 'done') SHELL_NOTIFIER.complain(message + advice);
  else if (status !== 'done') streams.warn(`${message}`);
  else if (message !== undefined && process.stdout.isTTY) process.stdout.write(`${clean(message)}\n`);
}

export async function runSubcommand(
  subcommand: Subcommand,
  args: readonly string[],
  options: Options,
  flags: Flags,
): Promise<void> {
  const { shell } = subcommand;
  const format = shell.takesFormat ? args[0] : undefined;
  if (format !== undefined && (options.json || options.format !== undefined))
    throw new UsageError('Give only one of FORMAT, --format and --json');
  const streams = openStreams(format === undefined ? options : { ...options, format }, shell.fields);
  if (shell.runAlone) return shell.runAlone(streams, args);
  return withConfiguredServer(flags, async (server, settings) => {
    const context = headlessContext(server, process.env, settings, flags.partition);
    context.writes.force = options.force === true;
    attendLongWork(context.store);
    if (!shell.lasting) await connectHeadless(context);
    await runOn(context, subcommand, args, streams);
  });
}

/** What stands in for the player when there is no terminal. */
export async function printReport(
  server: OpenServer,
  settings: Settings,
  { partition }: Flags,
): Promise<void> {
  const context = headlessContext(server, process.env, settings, partition);
  await connectHeadless(context);
  for (const subcommand of ['status', 'queue'].flatMap((name) => findSubcommand(name) ?? []))
    await runOn(context, subcommand, [], openStreams({}));
}
