import { explain } from '../../../backend/errors.ts';
import type { SongItem } from '../../../model/items.ts';
import type { FileEdit } from '../../../model/tags/edit.ts';
import { Sheet } from '../../../model/tags/sheet.ts';
import type { Skipped } from '../../../model/tags/skip.ts';
import type { Reply } from '../../../model/write-result.ts';
import { isFinished } from '../../../model/write-result.ts';
import type { TagEditor } from '../../../store/tags/tag-editor.ts';
import { garbledTags, tagPreview } from '../../../store/ui/views/tag-preview.ts';
import { count } from '../../../text/wording.ts';
import type { Context } from '../../command.ts';
import { Draft, UnfinishedEdits } from '../editing/draft.ts';
import { refusalFor } from './by-rule.ts';

interface Work {
  readonly editor: TagEditor;
  readonly draft: Draft;
  readonly sheet: Sheet;
  readonly skips: readonly Skipped[];
}

const unfinished = new UnfinishedEdits<Work>('tags');

async function apply(context: Context, work: Work, edits: readonly FileEdit[]): Promise<Reply> {
  context.actions.closeOverlay();
  const label = `edited the tags of ${count(edits.length, 'song')}`;
  const write = context.writes.perform({ label }, [await work.editor.plan(edits, work.skips)]);
  void context.tasks.add(
    write.result.then((result) => (isFinished(result) ? unfinished.finish(context, work) : undefined)),
  );
  return write;
}

function editsIn(context: Context, { sheet, draft }: Work, text: string): FileEdit[] {
  try {
    return sheet.edits(text);
  } catch (error) {
    const { columns } = context.store.getState().size;
    context.actions.showOverlay(
      garbledTags(explain(error), draft.path, columns, () => editTagsAsText(context)),
    );
    throw error;
  }
}

async function review(context: Context, work: Work, text: string): Promise<Reply> {
  const edits = editsIn(context, work, text);
  if (edits.length === 0) {
    context.actions.closeOverlay();
    await unfinished.finish(context, work);
    return 'Nothing changed';
  }
  const { columns } = context.store.getState().size;
  context.actions.showOverlay(tagPreview(edits, work.skips, columns, () => apply(context, work, edits)));
  return 'Enter applies this · Esc leaves the files as they are · :tags again goes back';
}

/** Without songs it goes on with the edit that was garbled or turned down. */
export async function editTagsAsText(context: Context, songs?: readonly SongItem[]): Promise<Reply> {
  if (!songs) {
    const work = unfinished.latest(context);
    if (!work) throw new Error('There is no unfinished edit of tags');
    return review(context, work, await unfinished.edit(context, work));
  }
  const editor = await context.tagEditor();
  const { files, skips } = await editor.read(songs);
  if (files.length === 0) throw refusalFor(skips);
  const sheet = new Sheet(files, skips);
  const work = { editor, draft: await Draft.create('tags', sheet.text), sheet, skips };
  return review(context, work, await unfinished.edit(context, work));
}
