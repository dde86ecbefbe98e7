import { MpdArgumentError } from '../errors.ts';

declare const brand: unique symbol;

/** Names a queue entry wherever it moves. Valid only until MPD restarts. */
export type SongId = number & { readonly [brand]: 'SongId' };
/** A place in the queue or in a playlist, from 0. Any number will do, except a SongId. */
export type Position = number & { readonly [brand]?: undefined };

/** From `start` (default 0) up to but not including `end` (default: to the last). */
export interface Range {
  start?: Position | undefined;
  end?: Position | undefined;
}

/** A range as MPD writes it: `'0:2'`, or `'3:'` to the last. */
export type RangeText = `${number}:${number | ''}`;
export type RangeInput = Range | RangeText;

/** A part of a song, in seconds. */
export interface TimeRange {
  start?: number | undefined;
  end?: number | undefined;
}

export interface RelativePosition {
  readonly side: 'after' | 'before';
  readonly offset: number;
}

export type Destination = Position | RelativePosition;
/** A URI, or a song that has one. */
export type Uri = string | { readonly file: string };

export function songId(id: number): SongId {
  return id as SongId;
}

/** `afterCurrent(0)` is just after the current song. Needs MPD 0.23. */
export function afterCurrent(offset = 0): RelativePosition {
  return { side: 'after', offset };
}

/** `beforeCurrent(0)` is just before the current song. Needs MPD 0.23. */
export function beforeCurrent(offset = 0): RelativePosition {
  return { side: 'before', offset };
}

/** In a message, `'42'` would look like the number that was asked for. */
function refuseText(what: string, value: unknown): void {
  if (typeof value !== 'string') return;
  throw new MpdArgumentError(
    `${what} must be a number, not the text ${JSON.stringify(value)}: convert it with Number()`,
  );
}

/** MPD reads -1 as "everything", so a failed `indexOf` must never reach it. */
export function whole(what: string, value: number, max = 2 ** 32 - 1): number {
  if (Number.isInteger(value) && value >= 0 && value <= max) return value;
  refuseText(what, value);
  const bounds = value > max ? `from 0 to ${max}` : 'of 0 or more';
  throw new MpdArgumentError(`${what} must be a whole number ${bounds}, not ${value}`);
}

export function idArg(id: SongId): number {
  return whole('A song id', id);
}

export function positionArg(position: Position): number {
  return whole('A position', position);
}

/** Text is never passed on as it is: MPD would read `-1` as everything. */
function parseRange(text: string, form: RegExp, advice: string): Range {
  const [, start, end] = form.exec(text) ?? [];
  if (start === undefined) throw new MpdArgumentError(`${JSON.stringify(text)} is not a range. ${advice}`);
  return { start: start ? Number(start) : undefined, end: end ? Number(end) : undefined };
}

export function rangeArg(given: RangeInput): string {
  const range =
    typeof given === 'string'
      ? parseRange(given, /^(\d+):(\d*)$/, 'Write "0:2", "3:" to the last, or a number for one position')
      : given;
  if (!isRange(range)) throw new MpdArgumentError('A range must be an object with a start, an end or both');
  const { start = 0, end } = range;
  positionArg(start);
  if (end !== undefined && positionArg(end) < start) {
    throw new MpdArgumentError(`A range cannot end (${end}) before it starts (${start})`);
  }
  return `${start}:${end ?? ''}`;
}

/** A song or an array given by mistake would read as the range with no bounds, which is everything. */
function isRange(value: unknown): boolean {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return false;
  return 'start' in value || 'end' in value || Object.keys(value).length === 0;
}

export function positionOrRangeArg(place: Position | RangeInput): string | number {
  return typeof place === 'number' ? positionArg(place) : rangeArg(place);
}

export function isRelative(destination: Destination | undefined): destination is RelativePosition {
  return typeof destination === 'object' && destination !== null;
}

export function destinationArg(destination: Destination): string | number {
  if (!isRelative(destination)) return positionArg(destination);
  return `${destination.side === 'after' ? '+' : '-'}${whole('An offset', destination.offset)}`;
}

export function secondsArg(seconds: number): number {
  if (Number.isFinite(seconds) && seconds >= 0) return Math.round(seconds * 1000) / 1000;
  refuseText('A time', seconds);
  throw new MpdArgumentError(`A time must be 0 seconds or more, not ${seconds}`);
}

export function timeRangeArg(given: TimeRange | RangeText): string {
  const { start, end } =
    typeof given === 'string'
      ? parseRange(given, /^([\d.]*):([\d.]*)$/, 'Write seconds, as in "5:12.5"')
      : given;
  return `${optional(secondsArg, start) ?? ''}:${optional(secondsArg, end) ?? ''}`;
}

export function uriArg(uri: Uri): string {
  const text = typeof uri === 'string' ? uri : uri?.file;
  if (typeof text === 'string') return text;
  if (Array.isArray(uri)) {
    throw new MpdArgumentError(
      'Expected one URI or song, not an array. For several, write batch(songs.map((song) => commands.add(song)))',
    );
  }
  throw new MpdArgumentError(`Expected a URI or a song, not ${String(uri)}`);
}

/** Encodes an argument that may be left out. */
export function optional<T, R>(encode: (value: T) => R, value: T | undefined): R | undefined {
  return value === undefined ? undefined : encode(value);
}
