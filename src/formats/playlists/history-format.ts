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
  const [, line] = text.split(/\r?\n/, 2);
  return line?.startsWith(PLAYLIST) ? line.slice(PLAYLIST.length) : undefined;
}

/** How the path of a song ends: in the extension of a common format, or in a track of a cue sheet. */
const WHOLE_PATH =
  /(\.(flac|mp3|ogg|oga|opus|m4[ab]|mp4|aac|wav|aiff?|wv|ape|mpc|wma|dsf|dff)|\/track\d{4})$/i;

/**
 * What is wrong with a file that was saved with so many songs, if anything. Fewer songs alone are no damage, since
 * the user may have deleted some in an editor. A file that was cut stops in the middle of a song's lines.
 */
export function damageIn(text: string, songs: number): string | undefined {
  if (text.trim() === '') return 'it is empty';
  if (text.includes('\0')) return 'part of it is blank';
  const lines = text.split('\n').filter((line) => line.trim() !== '');
  const found = lines.filter((line) => !line.startsWith('#')).length;
  if (found === 0) return 'it has no songs';
  const last = lines.at(-1) ?? '';
  const isUnfinished = !text.endsWith('\n');
  const isCut = last.startsWith('#')
    ? found < songs && (isUnfinished || /^#(EXTINF:|TACET-)/.test(last))
    : isUnfinished && !WHOLE_PATH.test(last);
  return isCut ? 'it ends in the middle of a song' : undefined;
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
