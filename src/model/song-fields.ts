import { type Format, renderFormat } from '../text/format.ts';
import { clock } from '../text/time.ts';
import { baseName, KEPT_TAGS, type Track, tagText, yearOf } from './track.ts';

type Reader = (track: Track) => string;

const READERS = new Map<string, Reader>([
  ...KEPT_TAGS.map((tag): [string, Reader] => [tag.toLowerCase(), (track) => tagText(track, tag)]),
  ['year', yearOf],
  ['file', ({ file }) => file],
  ['filename', ({ file }) => baseName(file)],
  ['time', ({ duration }) => (duration === undefined ? '' : clock(duration))],
]);

/** What a format in the config file can name. */
export const SONG_FIELD_NAMES = [...READERS.keys()];

export function formatSong(format: Format, track: Track): string {
  return renderFormat(format, (name) => READERS.get(name)?.(track));
}
