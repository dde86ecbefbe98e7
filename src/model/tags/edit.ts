import type { TagName } from '../../mpd/index.ts';
import type { SongIdentity } from '../song-identity.ts';

/** In the order in which they are shown. */
export const EDITABLE_TAGS = [
  'Title',
  'Artist',
  'Album',
  'AlbumArtist',
  'Track',
  'Disc',
  'Date',
  'OriginalDate',
  'Genre',
  'Composer',
  'Conductor',
  'Performer',
  'Ensemble',
  'Work',
  'Grouping',
  'Label',
  'Mood',
  'Comment',
  'TitleSort',
  'ArtistSort',
  'AlbumSort',
  'AlbumArtistSort',
  'ComposerSort',
  'MUSICBRAINZ_ALBUMID',
] as const satisfies readonly TagName[];

export type EditableTag = (typeof EDITABLE_TAGS)[number];

/** The ways in which a file may store its tags. */
export const FILE_KINDS = ['FLAC', 'ID3v2.2', 'ID3v2.3', 'ID3v2.4', 'Ogg Vorbis', 'Opus', 'M4A'] as const;

export type Kind = (typeof FILE_KINDS)[number];

/** A value under the name that its format has for it, such as `TPE1` or `©ART`. */
export type Field = readonly [key: string, value: string];

/** One tag of one file. Without values the file lacks it. */
export interface TagState {
  readonly values: readonly string[];
  /** How the file spelt them, if not as tacet would, so that undo can do the same. */
  readonly fields?: readonly Field[] | undefined;
}

export interface TaggedFile {
  readonly file: string;
  readonly kind: Kind;
  readonly tags: Readonly<Partial<Record<EditableTag, TagState>>>;
  /** The tags with a value that stands only under another tagger's name for it, where MPD does not look. */
  readonly aliased?: readonly EditableTag[];
}

export interface TagChange {
  readonly tag: EditableTag;
  readonly from: TagState;
  readonly to: TagState;
}

export interface FileEdit {
  readonly file: string;
  readonly kind: Kind;
  readonly changes: readonly TagChange[];
}

/** The values that some tags are to have. */
export type Wanted = Partial<Record<EditableTag, readonly string[]>>;

export function sameValues(a: readonly string[] = [], b: readonly string[] = []): boolean {
  return a.length === b.length && a.every((value, index) => value === b[index]);
}

/** The edits for the files that differ from what is wanted of them. */
export function editsFor(
  files: readonly TaggedFile[],
  wantedOf: (file: TaggedFile, index: number) => Wanted | undefined,
): FileEdit[] {
  return files.flatMap((tagged, index) => {
    const wanted = wantedOf(tagged, index);
    const changes = EDITABLE_TAGS.flatMap((tag) => {
      const [from = { values: [] }, values] = [tagged.tags[tag], wanted?.[tag]];
      const differs = !sameValues(from.values, values) || tagged.aliased?.includes(tag);
      return values && differs ? { tag, from, to: { values } } : [];
    });
    return changes.length > 0 ? { file: tagged.file, kind: tagged.kind, changes } : [];
  });
}

export function reversed(edit: FileEdit): FileEdit {
  return { ...edit, changes: edit.changes.map(({ tag, from, to }) => ({ tag, from: to, to: from })) };
}

/** A bare number for a track or disc keeps the total of `3/12`, unless it lies beyond. `03` is 3 already. */
export function keepingTotal({ tags }: TaggedFile, wanted: Wanted): Wanted {
  const kept = { ...wanted };
  for (const tag of ['Track', 'Disc'] as const) {
    const [fresh = '', old = ''] = [wanted[tag]?.[0], tags[tag]?.values[0]];
    const [, number, total] = /^(\d+)(?:\/(\d+))?$/.exec(old) ?? [];
    if (!/^\d+$/.test(fresh)) continue;
    if (fresh === `${Number(number)}`) kept[tag] = [old];
    else if (Number(fresh) <= Number(total)) kept[tag] = [`${fresh}/${total}`];
  }
  return kept;
}

const IDENTITY_FIELDS: Partial<Record<EditableTag, keyof SongIdentity>> = {
  Title: 'title',
  Artist: 'artist',
  Album: 'album',
  Track: 'number',
  Disc: 'disc',
  Date: 'date',
  MUSICBRAINZ_ALBUMID: 'albumId',
};

/** What identifies the song both before the edit and after it. */
export function identityAcross(song: SongIdentity, { changes }: FileEdit): SongIdentity {
  const fields = changes.flatMap(({ tag }) => IDENTITY_FIELDS[tag] ?? []);
  return { ...song, ...Object.fromEntries(fields.map((field) => [field, undefined])) };
}
