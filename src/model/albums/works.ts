import { fold } from '../../text/fold.ts';
import { fixedSource, type GroupItem, type Item, type SongItem } from '../items.ts';
import { ordinal, type Track } from '../track.ts';

export interface Movement {
  readonly work: string;
  /** What tells it from the others of its work. */
  readonly name: string;
}

const NUMERAL = String.raw`(?=[IVXL])(?:XL|L?X{0,3})(?:IX|IV|V?I{0,3})[a-z]?[.:)]\s`;
const PART = String.raw`(?:No\.? ?\d|Nr\.? ?\d|(?:Act|Akt|Acte|Atto|Part|Teil|Scene|Book|Var\w*\.?) [\dIVX]|\d{1,2}[a-z]?\.\s)`;
const BEFORE_MOVEMENT = new RegExp(
  String.raw`(?::| [-–—/]|,|\.)\s+(?=${NUMERAL})|(?::| [-–—/])\s+(?=${PART})`,
);
const STARTS_NUMBERED = new RegExp(`^(?:${NUMERAL}|${PART})`);
const ONES = ['', 'I', 'II', 'III', 'IV', 'V', 'VI', 'VII', 'VIII', 'IX'];

function roman(number: number): string {
  return number < 40 ? 'X'.repeat(number / 10) + ONES[number % 10] : `${number}`;
}

/** Parts a title before its movement's number, or else at its last colon. */
function parted(title: string): Movement | undefined {
  const numbered = BEFORE_MOVEMENT.exec(title);
  const [at, gap] = numbered ? [numbered.index, numbered[0].length] : [title.lastIndexOf(': '), 2];
  return at > 0 && at + gap < title.length
    ? { work: title.slice(0, at), name: title.slice(at + gap) }
    : undefined;
}

/** By the tags for it, or else by the title. Undefined for a song that is no part of a work. */
export function movementOf({ title = '', common }: Track): Movement | undefined {
  const [tagged, name] = [common.Work?.[0], common.Movement?.[0]];
  if (!tagged) return parted(title);
  const number = ordinal(common.MovementNumber?.[0]);
  const numbered = (text: string): string =>
    number && !STARTS_NUMBERED.test(text) ? `${roman(number)}. ${text}` : text;
  if (name) return { work: tagged, name: numbered(name) };
  const rest = title.startsWith(tagged) && /^(?::|,| [-–—/])\s+(.+)/s.exec(title.slice(tagged.length))?.[1];
  if (rest) return { work: tagged, name: numbered(rest) };
  // Taggers also put the song itself there, or the work with this movement.
  if (fold(title).includes(fold(tagged)) || fold(tagged).includes(fold(title)))
    return parted(title) ?? parted(tagged);
  return parted(title) ?? { work: tagged, name: numbered(title) };
}

/** The title, with the work before it where the tags keep the two apart. */
export function titleWithWork(track: Track): string | undefined {
  const movement = track.common.Work && movementOf(track);
  return movement && !track.title?.includes(movement.work)
    ? `${movement.work}: ${movement.name}`
    : track.title;
}

export function workOf(item: Item | undefined): string | undefined {
  if (item?.kind === 'song') return movementOf(item.track)?.work;
  return item?.kind === 'group' && item.type === 'work' ? item.label : undefined;
}

function workRow(work: string, movements: readonly SongItem[]): GroupItem {
  const key = `work:${movements[0]?.track.file}\n${movements[0]?.range?.start}`;
  const composers = new Set(movements.flatMap(({ track }) => track.common.Composer ?? []));
  const contents = fixedSource(key, work, movements);
  return { kind: 'group', type: 'work', key, label: work, detail: [...composers].join(', '), contents };
}

/** The songs of an album, with a row for each work above its movements. */
export function withWorkRows(songs: readonly SongItem[]): Item[] {
  const runs: { work: string | undefined; songs: SongItem[] }[] = [];
  for (const song of songs) {
    const [work, run] = [workOf(song), runs.at(-1)];
    if (run && run.work === work) run.songs.push(song);
    else runs.push({ work, songs: [song] });
  }
  return runs.flatMap(({ work, songs: run }): Item[] =>
    work && run.length > 1 ? [workRow(work, run), ...run] : run,
  );
}
