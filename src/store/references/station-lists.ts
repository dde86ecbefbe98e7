import type { Backend } from '../../backend/backend.ts';
import { unlessRefused } from '../../backend/errors.ts';
import { type SongItem, toSongItem } from '../../model/items.ts';
import { isStationList, stationName, withName, withNameInUrl } from '../../model/stations.ts';
import { isStream } from '../../model/track.ts';

const DEEPEST_NESTING = 2;

/**
 * The streams that a station's URL lists, under the station's name if it has one. MPD fetches the list, since it is
 * MPD that must reach the station.
 */
export async function listedStreams(backend: Backend, station: SongItem, depth = 0): Promise<SongItem[]> {
  if (backend.lacks('station lists')) return [];
  const url = station.track.file.replace(/#.*/s, '');
  const listed = await unlessRefused(backend.mpd.with({ background: true }).listPlaylistInfo(url));
  const name = stationName(station);
  const streams: SongItem[] = [];
  for (const song of (listed ?? []).filter(({ file }) => isStream(file)).map(toSongItem)) {
    const named = name === undefined ? withNameInUrl(song) : withName(song, name);
    const inner =
      depth < DEEPEST_NESTING && isStationList(song.track.file)
        ? await listedStreams(backend, named, depth + 1)
        : [];
    streams.push(...(inner.length > 0 ? inner : [named]));
  }
  return streams;
}
