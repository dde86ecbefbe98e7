import { basename, dirname, join } from 'node:path/posix';
import type { Backend } from '../../backend/backend.ts';
import { explain, unlessRefused } from '../../backend/errors.ts';
import { localFile, type MusicFolder } from '../../backend/music-folder.ts';
import { isDiscFolder, withoutDisc } from '../../model/discs.ts';
import { isStream } from '../../model/track.ts';
import { type Cover, MpdProtocolError, MpdServerError } from '../../mpd/index.ts';
import { ReadError } from '../../system/files.ts';
import { Lazy } from '../../system/lazy.ts';
import { AUDIO, isArtworkFolder, type RankedPictures, rankPictures, stemOf } from './names.ts';

/** A cue sheet, or a file with one inside, is to MPD a folder of numbered tracks. */
const TRACK_IN_FILE = /(?<=\.\w{2,4})\/track_?\d{3,4}(?:\.\w+)?$/;
const MOST_FILES_OF_A_KIND = 8;
const MOST_BYTES = 16 * 2 ** 20;
const TOO_LARGE = 'it is larger than 16 MiB';

/** A picture's file, or the reason why it cannot be had. */
type Candidate = Uint8Array | string;

function fromFolder(music: MusicFolder, path: string): Promise<Candidate[]> {
  return music.read(path, MOST_BYTES).then(
    (file) => (file?.length ? [file] : []),
    (error) => [error instanceof ReadError ? error.reason : explain(error)],
  );
}

/** The pictures inside a song, the front cover first. */
async function embeddedIn(music: MusicFolder, song: string): Promise<Candidate[]> {
  const path = await localFile(music, song);
  if (!path) return [];
  const { parseFile } = await import('music-metadata');
  const pictures = (await parseFile(path).catch(() => undefined))?.common.picture ?? [];
  const fronts = pictures.filter(({ type }) => type === 'Cover (front)');
  return [...new Set([...fronts, ...pictures])].map(({ data }) =>
    data.length > MOST_BYTES ? TOO_LARGE : data,
  );
}

async function fromServer({ mpd }: Backend, uri: string, source: Cover['source']): Promise<Candidate[]> {
  try {
    const cover = await mpd.cover(uri, { source, maxBytes: MOST_BYTES });
    return cover ? [cover.data] : [];
  } catch (error) {
    if (error instanceof MpdServerError) return [];
    if (!(error instanceof MpdProtocolError)) throw error;
    return [/over the limit/.test(error.message) ? TOO_LARGE : explain(error)];
  }
}

/** The audio file that a cue sheet divides: the one named like it, or else the only one beside it. */
async function audioOfSheet({ mpd }: Backend, sheet: string): Promise<string | undefined> {
  const folder = dirname(sheet);
  const entries = (await unlessRefused(mpd.listFiles(folder === '.' ? '' : folder))) ?? [];
  const names = entries.map(({ name }) => name).filter((name) => AUDIO.test(name));
  const stem = stemOf(basename(sheet));
  const name = names.length === 1 ? names[0] : names.find((each) => [each, stemOf(each)].includes(stem));
  return name && join(folder, name);
}

/** Paths of the pictures in the folder of `uri`, then in its folders of scans. */
async function picturesBeside(music: MusicFolder, uri: string): Promise<RankedPictures> {
  const folder = dirname(uri);
  const names = await music.list(folder);
  const ranked = [{ path: folder, ...rankPictures(names, basename(uri)) }];
  for (const name of names.filter(isArtworkFolder).slice(0, MOST_FILES_OF_A_KIND)) {
    const inner = await music.list(join(folder, name));
    if (inner.some((each) => AUDIO.test(each))) continue;
    const { named, others } = rankPictures(inner);
    // At the top of a library, `Covers` may hold those of every album.
    ranked.push({ path: join(folder, name), named, others: folder === '.' ? [] : others });
  }
  const paths = (kind: keyof RankedPictures): string[] =>
    ranked.flatMap((each) => each[kind].map((name) => join(each.path, name))).slice(0, MOST_FILES_OF_A_KIND);
  return { named: paths('named'), others: paths('others') };
}

/** Whether a folder is one disc of the album above it. `Artist/Live (Disc 1)` is not: that is the artist's. */
function isDiscOfParent(folder: string): boolean {
  const [name, parent] = [basename(folder), basename(dirname(folder))];
  const { name: album, disc } = withoutDisc(name);
  return isDiscFolder(name) || (disc !== undefined && parent.toLowerCase().includes(album.toLowerCase()));
}

/**
 * The pictures that may be a song's cover, best first, each read only when asked for. Those that MPD does not
 * serve need the music folder on this machine.
 */
export async function* coverCandidates(backend: Backend, song: string): AsyncGenerator<Candidate> {
  if (isStream(song) || !backend.client.supports('albumart')) return;
  const file = song.replace(TRACK_IN_FILE, '');
  const music = new Lazy(() => backend.musicFolder());

  const audio = /\.cue$/i.test(file) ? await audioOfSheet(backend, file) : file;
  if (audio) {
    // MPD sends only the first of a song's pictures, which may be the back.
    const own = await embeddedIn(await music.get(), audio);
    yield* own.length === 0 && backend.client.supports('readpicture')
      ? await fromServer(backend, audio, 'embedded')
      : own;
  }

  const lastResorts: string[] = [];
  // MPD looks in the folder above the path that it is given, be that a song's or a folder's.
  for (const uri of isDiscOfParent(dirname(file)) ? [file, dirname(file)] : [file]) {
    yield* await fromServer(backend, uri, 'folder');
    const { named, others } = await picturesBeside(await music.get(), uri);
    for (const path of named) yield* await fromFolder(await music.get(), path);
    lastResorts.push(...others);
  }
  for (const path of lastResorts) yield* await fromFolder(await music.get(), path);
}
