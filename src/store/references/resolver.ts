import { stat } from 'node:fs/promises';
import { isAbsolute, posix, relative, resolve } from 'node:path';
import type { Backend } from '../../backend/backend.ts';
import { isAck, unlessRefused } from '../../backend/errors.ts';
import { inside } from '../../backend/music-folder.ts';
import { guessNote } from '../../formats/encodings/encodings.ts';
import { readText } from '../../formats/encodings/read-text-file.ts';
import {
  LARGEST_PLAYLIST,
  parsePlaylistFile,
  readPlaylistFile,
} from '../../formats/playlists/playlist-file.ts';
import type { PlaylistItem } from '../../formats/playlists/playlist-item.ts';
import { type SongItem, songItem } from '../../model/items.ts';
import { isStationList, mayBeStationList, withNameInUrl } from '../../model/stations.ts';
import {
  AUDIO_FILE,
  bareTrack,
  directoryOf,
  hasTrackUri,
  isForeignPath,
  isStream,
  PLAYLIST_FILE,
  type Track,
} from '../../model/track.ts';
import { AckCode, commands, Filter, nameToBytes } from '../../mpd/index.ts';
import { withBreaks } from '../../system/stepwise.ts';
import type { Catalogue } from '../catalogue/catalogue.ts';
import { SMALL_LIBRARY } from '../catalogue/sizes.ts';
import { withEmbeddedTracks } from '../library/embedded-sheets.ts';
import type { Notifier } from '../session/notifier.ts';
import { albumByAlbum } from './folder-order.ts';
import { filesBehindSheets } from './hidden-files.ts';
import type { Matches } from './match-imported.ts';
import { matchInLibrary } from './match-imported.ts';
import { listedStreams } from './station-lists.ts';

export interface ResolverOptions {
  readonly backend: Backend;
  readonly catalogue: Catalogue;
  readonly notifier: Notifier;
  /** That of text files which are not Unicode. */
  encoding(): string | undefined;
  /** Nothing will be left to open a URL that turns out to be a list when it is played, so it is tried now. */
  readonly isBrief: boolean;
}

type Songs = readonly SongItem[];

const CUE_SHEET = /\.cue$/i;
const STRAY_BYTE = /\p{Surrogate}/u;
const DEEPEST_NESTING = 4;
/** MPD serves nobody else while it fetches a list. */
const FETCHING_MS = 5000;
const FEW_NAMES = 20;
const MOST_URLS_TRIED = 3;

function lost(file: string): SongItem {
  return { ...songItem(bareTrack(file)), missing: true };
}

/** Works out one request. */
export class Resolver {
  readonly #options: ResolverOptions;
  readonly #backend: Backend;
  /** The lists being read, so that one which names itself ends. */
  readonly #opened: string[] = [];
  /** URLs that need not be fetched, or not again. */
  readonly #streams = new Set<string>();
  #paths: Promise<[string, Track][]> | undefined;
  #fetchedFor = 0;

  constructor(options: ResolverOptions) {
    this.#options = options;
    this.#backend = options.backend;
  }

  async songsAt(reference: string): Promise<Songs> {
    const songs = await this.#lookUp(reference);
    if (songs.length === 0) throw new Error(`"${reference}" is not in the library`);
    return songs;
  }

