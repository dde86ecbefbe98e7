import type { Stats } from 'node:fs';
import type { TaggedFile } from '../../model/tags/edit.ts';
import type { Inventory } from './inventory.ts';

/** What MPD says of a song. */
export interface Description {
  /** In seconds since 1970. */
  readonly modified: number | undefined;
  readonly duration: number | undefined;
  readonly names: Readonly<Partial<Record<'Title' | 'Artist' | 'Album', string | undefined>>>;
}

/** Decoders differ over where the audio starts. */
const SAME_LENGTH_SECONDS = 2;

function letters(text: string): string {
  return text.replace(/[^\p{L}\p{N}]/gu, '');
}

/** MPD puts `?` for bytes that are not UTF-8, and some of its decoders join several values. */
function sameName(theirs: string, ours: readonly string[]): boolean {
  const plain = theirs.includes('?') ? (text: string): string => text.replace(/\W/g, '') : letters;
  return [...ours, ours.join('')].some((value) => plain(value) === plain(theirs));
}

/** Whether all that MPD shows comes from the ID3 tag of a FLAC. The first Vorbis comment would hide it. */
export function hasOnlyStrayTags({ hasStrayId3 }: Inventory, { tags }: TaggedFile): boolean {
  return hasStrayId3 === true && Object.keys(tags).length === 0;
}

/** A music folder may be the wrong one, or an old copy, and still have a file of that name. */
export function isDescribed(
  song: Description,
  stats: Stats,
  inventory: Inventory,
  tagged: TaggedFile,
): boolean {
  const { duration } = inventory;
  const names = hasOnlyStrayTags(inventory, tagged) ? {} : song.names;
  return (
    song.modified === Math.floor(stats.mtimeMs / 1000) &&
    !(duration && song.duration && Math.abs(duration - song.duration) > SAME_LENGTH_SECONDS) &&
    (['Title', 'Artist', 'Album'] as const).every((tag) => {
      const theirs = names[tag];
      return theirs === undefined || sameName(theirs, tagged.tags[tag]?.values ?? []);
    })
  );
}
