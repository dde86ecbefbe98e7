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

/** MPD reads -1 as "everything", so a failed `indexOf` must never reach it. */
export function whole(what: string, value: number, max = 2 ** 32 - 1): number {
  if (Number.isInteger(value) && value >= 0 && value <= max) return value;
  const bounds = value > max ? `from 0 to ${max}` : 'of 0 or more';
  throw new MpdArgumentError(`${what} must be a whole number ${bounds}, not ${value}`);
}

export function idArg(id: SongId): number {
  return whole('A song id', id);
}

export function positionArg(position: Position): number {
  return whole('A position', position);
}

export function rangeArg(range: Range): string {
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

export function positionOrRangeArg(place: Position | Range): string | number {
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
  throw new MpdArgumentError(`A time must be 0 seconds or more, not ${seconds}`);
}

export function uriArg(uri: Uri): string {
  const text = typeof uri === 'string' ? uri : uri?.file;
  if (typeof text === 'string') return text;
  throw new MpdArgumentError(`Expected a URI or a song, not ${String(uri)}`);
}

/** Encodes an argument that may be left out. */
export function optional<T, R>(encode: (value: T) => R, value: T | undefined): R | undefined {
  return value === undefined ? undefined : encode(value);
}
