import { fixedSource, type LineItem, type Source } from '../../../model/items.ts';
import type { FileEdit, TagChange } from '../../../model/tags/edit.ts';
import type { Skipped } from '../../../model/tags/skip.ts';
import type { Done } from '../../../model/write-result.ts';
import { clean } from '../../../text/clean.ts';
import { fit, wrap } from '../../../text/fit.ts';
import { cellWidth } from '../../../text/width.ts';
import { count } from '../../../text/wording.ts';

type Line = Pick<LineItem, 'label' | 'detail' | 'heading'>;

/** What the gutter, the margins and the arrow take, besides the tag's name. */
const OTHER_CELLS = 12;
const SKIPPED = 'Skipped';

export function valuesText(values: readonly string[]): string {
  // Space at either end is what some edits are about.
  return values.map((value) => (value === value.trim() ? value : `"${value}"`)).join('; ') || '(none)';
}

/** Long values wrap, since the difference may be anywhere in them. */
function changeLines({ tag, from, to }: TagChange, oldWidth: number, newWidth: number): Line[] {
  const old = wrap(clean(valuesText(from.values)), oldWidth);
  const fresh = wrap(clean(valuesText(to.values)), newWidth);
  return Array.from({ length: Math.max(old.length, fresh.length) }, (_, row) => ({
    label: row === 0 ? tag : '',
    detail: `${fit(old[row] ?? '', oldWidth)} ${row === 0 ? '→' : ' '} ${fresh[row] ?? ''}`,
  }));
}

function choice(title: string, lines: readonly Line[], choose: () => Done): Source {
  return fixedSource(
    'tags',
    title,
    lines.map((line, index) => ({ kind: 'line', key: `${index}`, choose, ...line })),
  );
}

function changeKey({ tag, from, to }: TagChange): string {
  return JSON.stringify([tag, from.values, to.values]);
}

/** Old beside new: first what changes alike in all, then each file. Choosing any line applies the whole. */
export function tagPreview(
  edits: readonly FileEdit[],
  skips: readonly Skipped[],
  columns: number,
  apply: () => Done,
): Source {
  const changes = edits.flatMap((edit) => edit.changes);
  const widest = (textOf: (change: TagChange) => string): number =>
    changes.reduce((most, change) => Math.max(most, cellWidth(clean(textOf(change)))), 0);
  const room = Math.max(
    16,
    columns -
      OTHER_CELLS -
      Math.max(
        SKIPPED.length,
        widest(({ tag }) => tag),
      ),
  );
  const oldWidth = Math.min(
    Math.floor(room / 2),
    widest(({ from }) => valuesText(from.values)),
  );
  const block = (label: string, own: readonly TagChange[]): Line[] =>
    own.length === 0
      ? []
      : [
          { label, heading: true },
          ...own.flatMap((change) => changeLines(change, oldWidth, room - oldWidth)),
        ];
  const isInAll = (key: string): boolean =>
    edits.every((edit) => edit.changes.some((one) => changeKey(one) === key));
  const common =
    edits.length > 1 ? (edits[0]?.changes.filter((change) => isInAll(changeKey(change))) ?? []) : [];
  const commonKeys = new Set(common.map(changeKey));
  const lines: Line[] = [
    ...block(count(edits.length, 'song'), common),
    ...edits.flatMap((edit) =>
      block(
        edit.file,
        edit.changes.filter((change) => !commonKeys.has(changeKey(change))),
      ),
    ),
    ...skips.flatMap(({ file, reason }) => [
      { label: file, heading: true },
      { label: SKIPPED, detail: reason },
    ]),
  ];
  return choice(`Not done yet: new tags for ${count(edits.length, 'song')}`, lines, apply);
}

/** The footer has no room for both the mistake and the way on. */
export function garbledTags(problem: string, path: string, columns: number, editAgain: () => Done): Source {
  const texts = [problem, '', `Your edit is kept in ${path}`, 'Enter opens it, and so does :tags again'];
  const lines = texts.flatMap((text) => (text ? wrap(clean(text), Math.max(16, columns - OTHER_CELLS)) : ''));
  return choice(
    'No tag was changed',
    lines.map((label) => ({ label })),
    editAgain,
  );
}
