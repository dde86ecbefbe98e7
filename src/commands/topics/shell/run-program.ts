import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import type { Backend } from '../../../backend/backend.ts';
import { unlessRefused } from '../../../backend/errors.ts';
import type { MusicFolder } from '../../../backend/music-folder.ts';
import type { SongItem } from '../../../model/items.ts';
import { directoryOf, hasTrackUri, isStream } from '../../../model/track.ts';
import type { Song } from '../../../mpd/index.ts';
import { nameToBytes } from '../../../mpd/index.ts';
import { clean } from '../../../text/clean.ts';
import { count } from '../../../text/wording.ts';
import type { Context, Host } from '../../command.ts';

interface Program {
  /** As typed. */
  readonly line: string;
  readonly script: string;
}

const NOT_FOUND = 127;
const WAIT_FOR_ENTER = 'printf "\\n%s · Enter goes back to tacet " "$1"; read -r line';

/** Those whose terminal a program has. `tacet remote` can start another meanwhile. */
const busyHosts = new WeakSet<Host>();

/** Gives the exit status, or the signal. */
async function shell({ env }: Host, script: string, args: readonly string[]): Promise<number | string> {
  const child = spawn('sh', ['-c', script, 'sh', ...args], { stdio: 'inherit', env });
  const [status, signal] = await once(child, 'exit');
  return status ?? signal;
}

function verdict(ending: number | string): string {
  if (ending === NOT_FOUND) return 'A program was not found';
  if (typeof ending === 'string') return `Ended by ${ending}`;
  return ending === 0 ? 'Done' : `Failed with status ${ending}`;
}

export async function runProgram(
  { backend, host }: Context,
  { line, script }: Program,
  songs: readonly SongItem[],
): Promise<string> {
  const files = await songFiles(backend, songs);
  // Node would pass such a name with other bytes, and so perhaps name another file.
  const garbled = files.find((file) => !nameToBytes(file).equals(Buffer.from(file)));
  if (garbled !== undefined) throw new Error(`Nothing was run, as a name is not UTF-8: ${clean(garbled)}`);
  if (busyHosts.has(host)) throw new Error('Another program has the terminal');
  busyHosts.add(host);
  try {
    const ending = await host.handOver(async () => {
      const ended = await shell(host, script, files);
      if (process.stdin.isTTY) await shell(host, WAIT_FOR_ENTER, [verdict(ended)]);
      return ended;
    });
    if (ending !== 0) throw new Error(`${verdict(ending)}: ${line}`);
    return `Ran on ${count(files.length, 'file')}: ${line}`;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'E2BIG') throw error;
    throw new Error(`${count(files.length, 'file')} are too many for one command line; select fewer`);
  } finally {
    busyHosts.delete(host);
  }
}

/** A track of a cue sheet is no file: the sheet names the one that it is a part of, or is inside it. */
async function audioFiles({ mpd }: Backend, uris: readonly string[]): Promise<string[]> {
  const sheets = new Map<string, readonly Song[]>();
  const fileOfTrack = async (uri: string): Promise<string> => {
    const sheet = directoryOf(uri);
    if (!/\.cue$/i.test(sheet)) return sheet;
    const tracks = sheets.get(sheet) ?? (await unlessRefused(mpd.listPlaylistInfo(sheet))) ?? [];
    sheets.set(sheet, tracks);
    return tracks[Number(uri.slice(-4)) - 1]?.file ?? sheet;
  };
  const files: string[] = [];
  for (const uri of uris) files.push(hasTrackUri(uri) && !isStream(uri) ? await fileOfTrack(uri) : uri);
  return files;
}

function asArgument(file: string, folder: MusicFolder): string {
  if (isStream(file)) return file;
  if (file.startsWith('file:///')) return fileURLToPath(file);
  // Programs take a leading `-` for an option, and editors a leading `+` for a command.
  return folder.localPath(file) ?? file.replace(/^(?=[-+])/, './');
}

/** Each file once, as another program should be given it. */
export async function songFiles(backend: Backend, songs: readonly SongItem[]): Promise<string[]> {
  const uris = songs.map(({ track }) => track.file);
  const [folder, files] = await Promise.all([backend.musicFolder(), audioFiles(backend, uris)]);
  return [...new Set(files.map((file) => asArgument(file, folder)))];
}
