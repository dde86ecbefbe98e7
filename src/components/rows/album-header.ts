import type { AlbumRun } from '../../model/albums/runs.ts';
import { clean } from '../../text/clean.ts';
import { cut, fit } from '../../text/fit.ts';
import { clock } from '../../text/time.ts';
import { cellWidth } from '../../text/width.ts';
import type { Span } from '../spans.ts';
import { GAP } from './song-columns.ts';

const LENGTH_FROM = 26;
const YEAR_FROM = 40;

/** Exactly `width` cells. The year and the length drop out of a narrow list, and a long artist leaves the album half. */
export function headerSpans({ artist, name, year, duration }: AlbumRun, width: number): Span[] {
  const length = duration !== undefined && width >= LENGTH_FROM ? GAP + clock(duration) : '';
  const date = year && width >= YEAR_FROM ? ` (${year})` : '';
  const room = width - length.length - date.length;
  const album = clean(artist ? ` — ${name}` : name);
  const credit = cut(clean(artist), Math.max(room >> 1, room - cellWidth(album)));
  const title = credit + cut(album, room - cellWidth(credit));
  return [
    ['heading', title],
    ['muted', fit(date, width - cellWidth(title) - length.length) + length],
  ];
}
