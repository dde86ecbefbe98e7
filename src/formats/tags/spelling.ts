import type { EditableTag, Field, Kind } from '../../model/tags/edit.ts';
import { Skip } from '../../model/tags/skip.ts';
import { taglib } from './taglib.ts';

/** The keys of a tag in ID3, M4A and, if more than its name, Vorbis comments. The first is written; all are read. */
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

function keysOf(kind: Kind, tag: EditableTag): readonly string[] {
  const [id3, m4a, vorbis = [tag.toUpperCase()]] = KEYS[tag];
  return kind === 'M4A' ? m4a : kind.startsWith('ID3') ? id3 : vorbis;
}

/** Descriptions count in any case, and a plain comment in any language. */
function general(key: string): string {
  return key.includes(':') ? key.replace(/^COMM:.{3}:$/s, 'COMM').toUpperCase() : key;
}

/** Those of a file's fields that hold the tag. */
export function fieldsOf(kind: Kind, tag: EditableTag, fields: readonly Field[]): Field[] {
  const keys = keysOf(kind, tag).map(general);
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

/** What the fields of one tag say. */
export function valuesIn(fields: readonly Field[]): string[] {
  return [...new Set(joinedDate(fields).map(readable))].filter(Boolean);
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
