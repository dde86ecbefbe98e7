/** MPD's tags, spelled as it spells them. A server knows only some: see `tagTypes`. */
export const TAG_NAMES = [
  'Artist',
  'ArtistSort',
  'Album',
  'AlbumSort',
  'AlbumArtist',
  'AlbumArtistSort',
  'Title',
  'TitleSort',
  'Track',
  'Name',
  'Genre',
  'Mood',
  'Date',
  'OriginalDate',
  'Composer',
  'ComposerSort',
  'Performer',
  'Conductor',
  'Work',
  'Movement',
  'MovementNumber',
  'ShowMovement',
  'Ensemble',
  'Location',
  'Grouping',
  'Comment',
  'Disc',
  'Label',
  'MUSICBRAINZ_ARTISTID',
  'MUSICBRAINZ_ALBUMID',
  'MUSICBRAINZ_ALBUMARTISTID',
  'MUSICBRAINZ_TRACKID',
  'MUSICBRAINZ_RELEASETRACKID',
  'MUSICBRAINZ_WORKID',
  'MUSICBRAINZ_RELEASEGROUPID',
] as const;

export type TagName = (typeof TAG_NAMES)[number];

/** `AlbumArtist`, `albumArtist` or `albumartist`. */
export type TagInput = TagName | Uncapitalize<TagName> | Lowercase<TagName>;

const TAGS: ReadonlyMap<string, TagName> = new Map(TAG_NAMES.map((name) => [name, name]));

/** MPD takes a tag in any case, but answers in its own spelling. */
export function spelledAsMpd(tag: string): string {
  return TAG_NAMES.find((name) => name.toLowerCase() === String(tag).toLowerCase()) ?? tag;
}

export function toTagName(key: string): TagName | undefined {
  return TAGS.get(key);
}
