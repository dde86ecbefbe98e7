import type { EditableTag, Field, Kind } from '../../model/tags/edit.ts';
import { Skip } from '../../model/tags/skip.ts';
import { taglib } from './taglib.ts';

/** The keys of a tag in ID3, M4A and, if more than its name, Vorbis comments. The first is added; all are read. */
const KEYS: Readonly<Record<EditableTag, readonly [id3: string[], m4a: string[], vorbis?: string[]]>> = {
  Title: [['TIT2'], ['©nam']],
  Artist: [['TPE1'], ['©ART']],
  Album: [['TALB'], ['©alb']],
  AlbumArtist: [['TPE2'], ['aART']],
  Track: [['TRCK'], ['trkn'], ['TRACKNUMBER', 'TRACK']],
  Disc: [['TPOS'], ['disk'], ['DISCNUMBER', 'DISC']],
  Date: [['TDRC', 'TYER', 'TDAT', 'TIME'], ['©day']],
  OriginalDate: [['TDOR', 'TORY'], ['----:ORIGINALDATE']],
  Genre: [['TCON'], ['©gen', 'gnre']],
  Composer: [['TCOM'], ['©wrt']],
  Conductor: [['TPE3'], ['----:CONDUCTOR']],
  Performer: [['TPE4'], ['----:PERFORMER']],
  Ensemble: [['TXXX:ENSEMBLE'], ['----:ENSEMBLE']],
  Work: [['TXXX:WORK'], ['----:WORK', '©wrk']],
  Grouping: [['TIT1'], ['©grp']],
  Label: [['TPUB'], ['----:LABEL']],
  Mood: [['TMOO'], ['----:MOOD']],
  Comment: [['COMM:eng:'], ['©cmt'], ['COMMENT', 'DESCRIPTION']],
  TitleSort: [['TSOT'], ['sonm']],
  ArtistSort: [['TSOP'], ['soar']],
  AlbumSort: [['TSOA'], ['soal']],
  AlbumArtistSort: [['TSO2', 'TXXX:ALBUMARTISTSORT'], ['soaa']],
  ComposerSort: [['TSOC'], ['soco']],
  MUSICBRAINZ_ALBUMID: [['TXXX:MusicBrainz Album Id'], ['----:MusicBrainz Album Id']],
};

/**
 * The further names under which beets, Picard, foobar2000 and ffmpeg keep a tag: as a Vorbis comment, a `TXXX` frame or
 * a freeform M4A item. tacet adds none of them, but changes those that a file has, or the old value would come back.
 */
const ALIASES: Readonly<Partial<Record<EditableTag, readonly string[]>>> = {
  AlbumArtist: ['ALBUM ARTIST', 'ALBUM_ARTIST'],
  Date: ['YEAR'],
  OriginalDate: ['ORIGINALYEAR', 'ORIGINAL YEAR'],
  Label: ['PUBLISHER', 'ORGANIZATION'],
  MUSICBRAINZ_ALBUMID: ['MUSICBRAINZ ALBUM ID'],
};
const YEAR_ONLY = /(^|:)(ORIGINAL)?YEAR$/i;
/** A format's own keys, as against names that a tagger chose. They exclude each other, as `TYER` and `TDRC` do. */
const FIXED_KEY = /^(TDRC|TYER|TDAT|TIME|TDOR|TORY|gnre|COMM:.*)$/s;

function keysOf(kind: Kind, tag: EditableTag): readonly string[] {
  const [id3, m4a, vorbis = [tag.toUpperCase()]] = KEYS[tag];
  return kind === 'M4A' ? m4a : kind.startsWith('ID3') ? id3 : vorbis;
}

/** Descriptions count in any case, and a plain comment in any language. */
function general(key: string): string {
  return key.includes(':') ? key.replace(/^COMM:.{3}:$/s, 'COMM').toUpperCase() : key;
}

/** Whether the key is one of the tag's usual ones, and so no alias. */
export function isUsualKey(kind: Kind, tag: EditableTag, key: string): boolean {
  return keysOf(kind, tag).map(general).includes(general(key));
}

