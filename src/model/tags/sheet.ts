import { clean, squeezed } from '../../text/clean.ts';
import { count } from '../../text/wording.ts';
import {
  EDITABLE_TAGS,
  type EditableTag,
  editsFor,
  type FileEdit,
  sameValues,
  type TaggedFile,
  type Wanted,
} from './edit.ts';
import { checkTagValues, toEditableTag } from './names.ts';
import type { Skipped } from './skip.ts';

const INSTRUCTIONS = `# Change, add or delete "Tag: value" lines, then save and quit. You will see
# what changes before any file does. Repeat a tag to give it several values.
# Leave the [headings] as they are. Lines that start with # are ignored.
`;
const LINE_BREAK = '⏎';
/** These belong to each song, even where all happen to agree. */
const OWN_TAGS: readonly EditableTag[] = ['Title', 'Track'];
/** An empty line is offered for these, to be filled in. */
const USUAL_TAGS: readonly EditableTag[] = ['Title', 'Artist', 'Album', 'Track', 'Date', 'Genre'];

/** The values under one heading, as text, with the line on which each tag ends. */
type Block = Map<EditableTag, { values: string[]; line: number }>;

function shown(value: string): string {
  return clean(value.replace(/\r?\n/g, LINE_BREAK)).trim();
}

function shownValues({ tags }: TaggedFile, tag: EditableTag): string[] {
  return (tags[tag]?.values ?? []).map(shown).filter(Boolean);
}

/** Songs' tags as text to edit: what they share once, then each song. */
export class Sheet {
  readonly #files: readonly TaggedFile[];
  readonly #shared = new Map<EditableTag, readonly string[]>();
  readonly #headings: readonly string[];
  readonly #notes: string;

  constructor(files: readonly TaggedFile[], skips: readonly Skipped[] = []) {
    this.#notes = skips.map(({ file, reason }) => `# ${clean(`Left out: ${file}: ${reason}`)}\n`).join('');
    this.#files = files;
    const [first] = files;
    for (const tag of files.length > 1 ? EDITABLE_TAGS : []) {
      const values = first ? shownValues(first, tag) : [];
      if (!OWN_TAGS.includes(tag) && files.every((file) => sameValues(shownValues(file, tag), values)))
        this.#shared.set(tag, values);
    }
    this.#headings = [
      `[All ${count(files.length, 'song')}]`,
      ...files.map(({ file }, index) => `[${index + 1}] ${clean(file)}`),
    ];
  }

  get text(): string {
    const lines = (tag: EditableTag, values: readonly string[]): string[] =>
      (values.length === 0 && USUAL_TAGS.includes(tag) ? [''] : values).map((value) => `${tag}: ${value}`);
    const blocks = [
      [...this.#shared].flatMap(([tag, values]) => lines(tag, values)),
      ...this.#files.map((file) =>
        EDITABLE_TAGS.flatMap((tag) => (this.#shared.has(tag) ? [] : lines(tag, shownValues(file, tag)))),
      ),
    ].map((block, index) => `\n${[this.#headings[index], ...block].join('\n')}\n`);
    return INSTRUCTIONS + this.#notes + blocks.slice(this.#files.length > 1 ? 0 : 1).join('');
  }

  /**
   * Throws at the first line that makes no sense. A changed line of a song counts before one that was changed for
   * all, and that before the song's unchanged lines. A block that was deleted whole changes nothing.
   */
  edits(text: string): FileEdit[] {
    const [common, ...own] = this.#blocks(text);
    return editsFor(this.#files, (file, index) => {
      const wanted: Wanted = {};
      for (const tag of EDITABLE_TAGS) {
        const [block, shared] = [own[index], this.#shared.get(tag)];
        const [mine, ours] = [block?.get(tag), common?.get(tag)];
        // An empty line under a song takes a shared tag from that song alone.
        const isMineChanged = shared
          ? mine !== undefined
          : block && !sameValues(mine?.values, shownValues(file, tag));
        const isOursChanged = common && !sameValues(ours?.values, shared);
        if (!isMineChanged && !isOursChanged) continue;
        const source = isMineChanged && mine ? mine : isOursChanged ? ours : undefined;
        wanted[tag] = this.#values(file, tag, source?.values ?? [], source?.line);
      }
      return wanted;
    });
  }

  /** A value that was left as it was shown keeps what cannot be shown. */
  #values({ tags }: TaggedFile, tag: EditableTag, texts: readonly string[], line = 0): string[] {
    const old = tags[tag]?.values ?? [];
    const values = [...new Set(texts)].map(
      (text) => old.find((value) => shown(value) === text) ?? text.replaceAll(LINE_BREAK, '\n'),
    );
    if (!sameValues(values, old)) atLine(line, () => checkTagValues(tag, values));
    return values;
  }

  #blocks(text: string): (Block | undefined)[] {
    const blocks: (Block | undefined)[] = [];
    let block: Block | undefined;
    const read = (line: string, number: number): void => {
      if (line.startsWith('[')) {
        const index = Number(/^\[(\d+)\]/.exec(line)?.[1] ?? 0);
        if (squeezed(line) !== squeezed(this.#headings[index] ?? ''))
          throw new Error('the heading was changed');
        if (blocks[index]) throw new Error('the heading is there twice');
        block = blocks[index] = new Map();
        return;
      }
      const [, name, value = ''] = /^([\w -]+?)\s*:\s*(.*)$/s.exec(line) ?? [];
      if (name === undefined) throw new Error(`"${line.slice(0, 20)}" is not "Tag: value"`);
      if (!block) throw new Error('a tag stands before the first heading');
      const tag = toEditableTag(name);
      block.set(tag, {
        values: [...(block.get(tag)?.values ?? []), ...(value ? [value] : [])],
        line: number,
      });
    };
    for (const [index, raw] of text.split(/\r\n?|\n/).entries()) {
      const line = raw.trim();
      if (line !== '' && !line.startsWith('#')) atLine(index + 1, () => read(line, index + 1));
    }
    return blocks;
  }
}

function atLine(line: number, read: () => void): void {
  try {
    read();
  } catch (error) {
    throw new Error(`Line ${line}: ${(error as Error).message}`);
  }
}
