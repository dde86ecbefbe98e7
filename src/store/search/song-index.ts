import type { Song, TagName } from '../../mpd/index.ts';
import {
  albumKey,
  bareTrack,
  baseName,
  readablePath,
  type Tags,
  type Track,
  tagValues,
  yearOf,
} from '../model/track.ts';
import { Column } from './column.ts';
import { PackedNumbers, PackedStrings } from './packed.ts';
import { Vocabulary } from './vocabulary.ts';

/** Artists or albums: what each is called, and the runs that it is made of. */
export class Collections {
  readonly labels = new PackedStrings();
  readonly names: Column;
  readonly runs: number[][] = [];
  readonly #numbers = new Map<string, number>();

  constructor(vocabulary: Vocabulary) {
    this.names = new Column(vocabulary);
  }

  /** True if it is the first run under this name. */
  add(name: string, label: string, run: number): boolean {
    // A copy, since a string cut from a reply keeps the whole reply alive.
    const key = JSON.stringify(name);
    const known = this.runs[this.#numbers.get(key) ?? -1];
    if (known) {
      if (known.at(-1) !== run) known.push(run);
      return false;
    }
    this.#numbers.set(key, this.runs.length);
    this.labels.push(label);
    this.names.set(this.runs.length, [label]);
    this.runs.push([run]);
    return true;
  }

  seal(): void {
    this.#numbers.clear();
  }
}

/**
 * Songs in searchable form, with no object for any of them. Neighbours that differ only in name, title
 * and track number form a run, whose folder and tags are stored and searched once.
 */
export class SongIndex {
  readonly vocabulary = new Vocabulary();
  /** By song. */
  readonly titles = new Column(this.vocabulary);
  readonly numbers = new Column(this.vocabulary);
  readonly fileNames = new Column(this.vocabulary);
  readonly runOf = new PackedNumbers();
  /** By run. */
  readonly folders = new Column(this.vocabulary);
  readonly tags = new Map<TagName, Column>();
  readonly years = new PackedNumbers();
  readonly artists = new Collections(this.vocabulary);
  readonly albums = new Collections(this.vocabulary);
  /** By album. */
  readonly albumArtists = new Column(this.vocabulary);
  readonly #songs = new PackedStrings();
  readonly #runFolders = new PackedStrings();
  readonly #runTags = new PackedStrings();
  readonly #runStarts = new PackedNumbers();
  #latest = { folder: '', tags: '' };

  get size(): number {
    return this.runOf.length;
  }

  add({ file, duration, tags: { Title = [], Track = [], ...common } }: Song): void {
    const song = this.size;
    const name = baseName(file);
    const folder = file.slice(0, file.length - name.length);
    const tags = JSON.stringify(common);
    if (tags !== this.#latest.tags || folder !== this.#latest.folder) {
      this.#latest = { folder, tags };
      this.#addRun({ ...bareTrack(file), common });
    }
    this.runOf.push(this.years.length - 1);
    this.titles.set(song, Title);
    this.numbers.set(song, Track);
    this.fileNames.set(song, [readablePath(name, file)]);
    this.#songs.push(`${name}\n${Title.join(' / ')}\n${Track[0] ?? ''}\n${duration ?? ''}`);
  }

  /** Ends the adding of songs, and frees what only that needed. */
  seal(): this {
    this.#runStarts.push(this.size);
    this.vocabulary.seal();
    this.artists.seal();
    this.albums.seal();
    return this;
  }

  songsOf(run: number): number[] {
    const [start = 0, end = 0] = this.#runStarts.values.subarray(run, run + 2);
    return Array.from({ length: end - start }, (_, offset) => start + offset);
  }

  /** `known` lets the tracks of a run share its tags. */
  track(song: number, known: Map<number, Tags>): Track {
    const run = this.runOf.values[song] as number;
    const common: Tags = known.get(run) ?? JSON.parse(this.#runTags.get(run));
    known.set(run, common);
    const [name, title, number, duration] = this.#songs.get(song).split('\n');
    return {
      file: this.#runFolders.get(run) + name,
      title: title || undefined,
      number: number || undefined,
      duration: Number(duration) || undefined,
      common,
    };
  }

  /** Each song's value in a map by file, or 0. */
  lookUp(byFile: ReadonlyMap<string, number>): Uint8Array {
    const values = new Uint8Array(this.size);
    const folders = new Set(Array.from(byFile.keys(), (file) => file.slice(0, file.lastIndexOf('/') + 1)));
    for (let run = 0; run < this.years.length; run++) {
      const folder = this.#runFolders.get(run);
      if (!folders.has(folder)) continue;
      for (const song of this.songsOf(run))
        values[song] = byFile.get(folder + this.#songs.get(song).split('\n', 1)[0]) ?? 0;
    }
    return values;
  }

  #addRun(track: Track): void {
    const run = this.years.length;
    const { common } = track;
    this.#runStarts.push(this.size);
    this.#runFolders.push(this.#latest.folder);
    this.#runTags.push(this.#latest.tags);
    this.years.push(Number(yearOf(track)));
    this.folders.set(run, [readablePath(this.#latest.folder, track.file)]);
    for (const name of new Set([...Object.keys(common), 'AlbumArtist'] as TagName[])) {
      const column = this.tags.get(name) ?? new Column(this.vocabulary);
      this.tags.set(name, column);
      column.set(run, tagValues(track, name));
    }
    for (const artist of [...(common.Artist ?? []), ...(common.AlbumArtist ?? [])])
      this.artists.add(artist.normalize(), artist, run);
    if (common.Album && this.albums.add(albumKey(track), common.Album.join(', '), run))
      this.albumArtists.set(this.albums.runs.length - 1, tagValues(track, 'AlbumArtist'));
  }
}
