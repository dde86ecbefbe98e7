import { keepingTotal, type TaggedFile, type Wanted } from '../../../model/tags/edit.ts';
import { pathReader } from '../../../model/tags/from-names.ts';
import { toEditableTag, typedValues } from '../../../model/tags/names.ts';

/** What one command wants of each song. */
export interface Rule {
  label(songs: string): string;
  /** `place` counts from 1 among all that were selected. Undefined if the song's path does not fit. */
  wanted(file: TaggedFile, place: number): Wanted | undefined;
}

export type RuleName = 'tag' | 'untag' | 'number-tracks' | 'tags-from-names';

/** Each throws for arguments that make no sense, before any file is read. */
export const RULES: Readonly<Record<RuleName, (args: readonly string[]) => Rule>> = {
  tag([name = '', text = '']): Rule {
    const tag = toEditableTag(name);
    const values = typedValues(tag, text);
    return {
      label: (songs) => `set the ${tag} of ${songs}`,
      wanted: (file) => keepingTotal(file, { [tag]: values }),
    };
  },
  untag([name = '']): Rule {
    const tag = toEditableTag(name);
    return { label: (songs) => `removed the ${tag} of ${songs}`, wanted: () => ({ [tag]: [] }) };
  },
  'number-tracks': () => ({
    label: (songs) => `numbered ${songs}`,
    wanted: (file, place) => keepingTotal(file, { Track: [`${place}`] }),
  }),
  'tags-from-names'([pattern = '']): Rule {
    const read = pathReader(pattern);
    return {
      label: (songs) => `tagged ${songs} by name`,
      wanted(file): Wanted | undefined {
        const wanted = read(file.file);
        return wanted && keepingTotal(file, wanted);
      },
    };
  },
};
