import { playlistFiles, writeFiles } from '../../system/files.ts';
import { ALBUMS, type DemoAlbum, type DemoTrack, PLAYLISTS } from './albums.ts';
import { paintCover } from './cover.ts';
import { encodeFlac, type Tags } from './flac.ts';
import { composeTune } from './tune.ts';

const SECONDS_A_LYRIC_LINE = 5;

/** Writes the demo's songs, covers and playlists. Returns the songs' URIs, album by album. */
export function writeDemoLibrary(musicDirectory: string, playlistDirectory: string): string[] {
  const songs: { uri: string; genre: string }[] = [];
  for (const [seed, album] of ALBUMS.entries()) {
    const folder = `${album.artist}/${album.title}`;
    const cover = paintCover(album.palette, seed);
    const files: [string, Buffer][] = album.cover === 'embedded' ? [] : [[`${folder}/cover.png`, cover]];
    for (const [discIndex, tracks] of album.discs.entries()) {
      const disc = album.discs.length > 1 ? String(discIndex + 1) : undefined;
      for (const [index, track] of tracks.entries()) {
        const name = `${disc ? `${disc}-` : ''}${twoDigits(index + 1)} ${track.title.replace(':', ' -')}`;
        const uri = `${folder}/${name}.flac`;
        const flac = encodeFlac({
          ...composeTune(songs.length, track.seconds),
          tags: { ...describe(album, track), Track: String(index + 1), Disc: disc },
          cover: album.cover === 'folder' ? undefined : cover,
        });
        files.push([uri, flac]);
        songs.push({ uri, genre: album.genre });
      }
    }
    writeFiles(musicDirectory, files);
  }

  const playlists = Object.entries(PLAYLISTS).map(([name, genres]) => [
    name,
    songs.filter(({ genre }) => genres.includes(genre)).map(({ uri }) => uri),
  ]);
  writeFiles(playlistDirectory, playlistFiles(Object.fromEntries(playlists)));
  return songs.map(({ uri }) => uri);
}

function describe(album: DemoAlbum, track: DemoTrack): Tags {
  return {
    Title: track.title,
    Artist: track.artists ?? album.artist,
    AlbumArtist: album.artist,
    Album: album.title,
    Date: String(album.year),
    Genre: album.genre,
    Composer: album.composer,
    Lyrics: track.lyrics && timedLyrics(track.lyrics, track.seconds),
  };
}

/** LRC text that sings the verse over and over, with a rest in between, for the length of the song. */
function timedLyrics(verse: string[], seconds: number): string {
  const lines: string[] = [];
  for (let at = 2; at < seconds - SECONDS_A_LYRIC_LINE; at += SECONDS_A_LYRIC_LINE) {
    const words = verse[lines.length % (verse.length + 1)] ?? '';
    lines.push(`[${twoDigits(Math.floor(at / 60))}:${twoDigits(at % 60)}.00]${words}`);
  }
  return lines.join('\n');
}

function twoDigits(number: number): string {
  return String(number).padStart(2, '0');
}
