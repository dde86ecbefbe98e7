import { CommanderError, Option, Command as Program } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import type { Options } from '../commands/command.ts';
import { usageOf } from '../commands/command.ts';
import { checkArguments } from '../commands/command-line.ts';
import { UsageError } from '../system/usage-error.ts';
import { didYouMean } from '../text/similar.ts';
import { sentence } from '../text/wording.ts';
import { withConfiguredServer } from './chosen-server.ts';
import { answer } from './completion/answer.ts';
import { type Flag, flagUsage, GLOBAL_FLAGS, globalFlags, HELP_FLAG, VERSION_FLAG } from './flags.ts';
import { printReport, runSubcommand } from './one-shot.ts';
import { hasTerminal, openPlayer } from './open-player.ts';
import {
  findSubcommand,
  SUBCOMMANDS,
  SUMMARY,
  type Subcommand,
  subcommandsByHeading,
} from './subcommands.ts';

/** Keeps `-5`, `-date` and `-live` from being read as flags. No real argument can hold it. */
const SHIELD = '\0';

function shield(args: readonly string[]): string[] {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  return args.map((arg, index) => {
    if (index >= end || arg === '-h' || !/^-[^-]/.test(arg)) return arg;
    return arg === '-f' ? '--format' : SHIELD + arg;
  });
}

function unshield(text: string): string {
  return text.replaceAll(SHIELD, '');
}

function addFlags(program: Program, flags: readonly Flag[]): void {
  for (const flag of flags) {
    const option = new Option(flagUsage(flag), flag.description).conflicts([...(flag.conflicts ?? [])]);
    program.addOption(flag.value ? option.argParser(unshield) : option);
  }
}

/** An argument that takes the rest of the line needs no quotes in the shell either. */
function argumentsFor({ name, args }: Subcommand, words: readonly string[]): string[] {
  const rest = args.findIndex(({ takes }) => takes === 'rest');
  const given =
    rest >= 0 && words.length > rest ? [...words.slice(0, rest), words.slice(rest).join(' ')] : [...words];
  checkArguments({ name: `tacet ${name}`, args }, given);
  return given;
}

function addSubcommand(program: Program, heading: string, subcommand: Subcommand): void {
  const { name, description, args, flags, shell } = subcommand;
  const command = program
    .command(name)
    .description(description)
    .helpGroup(`${heading}:`)
    .usage(`[options] ${usageOf({ name: '', args }).trim()}`.trim())
    .action(async () => {
      // Commander turns `dry-run` into `dryRun`; commands go by the names that they declare.
      const own = command.options.map((option) => [
        option.name(),
        command.getOptionValue(option.attributeName()),
      ]);
      const options: Options = { ...Object.fromEntries(own), ...command.optsWithGlobals() };
      const given = argumentsFor(subcommand, command.args.map(unshield));
      await runSubcommand(subcommand, given, options, globalFlags(options));
    });
  addFlags(command, flags);
  if (shell.fields) command.addHelpText('after', '\nThe fields of --format and --json are in "man tacet".');
}

/** As in mpc, `--json` and `--format` may come before the command that they belong to. */
function commandFirst(args: readonly string[]): string[] {
  const takesValue = (arg = ''): boolean =>
    [...GLOBAL_FLAGS, ...SUBCOMMANDS.flatMap(({ flags }) => flags)].some(
      ({ name, value }) => value && arg === `--${name}`,
    );
  const at = args.findIndex((arg, index) => !arg.startsWith('-') && !takesValue(args[index - 1]));
  const name = args[at];
  return name && findSubcommand(name) ? [name, ...args.toSpliced(at, 1)] : [...args];
}

function refuseUnknown(word: string): never {
  if (word.startsWith('-')) throw new UsageError(`Unknown option "${word}"; see tacet --help`);
  const names = SUBCOMMANDS.map(({ name }) => name);
  throw new UsageError(`Unknown command "${word}"${didYouMean(word, names) || '; see tacet --help'}`);
}

export async function runProgram(args: readonly string[]): Promise<void> {
  if (args[0] === '__complete') return answer(args.slice(1));
  const program = new Program('tacet')
    .description(SUMMARY)
    .usage('[options] [command]')
    .exitOverride()
    .allowExcessArguments()
    .configureOutput({ outputError: () => undefined })
    .configureHelp({
      showGlobalOptions: true,
      subcommandTerm: (command) => usageOf(findSubcommand(command.name()) ?? { name: 'help [COMMAND]' }),
    })
    .helpOption('-h, --help', HELP_FLAG.description)
    .action(async () => {
      const [unknown] = program.args;
      if (unknown !== undefined) refuseUnknown(unshield(unknown));
      const flags = globalFlags(program.opts());
      await (hasTerminal()
        ? openPlayer(flags)
        : withConfiguredServer(flags, (server, settings) => printReport(server, settings, flags)));
    });
  addFlags(program, GLOBAL_FLAGS);
  program.version(manifest.version, flagUsage(VERSION_FLAG), VERSION_FLAG.description);
  for (const [heading, subcommands] of subcommandsByHeading())
    for (const subcommand of subcommands) addSubcommand(program, heading, subcommand);
  program.commandsGroup('Other:').helpCommand('help [COMMAND]', 'Print help for a command');
  try {
    await program.parseAsync(commandFirst(shield(args)), { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.code === 'commander.help' && error.exitCode !== 0) process.exitCode = 2;
    else if (error.exitCode !== 0)
      throw new UsageError(sentence(unshield(error.message).replace(/^error: /, '')));
  }
}
