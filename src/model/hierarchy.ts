import { didYouMean } from '../text/similar.ts';
import type { StickerName } from './query/fields.ts';
import type { Facet } from './song-set.ts';
import { findTag, KEPT_TAGS } from './track.ts';

/** `album` and `recent` list albums, so tracks follow them. `recent` stands alone. */
export type Level = Facet | 'album' | 'recent';

/** The songs with the highest values of a sticker. */
export interface Chart {
  /** That of its list. */
  readonly id: string;
  readonly name: string;
  readonly title: string;
  readonly sticker: StickerName;
  readonly column: 'plays' | 'played';
}

export const CHARTS: readonly Chart[] = [
  { id: 'chart:plays', name: 'most-played', title: 'Most played', sticker: 'playCount', column: 'plays' },
  {
    id: 'chart:played',
    name: 'recently-played',
    title: 'Recently played',
    sticker: 'lastPlayed',
    column: 'played',
  },
];

/** One way to browse the Library: its columns from left to right, before the tracks. */
export interface Hierarchy {
  readonly name: string;
  readonly levels: readonly Level[];
  /** It stands in place of levels. */
  readonly chart?: Chart;
}

export const DEFAULT_HIERARCHY: Hierarchy = { name: 'album-artist', levels: ['AlbumArtist', 'album'] };

export const HIERARCHIES: readonly Hierarchy[] = [
  DEFAULT_HIERARCHY,
  { name: 'artist', levels: ['Artist', 'album'] },
  { name: 'genre', levels: ['Genre', 'AlbumArtist', 'album'] },
  { name: 'composer', levels: ['Composer', 'album'] },
  { name: 'work', levels: ['Composer', 'Work', 'album'] },
  { name: 'year', levels: ['year', 'album'] },
  { name: 'recent', levels: ['recent'] },
  ...CHARTS.map((chart) => ({ name: chart.name, levels: [], chart })),
];

export function levelName(level: Level): string {
  return level === 'recent' ? 'recently added' : level.replace(/(?<=[a-z])(?=[A-Z])/g, ' ').toLowerCase();
}

export function describeLevels({ levels, chart }: Hierarchy): string {
  if (chart) return `${chart.title.toLowerCase()} tracks`;
  return [...levels.map(levelName), 'track'].join(' › ');
}

export function checkHierarchy({ name, levels }: Hierarchy): void {
  const refuse = (problem: string): never => {
    throw new Error(`The hierarchy "${name}" ${problem}`);
  };
  if (!/^\S+$/.test(name)) refuse('needs a name of one word');
  if (levels.length === 0) refuse('needs at least one level');
  if (levels.includes('recent') && levels.length > 1) refuse('cannot have other levels beside "recent"');
  if (levels.slice(0, -1).includes('album')) refuse('can have "album" only as its last level');
}

function toLevel(word: string): Level {
  const name = word.toLowerCase().replace(/[-_ ]/g, '');
  if (name === 'album' || name === 'recent' || name === 'year') return name;
  const tag = findTag(name);
  if (tag) return tag;
  throw new Error(
    `"${word}" is not a tag${didYouMean(word, ['year', ...KEPT_TAGS.map((each) => each.toLowerCase())])}`,
  );
}

/** Throws if the levels make no sense. */
export function toHierarchy(name: string, levels: readonly string[]): Hierarchy {
  const hierarchy = { name, levels: levels.map(toLevel) };
  checkHierarchy(hierarchy);
  return hierarchy;
}
