import { loadConfig } from '../../app/settings/load-config.ts';
import type { Argument } from '../../commands/command.ts';
import { DEFAULT_SETTINGS } from '../../config/settings.ts';
import { type OpenServer, withServer } from '../../host/open-server.ts';
import { clean } from '../../text/clean.ts';
import { type Flag, GLOBAL_FLAGS, HELP_FLAG, OUTPUT_FLAGS, VERSION_FLAG } from '../flags.ts';
import { connectHeadless, headlessContext } from '../headless.ts';
import { findSubcommand, SUBCOMMANDS } from '../subcommands.ts';
import { COMPLETE_FILES } from './scripts.ts';

interface Choice {
  readonly name: string;
  readonly description?: string;
}

/** Tab must not hang on a server that is away. */
const PATIENCE_SECONDS = '2';

async function valuesOf(
  argument: Argument | undefined,
  typed: string,
  given: ReadonlyMap<string, string>,
): Promise<Choice[]> {
  if (argument?.isFile) process.exitCode = COMPLETE_FILES;
  const complete = argument?.complete;
  if (!complete) return [];
  process.env.MPD_TIMEOUT = PATIENCE_SECONDS;
  // Only the flags that name a server count: Tab never starts one.
  const flags = Object.fromEntries([...given].filter(([name]) => /^(host|ssh|server|config)$/.test(name)));
  const port = given.get('port');
  const { settings, serverInDoubt } = await loadConfig(flags, process.env);
  const choicesAt = async (server: OpenServer, connect: boolean): Promise<Choice[]> => {
    const context = headlessContext(server, process.env, settings, given.get('partition'));
    if (connect) await connectHeadless(context).catch(() => undefined);
    return (await complete(context, typed)).map((name) => ({ name }));
  };
  // Fixed choices need no server, so they are offered even if it is in doubt or out of reach.
  const offline = (): Promise<Choice[]> =>
    withServer({}, DEFAULT_SETTINGS, (server) => choicesAt(server, false));
  if (serverInDoubt) return offline();
  const chosen = { ...flags, ...(port && { port: Number(port) }), unattended: true };
  return withServer(chosen, settings, (server) => choicesAt(server, true)).catch(offline);
}

async function choicesAfter(before: readonly string[], typed: string): Promise<readonly Choice[]> {
  const operands: string[] = [];
  const given = new Map<string, string>();
  const ownFlags = (): readonly Flag[] => findSubcommand(operands[0])?.flags ?? [];
  let awaiting: Flag | undefined;
  for (const word of before.map((each) => (each === '-f' ? '--format' : each))) {
    const [, name, value] = /^--([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
    if (name !== undefined && value !== undefined) given.set(name, value);
    else if (name === undefined && awaiting) given.set(awaiting.name, word);
    else if (name === undefined) operands.push(word);
    awaiting = [...GLOBAL_FLAGS, ...OUTPUT_FLAGS, ...ownFlags()].find(
      (flag) => flag.value && word === `--${flag.name}`,
    );
  }
  const [name, ...args] = operands;
  if (typed.startsWith('--') || (typed === '-' && name === undefined)) {
    const flags = [...ownFlags(), ...GLOBAL_FLAGS, HELP_FLAG, VERSION_FLAG];
    return flags.map((flag) => ({ ...flag, name: `--${flag.name}` }));
  }
  if (awaiting) return valuesOf(awaiting.value, typed, given);
  if (name === undefined || name === 'help') return SUBCOMMANDS;
  const declared = findSubcommand(name)?.args ?? [];
  const last = declared.at(-1);
  return valuesOf(declared[args.length] ?? (last?.takes === 'many' ? last : undefined), typed, given);
}

async function matches(before: readonly string[], typed: string): Promise<Choice[]> {
  const choices = await choicesAfter(before, typed);
  return choices.filter(({ name }) => name.startsWith(typed) && clean(name) === name);
}

/** Bash gives the line up to the cursor, and the end of it that a completion will replace. */
async function forBash([line = '', replaced = '']: readonly string[]): Promise<string[]> {
  const { words, quote } = splitLine(line);
  const typed = words.at(-1) ?? '';
  const kept = typed.length - splitLine(replaced, quote).words.join(' ').length;
  return (await matches(words.slice(1, -1), typed)).map(({ name }) => escapeForBash(name.slice(kept), quote));
}

async function forZsh(words: readonly string[]): Promise<string[]> {
  return (await matches(words.slice(0, -1), words.at(-1) ?? '')).map(({ name, description }) =>
    [name.replace(/[\\:]/g, '\\$&'), ...(description ? [description] : [])].join(':'),
  );
}

async function forFish(words: readonly string[]): Promise<string[]> {
  const typed = splitLine(words.at(-1) ?? '').words.join(' ');
  return (await matches(words.slice(0, -1), typed)).map(
    ({ name, description = '' }) => `${name}\t${description}`,
  );
}

/** `tacet __complete SHELL WORD…`, which the completion scripts call. */
export async function answer([shell, ...words]: readonly string[]): Promise<void> {
  const lines = await (shell === 'bash' ? forBash : shell === 'zsh' ? forZsh : forFish)(words);
  process.stdout.write(lines.map((line) => `${line}\n`).join(''));
}

export interface TypedLine {
  /** Without their quoting. The last is the one at the cursor, and may be empty. */
  readonly words: string[];
  /** The quote that is still open, if any. */
  readonly quote: string;
}

/** Splits a half-typed shell line. Nothing in it is expanded or run. */
export function splitLine(line: string, openQuote = ''): TypedLine {
  const words: string[] = [];
  let word: string | undefined;
  let quote = openQuote;
  for (let at = 0; at < line.length; at++) {
    const character = line.charAt(at);
    const escapes =
      character === '\\' && (quote === '' || (quote === '"' && /["$`\\]/.test(line.charAt(at + 1))));
    if (escapes) word = (word ?? '') + line.charAt(++at);
    else if (quote ? character === quote : /["']/.test(character)) {
      quote = quote ? '' : character;
      word ??= '';
    } else if (quote || !/[ \t\n]/.test(character)) word = (word ?? '') + character;
    else if (word !== undefined) {
      words.push(word);
      word = undefined;
    }
  }
  return { words: [...words, word ?? ''], quote };
}

/** Bash inserts a completion as it is, so a song's name must not be able to act as shell syntax. */
export function escapeForBash(text: string, quote: string): string {
  if (quote === "'") return text.replaceAll("'", "'\\''");
  if (quote === '"') return text.replace(/["$`\\]/g, '\\$&').replaceAll('!', '"\\!"');
  return text.replace(/[^\w/.,+%\u0080-\uffff-]/g, '\\$&');
}
