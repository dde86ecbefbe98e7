import type { Done } from '../store/model/reply.ts';
import { didYouMean } from '../text/similar.ts';
import { UsageError } from '../text/usage-error.ts';
import type { Context } from './command.ts';
import { type Command, type Signature, usageOf } from './command.ts';

export interface Invocation {
  readonly command: Command;
  readonly args: readonly string[];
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

/** There is no quoting: a name or a path is the last argument and is taken as typed. */
export function parseLine(table: readonly Command[], line: string): Invocation {
  const [name, text] = splitFirstWord(/^\s*\d+\s*$/.test(line) ? `row ${line}` : line);
  const command = table.find((candidate) => candidate.name === name);
  if (!command) {
    throw new UsageError(
      `Unknown command "${name}"${didYouMean(
        name,
        table.map((other) => other.name),
      )}`,
    );
  }
  const args: string[] = [];
  for (let rest = text.trim(); rest !== ''; ) {
    const [word, after] = command.args?.[args.length]?.takes === 'rest' ? [rest, ''] : splitFirstWord(rest);
    args.push(word);
    rest = after;
  }
  checkArguments(command, args);
  return { command, args };
}

export function invoke(context: Context, { command, args }: Invocation): Done {
  const reason = command.unavailable?.(context);
  if (reason) throw new Error(reason);
  return command.run(context, args);
}
