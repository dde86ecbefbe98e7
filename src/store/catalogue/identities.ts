import type { Backend } from '../../backend/backend.ts';
import { lacksRight } from '../../backend/errors.ts';
import type { SongTable } from '../../model/catalogue/song-table.ts';
import { identityOf, type SongIdentity } from '../../model/song-identity.ts';
import { CATALOGUE_TAGS, isStream, toTrack } from '../../model/track.ts';
import { commands, MpdError, MpdServerError, type Song } from '../../mpd/index.ts';
import { eachStep, withBreaks } from '../../system/stepwise.ts';
import type { Contents } from './editions.ts';
import { LONG_QUEUE } from './sizes.ts';
import { hasSameTotals, readStamp, type Stamp } from './stamp.ts';

/** The part of `Catalogue` that is used here. */
interface ContentsSource {
  readonly contents: Contents | undefined;
  atHand(): Promise<Contents | undefined>;
  read(): Promise<Contents | undefined>;
}

/** Looking up this many paths takes one round trip, as does checking that the catalogue is current. */
const FEW_PATHS = 32;
/** Their replies take about 80 kB: far below MPD's output buffer, and a short wait for an edit that is sent next. */
const LOOKUPS_IN_FLIGHT = 128;

/** MPD would open a URL or an absolute path to read its tags, and would list the top folder for an empty one. */
function isLibraryPath(file: string): boolean {
  return file !== '' && !isStream(file) && !/^(\/|file:)/.test(file);
}

/** The database's time is in whole seconds, so a stamp taken within that second can miss a further change. */
function isSettled({ run, savedAt }: Stamp): boolean {
  return Math.abs(run.seenAt - savedAt * 1000) >= 1000;
}

/**
 * The catalogue's songs, if using them is cheaper than `count` lookups and they are provably current. The catalogue
 * learns of changes from events, which a shell command does not follow and which reach the player a little late, so
 * its stamp is compared with the server's each time.
 */
async function currentTable(
  backend: Backend,
  catalogue: ContentsSource,
  count: number,
): Promise<SongTable | undefined> {
  const isWorthLoading = count >= LONG_QUEUE;
  if (count <= FEW_PATHS || !backend.search.isComplete || !(catalogue.contents || isWorthLoading))
    return undefined;
  const now = await readStamp(backend.mpd);
  // In each of these cases songs can change while the stamp stays the same.
  if (now.scanning || now.mounts !== '' || now.savedAt === 0) return undefined;
  const contents = await (isWorthLoading && 2 * count >= now.songs ? catalogue.read() : catalogue.atHand());
  const stamp = contents?.stamp;
  return stamp && isSettled(stamp) && hasSameTotals(stamp, now) ? contents.table : undefined;
}

/**
 * `fullSong` uses the side connections, each of which runs one request at a time. That takes a minute for 2,000 songs
 * on a distant server, so where songs have plain paths they are asked for on the main connection, which pipelines.
 */
async function requestSong({ library, mpd }: Backend, file: string): Promise<Song | undefined> {
  if (!library.addsPaths) return library.fullSong(file);
  const main = mpd.with({ background: false, tags: CATALOGUE_TAGS });
  const { songs } = await main.run({ ...commands.lsInfo(file), large: false });
  return songs.find((song) => song.file === file);
}

/** A password without the right to read says nothing about the path, so that refusal is passed on. */
async function songAt(backend: Backend, file: string): Promise<Song | undefined> {
  try {
    return await requestSong(backend, file);
  } catch (error) {
    const isUnsendable = error instanceof MpdError && error.kind === 'argument';
    if (isUnsendable || (error instanceof MpdServerError && !lacksRight(error))) return undefined;
    throw error;
  }
}

/** The lookups are pipelined and not sent as a command list, because MPD ends a list at the first missing song. */
async function lookUp(
  backend: Backend,
  files: readonly string[],
  found: Map<string, SongIdentity>,
): Promise<void> {
  for (let start = 0; start < files.length; start += LOOKUPS_IN_FLIGHT) {
    const page = files.slice(start, start + LOOKUPS_IN_FLIGHT);
    for (const song of await Promise.all(page.map((file) => songAt(backend, file)))) {
      const identity = song && identityOf(toTrack(song));
      if (identity) found.set(identity.file, identity);
    }
  }
}

/** The work of `Catalogue.identitiesAt`. */
export async function identitiesAt(
  backend: Backend,
  catalogue: ContentsSource,
  files: readonly string[],
): Promise<Map<string, SongIdentity>> {
  const table = await currentTable(backend, catalogue, files.length);
  const found = new Map<string, SongIdentity>();
  // A path that the catalogue lacks is looked up too: MPD's searches leave out the files that a cue sheet names.
  const unlisted = new Set<string>();
  await withBreaks(
    eachStep(files.length, (index) => {
      const file = files[index] as string;
      const row = table?.rowOf(file);
      if (table && row !== undefined) found.set(file, identityOf(table.listed(row)));
      else if (isLibraryPath(file)) unlisted.add(file);
    }),
  );
  await lookUp(backend, [...unlisted], found);
  return found;
}
