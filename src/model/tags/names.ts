import { UsageError } from '../../system/usage-error.ts';
import { didYouMean } from '../../text/similar.ts';
import { EDITABLE_TAGS, type EditableTag } from './edit.ts';

const OTHER_NAMES: Readonly<Record<string, string>> = {
  year: 'date',
  tracknumber: 'track',
  discnumber: 'disc',
};
/** In a title or a comment a semicolon is only punctuation. */
const LIST_TAG = /Artist|Composer|Conductor|Performer|Ensemble|Genre|Label|Mood/;
const DATE = /^\d{4}(-(0[1-9]|1[0-2])(-(0[1-9]|[12]\d|3[01])(T[\d:]+Z?)?)?)?$/;

export function editableNames(): string[] {
  return EDITABLE_TAGS.map((tag) => tag.toLowerCase());
}

export function toEditableTag(word: string): EditableTag {
  const plain = (name: string): string => name.toLowerCase().replace(/[-_ ]/g, '');
  const wanted = OTHER_NAMES[plain(word)] ?? plain(word);
  const tag = EDITABLE_TAGS.find((name) => plain(name) === wanted);
  if (tag) return tag;
  const hint = didYouMean(word, editableNames()) || ', such as title, artist, album or date';
  throw new UsageError(`"${word}" is not a tag that can be edited${hint}`);
}

/** Throws for new values that players would misread. */
export function checkTagValues(tag: EditableTag, values: readonly string[]): void {
  if (values.length > 1 && /^(Title|Track|Disc)$/.test(tag)) throw new UsageError(`A song has one ${tag}`);
  for (const value of values) {
    if (/[\0-\x08\x0b\x0c\x0e-\x1f\x7f\p{Cs}]/u.test(value))
      throw new UsageError(`The ${tag} holds a control character, or a byte that is not UTF-8`);
    if (tag.endsWith('Date') && !DATE.test(value))
      throw new UsageError(`"${value}" is not a date such as 1999, 1999-05 or 1999-05-06`);
    // Records number their tracks by side.
    if ((tag === 'Track' || tag === 'Disc') && !/^[A-Z]?\d+(\/\d+)?$/i.test(value))
      throw new UsageError(`"${value}" is not a ${tag.toLowerCase()} number such as 3 or 3/12`);
  }
}

/** `A; B` is two names, and `A\; B` is one. */
export function typedValues(tag: EditableTag, text: string): string[] {
  const parts = LIST_TAG.test(tag)
    ? text.split(/(?<!\\);/).map((part) => part.replaceAll('\\;', ';'))
    : [text];
  const values = [...new Set(parts.map((part) => part.trim()))].filter(Boolean);
  if (values.length === 0)
    throw new UsageError(`The ${tag} is empty; "untag ${tag.toLowerCase()}" removes it`);
  checkTagValues(tag, values);
  return values;
}
