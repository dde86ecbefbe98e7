import * as v from 'valibot';
import type { Track } from './track.ts';

const Text = v.optional(v.string());

/** What is kept about a song, so that it can be recognised later. It is a flat record of plain JSON values. */
export const SongIdentity = v.object({
  file: v.string(),
  title: Text,
  artist: Text,
  album: Text,
  number: Text,
  duration: v.optional(v.number()),
});
export type SongIdentity = Readonly<v.InferOutput<typeof SongIdentity>>;

export function identityOf({ file, title, number, duration, common }: Track): SongIdentity {
  return { file, title, number, duration, artist: common.Artist?.join(', '), album: common.Album?.[0] };
}

/** Whether the song that a path holds now is the one that it held. What is not known of either proves nothing. */
export function isSameSong(then: SongIdentity, now: SongIdentity): boolean {
  const differs = (field: keyof SongIdentity): boolean =>
    then[field] !== undefined && now[field] !== undefined && then[field] !== now[field];
  return !differs('duration') || !differs('title');
}
