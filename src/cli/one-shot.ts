import type { Context } from '../commands/command.ts';
import type { Options, Streams } from '../commands/shell/shell.ts';
import type { Settings } from '../config/settings.ts';
import { clean } from '../text/clean.ts';
import { headlessContext } from './headless.ts';
import { type Flags, withConfiguredServer } from './load-config.ts';
import type { Server } from './open-server.ts';
import { printProblem } from './problem.ts';
import { openStreams } from './streams.ts';
import { findSubcommand, type Subcommand } from './subcommands.ts';

/** Reads just what the command needs, then runs it as a key would. */
async function perform(context: Context, subcommand: Subcommand, args: readonly string[]): Promise<void> {
  const { command, shell, name } = subcommand;
  if (!command) throw new Error(`"${name}" has nothing to run`);
  const { playback, queue, store } = context.session;
  await playback.refresh();
  if ((shell.needs ?? command.needs)?.includes('queue')) await queue.reload();
  // The reason has been printed, and a command must not act on half a queue.
  if (store.getState().message?.tone === 'error') return;
  const reason = command.unavailable?.(context);
  if (reason) throw new Error(reason);
  await command.run(context, args);
}

/** What the player would show in red goes to standard error; what it did is told only to a terminal. */
async function runOn(
  context: Context,
  subcommand: Subcommand,
  args: readonly string[],
  streams: Streams,
): Promise<void> {
  const { session } = context;
  const { shell } = subcommand;
  session.store.subscribe(({ message }, previous) => {
    if (message === previous.message || message?.tone !== 'error') return;
    printProblem(message.text);
    process.exitCode = 1;
  });
  const performIt = (given: readonly string[]): Promise<void> => perform(context, subcommand, given);
  await (shell.run?.({ ...streams, session, perform: performIt }, args) ?? performIt(args));
  await session.tasks.settled();
  const { message } = session.store.getState();
  if (message?.tone === 'info' && process.stdout.isTTY) process.stdout.write(`${clean(message.text)}\n`);
}

export async function runSubcommand(
  subcommand: Subcommand,
  args: readonly string[],
  options: Options,
  flags: Flags,
): Promise<void> {
  const { shell } = subcommand;
  const streams = openStreams(options, shell.fields);
  if (shell.runAlone) return shell.runAlone(streams, args);
  return withConfiguredServer(flags, async (server, settings) => {
    const context = headlessContext(server, process.env, settings);
    context.session.writes.force = options.force === true;
    if (!shell.lasting) await context.session.startHeadless();
    await runOn(context, subcommand, args, streams);
  });
}

/** What stands in for the player when there is no terminal. */
export async function printReport(server: Server, settings: Settings): Promise<void> {
  const context = headlessContext(server, process.env, settings);
  await context.session.startHeadless();
  for (const subcommand of ['status', 'queue'].flatMap((name) => findSubcommand(name) ?? []))
    await runOn(context, subcommand, [], openStreams({}));
}
