import { UsageError } from '../../system/usage-error.ts';
import { AUDIO_FILE } from '../track.ts';
import type { EditableTag, Wanted } from './edit.ts';
import { checkTagValues, toEditableTag } from './names.ts';

/** The tags that a path holds; undefined if it does not fit. */
export type PathReader = (file: string) => Wanted | undefined;

const SHAPES: Partial<Record<EditableTag, string>> = {
  Track: '[A-Z]?\\d+',
  Disc: '\\d+',
  Date: '\\d{4}(?:-\\d\\d){0,2}',
  OriginalDate: '\\d{4}(?:-\\d\\d){0,2}',
};
const ANY_TEXT = '[^/]+?';

function literal(text: string): string {
  return text
    .normalize()
    .replace(/[\\^$.+?()[\]{}|]/g, '\\$&')
    .replace(/\*+/g, '[^/]*?');
}

/** A pattern such as `%artist%/%album%/%track% - %title%` is laid over the end of a path, less its file's ending. */
export function pathReader(pattern: string): PathReader {
  const pieces = pattern.replace(AUDIO_FILE, '').split(/%(\w+)%/);
  const tags = pieces.filter((_, index) => index % 2 === 1).map(toEditableTag);
  if (tags.length === 0) throw new UsageError('The pattern names no tag; try %track% - %title%');
  const repeated = tags.find((tag, index) => tags.indexOf(tag) < index);
  if (repeated) throw new UsageError(`The pattern names ${repeated} twice`);
  const source = pieces.map((piece, index) =>
    index % 2 === 1 ? `(${SHAPES[toEditableTag(piece)] ?? ANY_TEXT})` : literal(piece),
  );
  const shape = new RegExp(`(?:^|/)${source.join('')}\\.\\w+$`, 'u');
  return (file) => {
    const found = shape.exec(file.normalize());
    if (!found) return undefined;
    const wanted: Wanted = {};
    for (const [index, tag] of tags.entries()) {
      const text = (found[index + 1] ?? '').trim();
      wanted[tag] = [tag === 'Track' || tag === 'Disc' ? text.replace(/^0+(?=\d)/, '') : text];
      try {
        checkTagValues(tag, wanted[tag]);
      } catch {
        return undefined;
      }
    }
    return Object.values(wanted).some(([value]) => !value) ? undefined : wanted;
  };
}
