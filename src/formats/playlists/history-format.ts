import { Entry } from '../../model/entry.ts';
import { bareTrack, isStream, nameOf, UNLOADED } from '../../model/track.ts';
import { nameToBytes } from '../../mpd/index.ts';
import { clamp } from '../../system/clamp.ts';

/** Other players skip these comment lines. Each belongs to the song below it. */
const PRIORITY = '#TACET-PRIORITY:';
const RANGE = '#TACET-RANGE:';
/** The second line of a stored playlist's listing. */
const PLAYLIST = '#PLAYLIST:';
const SONGS_PER_CHUNK = 1000;

function formatEntry({ track, priority, range, line }: Entry): string {
  const name = isStream(track.file)
    ? (line?.name ?? track.common.Name?.[0] ?? track.title ?? '')
    : nameOf(track);
  return [
    `#EXTINF:${Math.round(track.duration ?? -1)},${name.replace(/[\r\n]/g, ' ')}\n`,
    priority > 0 ? `${PRIORITY}${priority}\n` : '',
    range ? `${RANGE}${range.start}-${range.end ?? ''}\n` : '',
    // A path that starts with # would read back as a comment.
    `${track.file.startsWith('#') ? './' : ''}${track.file}\n`,
  ].join('');
}

export function* formatHistory(entries: readonly Entry[], playlist?: string): Generator<string | Buffer> {
  yield `#EXTM3U\n${playlist === undefined ? '' : `${PLAYLIST}${playlist}\n`}`;
  for (let start = 0; start < entries.length; start += SONGS_PER_CHUNK) {
    const chunk = entries.slice(start, start + SONGS_PER_CHUNK);
    yield nameToBytes(
      chunk.flatMap((entry) => (entry.track === UNLOADED ? [] : formatEntry(entry))).join(''),
    );
  }
}

export function playlistNamedIn(text: string): string | undefined {
  const [, line] = text.split('\n', 2);
  return line?.startsWith(PLAYLIST) ? line.slice(PLAYLIST.length) : undefined;
}

export function parseHistory(text: string): Entry[] {
  const entries: Entry[] = [];
  let next = new Entry(UNLOADED);
  let title: string | undefined;
  for (const line of text.split('\n')) {
    const range =
      line.startsWith(RANGE) && /^(\d+(?:\.\d+)?)-(\d+(?:\.\d+)?)?$/.exec(line.slice(RANGE.length));
    if (range) next.range = { start: Number(range[1]), ...(range[2] && { end: Number(range[2]) }) };
    else if (line.startsWith(PRIORITY))
      next.priority = clamp(Number.parseInt(line.slice(PRIORITY.length), 10) || 0, 0, 255);
    else if (line.startsWith('#EXTINF:')) title = line.slice(line.indexOf(',') + 1) || undefined;
    else if (line.trim() !== '' && !line.startsWith('#')) {
      next.track = { ...bareTrack(line.replace(/^\.\//, '')), title };
      entries.push(next);
      next = new Entry(UNLOADED);
      title = undefined;
    }
  }
  return entries;
}
