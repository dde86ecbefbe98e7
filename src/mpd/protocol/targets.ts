// Checks the arguments of destructive commands. Leaving one out means "everything", so a value that is passed
// but undefined, such as `song?.position`, must not count as left out.
import { MpdArgumentError } from '../errors.ts';
import { type Position, positionArg, type RangeInput, rangeArg } from './arguments.ts';

const OPEN_SIDES = { start: 'from the first song', end: 'to the last song' } as const;

function isMissing(value: unknown): boolean {
  return value === undefined || value === null || Number.isNaN(value);
}

export function targetRangeArg(command: string, range: RangeInput): string {
  if (typeof range !== 'object' || range === null) return rangeArg(range);
  for (const bound of ['start', 'end'] as const) {
    if (bound in range && isMissing(range[bound])) {
      throw new MpdArgumentError(
        `"${command}" was given a range whose ${bound} is ${range[bound]}. ` +
          `Give a position, or leave the "${bound}" key out for a range ${OPEN_SIDES[bound]}`,
      );
    }
  }
  // A Set or a promise has no keys, so it would read as `{}`.
  const kind = Object.prototype.toString.call(range).slice('[object '.length, -1);
  if (kind !== 'Object' && !('start' in range || 'end' in range))
    throw new MpdArgumentError(`A range must be an object with a start, an end or both, not this ${kind}`);
  return rangeArg(range);
}

export function targetArg(command: string, place: Position | RangeInput): string | number {
  return typeof place === 'number' ? positionArg(place) : targetRangeArg(command, place);
}

/**
 * Reads an optional last argument from the rest parameter `given`, and refuses one that is passed but
 * missing. `otherwise` says, for the error, what the command does without it.
 */
export function narrowingArg<T>(
  command: string,
  what: string,
  given: readonly [(T | undefined)?],
  otherwise: string,
): T | undefined {
  if (given.length === 0 || !isMissing(given[0])) return given[0];
  throw new MpdArgumentError(
    `"${command}" was given ${given[0]} as its ${what}. Give a ${what}, or leave the argument out to ${otherwise}`,
  );
}