/** The fields of a file that hold the tag, under any spelling. */
export function fieldsOf(kind: Kind, tag: EditableTag, fields: readonly Field[]): Field[] {
  const prefix = kind === 'M4A' ? '----:' : kind.startsWith('ID3') ? 'TXXX:' : '';
  const aliases = [tag.toUpperCase(), ...(ALIASES[tag] ?? [])].map((name) => prefix + name);
  const keys = [...keysOf(kind, tag), ...aliases].map(general);
  return fields.filter(([key]) => keys.includes(general(key)));
}

function readable([key, value]: Field): string {
  const number =
    key === 'gnre' ? Number(value) - 1 : key === 'TCON' ? /^\(?(\d+)\)?$/.exec(value)?.[1] : undefined;
  const genre = number === undefined ? undefined : taglib().Genres.indexToAudioDirect(Number(number));
  return genre ?? (key === 'TCON' ? value.replace(/^\(\d+\)(?=\w)/, '') : value);
}

/** ID3v2.3 keeps the day as DDMM, and the time as HHMM, apart from the year. */
function joinedDate(fields: readonly Field[]): Field[] {
  const pairsIn = (name: string): string[] | undefined =>
    /^(\d\d)(\d\d)$/.exec(fields.find(([key]) => key === name)?.[1] ?? '')?.slice(1);
  const [day, time] = [pairsIn('TDAT'), pairsIn('TIME')];
  const rest = day ? `-${day.reverse().join('-')}${time ? `T${time.join(':')}` : ''}` : '';
  return fields.flatMap(([key, value]): Field[] =>
    key === 'TDAT' || key === 'TIME' ? [] : [[key, key === 'TYER' && value ? value + rest : value]],
  );
}

/** What the fields of one tag say. A year that only repeats the start of a date says nothing more. */
export function valuesIn(fields: readonly Field[]): string[] {
  const joined = joinedDate(fields);
  const isRepeat = ([key, year]: Field): boolean =>
    YEAR_ONLY.test(key) &&
    joined.some(([other, date]) => !YEAR_ONLY.test(other) && Number.parseInt(date, 10) === Number(year));
  return [...new Set(joined.filter((field) => !isRepeat(field)).map(readable))].filter(Boolean);
}

/** A date that the old frames cannot hold goes into the new one, which MPD and most others read there too. */
function olderDate(tag: EditableTag, values: readonly string[]): Field[] | undefined {
  const [, year, month, day] = /^(\d{4})(?:-(\d\d)-(\d\d))?$/.exec(values.join('\n')) ?? [];
  if (!year) return undefined;
  if (tag === 'OriginalDate') return day ? undefined : [['TORY', year]];
  return tag === 'Date' ? [['TYER', year], ...(day ? [['TDAT', day + month] as const] : [])] : undefined;
}

function asNumbers(tag: EditableTag, value: string): string {
  const [number = 0, total] = value.split('/').map(Number);
  if (!/^\d+(\/\d+)?$/.test(value) || Math.max(number, total ?? 0) > 0xffff)
    throw new Skip(`M4A takes only a number as its ${tag}`);
  return total ? `${number}/${total}` : `${number}`;
}

/** The fields in which this kind of file keeps the values. */
export function spell(kind: Kind, tag: EditableTag, values: readonly string[]): Field[] {
  const [key = ''] = keysOf(kind, tag);
  const isNumeric = key === 'trkn' || key === 'disk';
  return (
    (kind === 'ID3v2.2' || kind === 'ID3v2.3' ? olderDate(tag, values) : undefined) ??
    values.map((value) => [key, isNumeric ? asNumbers(tag, value) : value])
  );
}

/** The same values under each other spelling that is `present` in the file and that `fields` lack. */
export function respell(
  kind: Kind,
  tag: EditableTag,
  fields: readonly Field[],
  present: readonly Field[],
): Field[] {
  const taken = new Set([keysOf(kind, tag)[0], ...fields.map(([key]) => key)]);
  const values = valuesIn(fields);
  return [...new Set(present.map(([key]) => key))]
    .filter((key) => !taken.has(key) && !FIXED_KEY.test(key))
    .flatMap((key) => values.map((value): Field => [key, YEAR_ONLY.test(key) ? value.slice(0, 4) : value]));
}
