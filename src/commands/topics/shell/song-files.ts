import { fileURLToPath } from 'node:url';
import type { Backend } from '../../../backend/backend.ts';
import { unlessRefused } from '../../../backend/errors.ts';
import type { MusicFolder } from '../../../backend/music-folder.ts';
import type { SongItem } from '../../../model/items.ts';
import { directoryOf, hasTrackUri, isStream } from '../../../model/track.ts';
import type { Song } from '../../../mpd/index.ts';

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
