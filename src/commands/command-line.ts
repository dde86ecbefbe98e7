import type { Done } from '../model/write-result.ts';
import { UsageError } from '../system/usage-error.ts';
import { didYouMean } from '../text/similar.ts';
import { type Address, splitAddress } from './address.ts';
import { type Command, type Context, type Signature, takesAddress, usageOf } from './command.ts';

export interface Invocation {
  readonly command: Command;
  readonly args: readonly string[];
  readonly address?: Address | undefined;
}

/** Parts the lines of a list, which a key can be bound to. No line that `lineOf` gives holds it. */
export const LINE_BREAK = '\n';

export function findCommand(table: readonly Command[], word: string): Command | undefined {
  return table.find(({ name, aliases }) => name === word || aliases?.includes(word));
}

/** The line in its standard spelling. */
export function lineOf({ address, command, args }: Invocation): string {
  return [...(address ? [address.text] : []), command.name, ...args].join(' ').replaceAll(LINE_BREAK, ' ');
}

/** A line, or a list of them, for the user to read. */
export function lineLabel(lines: string): string {
  return lines.replaceAll(LINE_BREAK, '; ');
}

export function splitFirstWord(text: string): [string, string] {
  const [, word = '', rest = ''] = /^\s*(\S*)\s*(.*)$/s.exec(text) ?? [];
  return [word, rest];
}

export function checkArguments(command: Signature, args: readonly string[]): void {
  const declared = command.args ?? [];
  const missing = declared[args.length];
  const tooMany = args.length > declared.length && declared.at(-1)?.takes !== 'many';
  if (tooMany) throw new UsageError(`Unexpected "${args[declared.length]}"; usage: ${usageOf(command)}`);
  if (missing && !missing.optional)
    throw new UsageError(`${missing.name} is missing; usage: ${usageOf(command)}`);
}

/** Throws for an argument that can never be right. */
export function checkValues(command: Signature, args: readonly string[]): void {
  for (const [index, arg] of args.entries()) (command.args?.[index] ?? command.args?.at(-1))?.check?.(arg);
}

/** An address alone goes to its row, or marks its rows. */
function withCommand(line: string): [Address | undefined, string] {
  const [address, rest] = splitAddress(line);
  if (!address || rest.trim() !== '') return [address, rest];
  if (/^\d+$/.test(address.text)) return [undefined, `row ${address.text}`];
  const [span] = address.spans;
  return [address, span && span.from === span.to && !address.query ? 'go' : 'mark'];
}

/** There is no quoting: a name or a path is the last argument and is taken as typed. */
export function parseLine(table: readonly Command[], line: string): Invocation {
  const [address, commandText] = withCommand(line);
  const [name, text] = splitFirstWord(commandText);
  const command = findCommand(table, name);
  if (!command) {
    throw new UsageError(
      `Unknown command "${name}"${didYouMean(
        name,
        table.map((other) => other.name),
      )}`,
    );
  }
  if (address && !takesAddress(command))
    throw new UsageError(`"${name}" takes no songs, so it cannot follow "${address.text}"`);
  const args: string[] = [];
  for (let rest = text.trim(); rest !== ''; ) {
    const [word, after] = command.args?.[args.length]?.takes === 'rest' ? [rest, ''] : splitFirstWord(rest);
    args.push(word);
    rest = after;
  }
  checkArguments(command, args);
  return { command, args, address };
}

export function invoke(context: Context, { command, args }: Invocation): Done {
  const reason = command.unavailable?.(context);
  if (reason) throw new Error(reason);
  return command.run(context, args);
}