  async songsAtEach(references: readonly string[]): Promise<Songs> {
    const parts: Songs[] = [];
    for (const given of references) {
      const reference = STRAY_BYTE.test(given) ? await this.#asLibraryHasIt(given) : given;
      const isPlain = isStream(reference)
        ? !isStationList(reference)
        : (AUDIO_FILE.test(reference) || hasTrackUri(reference)) && !isForeignPath(reference);
      const name = isStream(reference) ? reference : reference.replace(/(?<=.)\/+$/, '');
      // A folder may be named like a song, so a few names are looked up all the same.
      const isLeft =
        commands.add(name).refusal !== undefined ||
        (this.#backend.library.addsPaths && isPlain && (isStream(name) || references.length > FEW_NAMES));
      const found = isLeft ? [] : ((await this.#namesInLargeFolder(name)) ?? (await this.#lookUp(reference)));
      parts.push(found.length > 0 ? found : [songItem(bareTrack(name))]);
    }
    const songs = parts.flat();
    return withEmbeddedTracks(this.#backend, await this.#withStreams(songs, () => false));
  }

  async songsBelow(folder: string): Promise<Songs> {
    return this.#arranged(await this.#backend.library.songsBelow(folder));
  }

  async songsListedIn(path: string): Promise<Songs> {
    if (this.#opened.includes(path) || this.#opened.length >= DEEPEST_NESTING) return [];
    this.#opened.push(path);
    try {
      // MPD reads only UTF-8, and a cue sheet's tracks are known by what it makes of them.
      const isReadHere = !CUE_SHEET.test(path) && PLAYLIST_FILE.test(path);
      const items = isReadHere && (await this.#readFromFolder(path).catch(() => undefined));
      return await this.expanded(items ? await this.#matchedOrLost(items) : await this.#listedByServer(path));
    } finally {
      this.#opened.pop();
    }
  }

  async imported(path: string, encoding = this.#options.encoding()): Promise<Matches> {
    // A cue sheet stands for the library's copy of it.
    const items = CUE_SHEET.test(path)
      ? [{ location: resolve(path), line: 1 }]
      : await readPlaylistFile(path, encoding);
    if (items.length === 0) throw new Error(`${path} lists no songs`);
    const matches = await this.#match(items);
    return { ...matches, songs: [...(await this.expanded(matches.songs))] };
  }

  async streamsAt(station: SongItem): Promise<Songs> {
    const started = performance.now();
    try {
      return await listedStreams(this.#backend, station);
    } finally {
      this.#fetchedFor += performance.now() - started;
    }
  }

  async expanded(lines: Songs): Promise<Songs> {
    const parts: Songs[] = [];
    for (const line of await this.#withForeignFound(lines)) {
      const { file } = line.track;
      const isList = !isStream(file) && !line.range && PLAYLIST_FILE.test(file);
      const songs = isList ? await unlessRefused(this.songsListedIn(file)) : undefined;
      parts.push(songs?.length ? songs : [isList ? { ...line, missing: true } : line]);
    }
    return withEmbeddedTracks(this.#backend, await this.#withStreams(parts.flat(), isStationList));
  }

  async #lookUp(reference: string): Promise<Songs> {
    const { library } = this.#backend;
    if (isStream(reference) && !isForeignPath(reference)) {
      const station = songItem(bareTrack(reference));
      return this.#withStreams([station], isStationList);
    }
    if (isForeignPath(reference)) return this.#fromElsewhere(reference);
    if (PLAYLIST_FILE.test(reference))
      return this.songsListedIn(reference).catch((error) =>
        isAck(error, AckCode.NotFound) ? [] : Promise.reject(error),
      );
    return this.#arranged(await library.songsAt(reference));
  }

  /** Bytes that are not UTF-8 are those of the file's name, or else those of an old editor. */
  async #asLibraryHasIt(name: string): Promise<string> {
    const isListed = await unlessRefused(this.#backend.mpd.with({ tags: [] }).lsInfo(name));
    return isListed ? name : (await readText(nameToBytes(name), name, this.#options.encoding())).text;
  }

  async #readFromFolder(path: string): Promise<PlaylistItem[] | undefined> {
    const music = await this.#backend.musicFolder();
    const bytes = await music.read(path, LARGEST_PLAYLIST);
    return bytes && parsePlaylistFile(bytes, music.localPath(path) ?? path, this.#options.encoding());
  }

  /** A path as this or another machine spells it. What the library lacks is left to MPD, which may play it. */
  async #fromElsewhere(reference: string): Promise<Songs> {
    const { library, sharesPaths } = this.#backend;
    const music = (await this.#backend.musicFolder()).localPath('');
    const isHere = isAbsolute(reference) && (await stat(reference).catch(() => undefined));
    const own =
      isHere && music && inside(music, reference) && (await this.#lookUp(relative(music, reference) || '/'));
    if (own && own.length > 0) return own;
    if (isHere && PLAYLIST_FILE.test(reference)) return (await this.imported(reference)).songs;
    const asGiven = await library.songsAt(reference);
    // A backslash may be part of a name. And over its socket MPD plays any file, which a namesake must not replace.
    if (asGiven.some(({ track }) => track.duration !== undefined) || (isHere && sharesPaths()))
      return this.#arranged(asGiven);
    const { songs } = await this.#match([{ location: reference, line: 1 }]);
    return songs.length > 0 ? this.expanded(songs) : asGiven;
  }

  /** The library lists no playlist files, so the ends of a path are tried, the longest first. */
  async #listInLibrary({ location, folder = '' }: PlaylistItem): Promise<string[]> {
    const steps = posix.join(folder, location.replaceAll('\\', '/')).split('/');
    for (let first = 0; first < steps.length; first++) {
      const path = steps.slice(first).join('/');
      if (steps[first] && (await unlessRefused(this.#backend.mpd.listPlaylist(path)))) return [path];
    }
    return [];
  }

  async #listedByServer(path: string): Promise<Songs> {
    const lines = await this.#backend.library.playlistSongs(path);
    if (!CUE_SHEET.test(path)) return lines;
    // These have URIs of their own, which can be saved and rated.
    const named = await unlessRefused(this.#backend.library.songsBelow(path));
    return named?.length === lines.length ? named : lines;
  }

  async #arranged(songs: Songs): Promise<Songs> {
    return withEmbeddedTracks(this.#backend, await withBreaks(albumByAlbum(songs)));
  }

  /** Reading the tags of so many songs would take long, so they stay in MPD's order. Undefined for anything else. */
  async #namesInLargeFolder(path: string): Promise<Songs | undefined> {
    const { mpd, library } = this.#backend;
    if (!library.addsPaths || isStream(path) || isForeignPath(path) || PLAYLIST_FILE.test(path))
      return undefined;
    const totals = await unlessRefused(path === '/' ? mpd.stats() : mpd.count(Filter.base(path)));
    if ((totals?.songs ?? 0) <= SMALL_LIBRARY) return undefined;
    return this.#options.isBrief
      ? [{ ...songItem(bareTrack(path)), isFolder: true }]
      : library.namesBelow(path);
  }

  async #withStreams(songs: Songs, isList: (url: string) => boolean): Promise<Songs> {
    const doubtful = songs.filter(({ track }) => mayBeStationList(track.file));
    const tried = new Set(this.#options.isBrief && doubtful.length <= MOST_URLS_TRIED ? doubtful : []);
    const parts: Songs[] = [];
    for (const song of songs) {
      const opens = (tried.has(song) || isList(song.track.file)) && this.#fetchedFor < FETCHING_MS;
      const streams = opens && !this.#streams.has(song.track.file) ? await this.streamsAt(song) : [];
      const found = streams.length > 0 ? streams : [withNameInUrl(song)];
      if (opens) for (const { track } of found) this.#streams.add(track.file);
      parts.push(found);
    }
    return parts.flat();
  }

  async #withForeignFound(lines: Songs): Promise<Songs> {
    const foreign = lines.filter(({ missing, track }) => missing && isForeignPath(track.file));
    if (foreign.length === 0) return lines;
    const found = await this.#matchedOrLost(foreign.map(({ track }) => ({ location: track.file, line: 0 })));
    const songOf = new Map(foreign.map((line, index) => [line, found[index] ?? line]));
    return lines.map((line) => songOf.get(line) ?? line);
  }

  /** A song for each item. */
  async #matchedOrLost(items: readonly PlaylistItem[]): Promise<Songs> {
    const { songs, unmatched, guessed } = await this.#match(items.map((item, line) => ({ ...item, line })));
    if (guessed) this.#options.notifier.say(guessNote(guessed));
    const lacking = new Map(unmatched.map(({ line, location }) => [line, location]));
    let next = 0;
    return items.map((_, line) => {
      const location = lacking.get(line);
      return location === undefined ? (songs[next++] as SongItem) : lost(location);
    });
  }

  #match(items: readonly PlaylistItem[]): Promise<Matches> {
    return matchInLibrary(async () => {
      this.#paths ??= this.#readPaths();
      const paths = await this.#paths;
      const lists = new Set<string>();
      for (const item of items.filter(({ location }) => PLAYLIST_FILE.test(location) && !isStream(location)))
        for (const path of await this.#listInLibrary(item)) lists.add(path);
      const sheets = new Set(paths.flatMap(([path]) => (hasTrackUri(path) ? directoryOf(path) : [])));
      const behind = await filesBehindSheets(this.#backend.mpd, [...sheets], items);
      const more = new Map([...lists, ...sheets].map((path) => [path, bareTrack(path)]));
      for (const track of behind) more.set(track.file, track);
      // MPD can be told not to hide those files, and a file that is listed twice would be its own rival.
      return [...paths.filter(([path]) => !more.has(path)), ...more];
    }, items);
  }

  async #readPaths(): Promise<[string, Track][]> {
    const table = (await this.#options.catalogue.read())?.table;
    if (!table) return this.#backend.library.paths();
    return Array.from({ length: table.size }, (_, row) => [table.file(row), table.listed(row)]);
  }
}
