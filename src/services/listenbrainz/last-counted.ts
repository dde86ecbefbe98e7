import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import * as v from 'valibot';
import type { Track } from '../../model/track.ts';
import { readJsonSync } from '../../system/json.ts';

/** How a play was when this tacet first saw it. Times are in seconds. */
export interface Sighting {
  readonly track: Track;
  readonly at: number;
  readonly position: number;
  readonly isUnderWay: boolean;
}

/** The play that was counted last. A tacet that comes in the middle of it finds it in a file. */
const Counted = v.object({
  file: v.string(),
  title: v.optional(v.string()),
  startedAt: v.number(),
  countedAt: v.number(),
  /** How far it had played by then. */
  position: v.number(),
});
type Counted = v.InferOutput<typeof Counted>;

const SLACK_SECONDS = 2;

/** MPD gives a play no name that lasts, so this goes by the song and the clock. */
function isSamePlay(counted: Counted | undefined, { track, at, position, isUnderWay }: Sighting): boolean {
  if (counted?.file !== track.file || counted.title !== track.title) return false;
  const duration = track.duration ?? Number.POSITIVE_INFINITY;
  const slack = Math.min(SLACK_SECONDS, duration / 4);
  const later = at - position - counted.startedAt;
  if (!isUnderWay) return Math.abs(later) < slack;
  const hadNoTimeToEnd = later < duration - slack;
  return hadNoTimeToEnd || position > counted.position - slack || counted.countedAt > at;
}

export function forgetOtherPlay(path: string, sighting: Sighting): void {
  if (existsSync(path) && !isSamePlay(readJsonSync(path, Counted), sighting)) rmSync(path, { force: true });
}

/** False if a tacet has counted this play already. */
export function noteCounted(path: string, sighting: Sighting, position: number): boolean {
  const { file, title } = sighting.track;
  const startedAt = sighting.at - sighting.position;
  const counted: Counted = { file, title, startedAt, countedAt: Date.now() / 1000, position };
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    if (readJsonSync(path, Counted)) forgetOtherPlay(path, sighting);
    writeFileSync(path, JSON.stringify(counted), { flag: 'wx', mode: 0o600 });
    return true;
  } catch {
    // A disk that takes no note must not cost the listen.
    return !isSamePlay(readJsonSync(path, Counted), sighting);
  }
}
