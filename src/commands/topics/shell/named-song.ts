import { isAbsolute, relative } from 'node:path';
import type { Backend } from '../../../backend/backend.ts';
import { isAck } from '../../../backend/errors.ts';
import { inside } from '../../../backend/music-folder.ts';
import { isStream } from '../../../model/track.ts';
import { AckCode, Filter, type Song } from '../../../mpd/index.ts';

/** With all its tags. Without a URI, the current song. */
export async function namedSong(backend: Backend, uri: string | undefined): Promise<Song> {
  const { client, library } = backend;
  const mpd = client.with({ wait: false });
  if (uri === undefined) {
    const current = await mpd.currentSong();
    if (!current) throw new Error('Nothing is playing; name a song');
    return current;
  }
  if (isStream(uri)) {
    const [queued] = await mpd.playlistFind(Filter.eq('file', uri));
    if (!queued) throw new Error(`"${uri}" is not in the queue, so MPD knows nothing of it`);
    return queued;
  }
  const root = isAbsolute(uri) && (await backend.musicFolder()).localPath('');
  const song = await library
    .fullSong(root && inside(root, uri) ? relative(root, uri) : uri)
    .catch((error) => (isAck(error, AckCode.NotFound) ? undefined : Promise.reject(error)));
  if (!song) throw new Error(`"${uri}" is not a song in the library`);
  return song;
}
