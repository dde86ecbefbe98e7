import { MpdArgumentError } from '../errors.ts';
import { LIMITS } from '../limits.ts';

/** An `undefined` argument is left out. */
export type Argument = string | number | boolean | undefined;

/** Quotes an argument, or a value inside a filter expression: MPD reads both the same way. */
export function quote(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}

/** One request line, without its newline. Errors never repeat an argument, which may be a password. */
export function requestLine(name: string, args: readonly Argument[]): string {
  let line = name;
  for (const argument of args) {
    if (argument !== undefined) line += ` ${quote(argumentText(name, argument))}`;
  }
  if (/[\n\0]/.test(line)) {
    throw new MpdArgumentError(`MPD cannot take a line break or a NUL character (in "${name}")`);
  }
  // A UTF-16 unit takes at most three bytes, so most lines need no counting.
  if (line.length * 3 >= LIMITS.requestLine && Buffer.byteLength(line) >= LIMITS.requestLine) {
    throw new MpdArgumentError(`"${name}" is too long: MPD takes ${LIMITS.requestLine} bytes in a request`);
  }
  return line;
}

function argumentText(name: string, argument: string | number | boolean): string {
  if (typeof argument === 'string') return argument;
  if (typeof argument === 'boolean') return argument ? '1' : '0';
  if (Number.isFinite(argument)) return String(argument);
  throw new MpdArgumentError(`"${name}" cannot take ${String(argument)} as an argument`);
}
