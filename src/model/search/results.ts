import { fold } from '../../text/fold.ts';
import { count } from '../../text/wording.ts';
import { albumsOf, inAlbumOrder } from '../albums/albums.ts';
import { withWorkRows } from '../albums/works.ts';
import { listAt, TextReader } from '../catalogue/packed.ts';
import type { SongTable } from '../catalogue/song-table.ts';
import type { Collections, WordIndex } from '../catalogue/word-index.ts';
import { fixedSource, type GroupItem, type Item, type SongItem, type Source, songItem } from '../items.ts';
import { titleOf } from '../track.ts';
import type { Matcher, Matches } from './matcher.ts';

const SONGS_SHOWN = 300;
const MOST_ARTISTS = 4;
const MOST_ALBUMS = 6;
/** How many songs may stand above the artists and albums, by a title that matches better. */
const MOST_LEADING_SONGS = 3;

function lazySource(id: string, title: string, songs: () => SongItem[], rows: () => Item[] = songs): Source {
  return { ...fixedSource(id, title, []), load: async () => rows(), songs: async () => songs() };
}

/** The highest scores first; there are too many to sort them all. */
function best(points: Uint16Array, most: number, allowed: (number: number) => boolean): number[] {
  const top: number[] = [];
  let least = 0;
  for (let number = 0; number < points.length; number++) {
    const score = points[number] as number;
    if (score <= least || !allowed(number)) continue;
    top.splice(top.findLastIndex((other) => (points[other] as number) >= score) + 1, 0, number);
    top.length = Math.min(top.length, most);
    if (top.length === most) least = points[top[most - 1] as number] as number;
  }
  return top;
}

/** Turns matches into rows. A song is the same object in every row that holds it. */
export class Results {
  readonly #table: SongTable;
  readonly #index: WordIndex;
  readonly #matches: Matches;
  readonly #songs = new Map<number, SongItem>();

  constructor({ table, words }: Matcher, matches: Matches) {
    this.#table = table;
    this.#index = words;
    this.#matches = matches;
  }

  get total(): number {
    return this.#matches.ranked.length;
  }

  get forgiven(): ReadonlySet<string> {
    return this.#matches.forgiven;
  }

  songs(start = 0, end = this.total): SongItem[] {
    return Array.from(this.#matches.ranked.subarray(start, end), (song) => this.#song(song));
  }

  /** Artists, albums, the best songs, and one row that holds the other songs. */
  rows(): Item[] {
    const { words, ranked, songs, artists, albums } = this.#matches;
    const index = this.#index;
    const groups = [
      ...best(artists, MOST_ARTISTS, (artist) => this.#allMatch(index.artists, artist)).map((artist) => ({
        points: artists[artist] as number,
        row: this.#artistRow(artist),
      })),
      ...best(albums, MOST_ALBUMS, (album) => this.#allMatch(index.albums, album)).map((album) => ({
        points: albums[album] as number,
        row: this.#albumRow(album),
      })),
    ].sort((a, b) => b.points - a.points);
    const leads = (song: number): boolean => {
      const title = fold(titleOf(this.#song(song).track));
      return (
        (songs[song] as number) > (groups[0]?.points ?? 0) && words.every((word) => title.includes(word))
      );
    };
    const leading = ranked.subarray(0, MOST_LEADING_SONGS).findLastIndex(leads) + 1;
    return this.page(0).toSpliced(leading, 0, ...groups.map(({ row }) => row));
  }

  /** Songs alone, and one row that holds those after them. */
  page(start: number): Item[] {
    const end = start + SONGS_SHOWN;
    const rows: Item[] = this.songs(start, end);
    if (end >= this.total) return rows;
    const key = `search:from:${end}`;
    const label = `… and ${count(this.total - end, 'more song')}`;
    const contents = lazySource(
      key,
      label,
      () => this.songs(end),
      () => this.page(end),
    );
    return [...rows, { kind: 'group', type: 'tag', key, label, contents }];
  }

  #song(song: number): SongItem {
    const item = this.#songs.get(song) ?? songItem(this.#table.track(song));
    this.#songs.set(song, item);
    return item;
  }

  #members({ songs }: Collections, number: number): number[] {
    return [...listAt(songs, number)];
  }

  #allMatch(collections: Collections, number: number): boolean {
    return listAt(collections.songs, number).every((song) => this.#matches.songs[song]);
  }

  #artistRow(artist: number): GroupItem {
    const label = new TextReader(this.#index.artists.labels).get(artist);
    const members = this.#members(this.#index.artists, artist);
    const key = `search:artist:${label}`;
    const contents = lazySource(key, label, () => {
      const songs = members.map((song) => this.#song(song));
      return inAlbumOrder(albumsOf(songs), false).flatMap((album) => album.songs);
    });
    return { kind: 'group', type: 'artist', key, label, detail: count(members.length, 'song'), contents };
  }

  #albumRow(album: number): GroupItem {
    const label = new TextReader(this.#index.albums.labels).get(album);
    const members = this.#members(this.#index.albums, album);
    const key = `search:album:${this.#table.file(members[0] as number)}`;
    const credit = new TextReader(this.#index.albumCredits).get(album).replaceAll('\n', ', ');
    const detail = [credit, this.#index.albumYears[album]].filter(Boolean).join(' · ');
    const songs = (): SongItem[] => members.map((song) => this.#song(song));
    const source = lazySource(key, label, songs, () => withWorkRows(songs()));
    return { kind: 'group', type: 'album', key, label, detail, contents: { ...source, view: 'tracks' } };
  }
}
