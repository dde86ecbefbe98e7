import type { Backend } from '../../backend/backend.ts';
import { unlessRefused } from '../../backend/errors.ts';
import { type LyricLine, parseLyrics } from '../../formats/lyrics/lyrics.ts';
import { isSylt, syltLines } from '../../formats/lyrics/sylt.ts';
import { appendTo } from '../../system/collections.ts';

export const MOST_LYRICS_BYTES = 2 ** 20;
const LYRICS_TAG = /^(?:TXXX:|WM\/)?(?:(?:un)?synced[ _]?)?lyrics(?:[-:_].*)?$|^(?:USLT|ULT|©lyr)/i;

function parseTag(values: readonly string[]): LyricLine[] {
  return parseLyrics(values.join('\n').slice(0, MOST_LYRICS_BYTES));
}

/** The lines of each lyrics tag that MPD passes on. It leaves out any value with a line break. */
export async function lyricsTagsOnServer({ mpd, client }: Backend, file: string): Promise<LyricLine[][]> {
  if (!client.supports('readcomments')) return [];
  const comments = (await unlessRefused(mpd.readComments(file))) ?? {};
  return Object.entries(comments).flatMap(([name, values]) =>
    LYRICS_TAG.test(name) ? [parseTag(values)] : [],
  );
}

/** The lines of each lyrics tag in a song's file on this machine; none if its format is unknown. */
export async function lyricsTagsInFile(path: string): Promise<LyricLine[][]> {
  const { parseFile } = await import('music-metadata');
  const metadata = await parseFile(path, { skipCovers: true }).catch(() => undefined);
  const texts = new Map<string, string[]>();
  const synced: LyricLine[][] = [];
  for (const [format, tags] of Object.entries(metadata?.native ?? {})) {
    for (const { id, value } of tags) {
      if (id === 'SYLT' && isSylt(value)) synced.push(syltLines(value, metadata?.format ?? {}));
      const text = typeof value === 'string' ? value : (value as { text?: unknown } | undefined)?.text;
      if (typeof text !== 'string' || !LYRICS_TAG.test(id)) continue;
      // Some programs write a tag for each line; a tag of several lines stands alone.
      const key = `${format} ${id} ${text.includes('\n') ? texts.size : ''}`;
      appendTo(texts, key, text);
    }
  }
  return [...synced, ...[...texts.values()].map(parseTag)];
}
