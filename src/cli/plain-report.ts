import { once } from 'node:events';
import type { MpdClient, Song } from '../mpd/index.ts';
import { artistOf, titleOf, toTrack } from '../store/track.ts';
import { clean } from '../text/clean.ts';
import { clock } from '../text/duration.ts';

const SONGS_PER_PAGE = 1000;

function songName(song: Song): string {
  const track = toTrack(song);
  return clean([artistOf(track), titleOf(track)].filter(Boolean).join(' - '));
}

async function print(lines: readonly string[]): Promise<void> {
  if (!process.stdout.write(lines.map((line) => `${line}\n`).join(''))) await once(process.stdout, 'drain');
}

/** What tacet prints in place of the player when there is no terminal. */
export async function printReport(mpd: MpdClient): Promise<void> {
  await mpd.connect();
  const [status, song] = await Promise.all([mpd.status(), mpd.currentSong()]);
  const time = [status.elapsed, status.duration].flatMap((seconds) =>
    seconds === undefined ? [] : clock(seconds),
  );
  await print([
    song && status.state !== 'stop' ? `[${status.state}] ${songName(song)} ${time.join('/')}` : '[stop]',
    `volume: ${status.volume ?? 'none'}`,
  ]);
  for (let start = 0; start < status.queueLength; start += SONGS_PER_PAGE) {
    const songs = await mpd.playlistInfo({ start, end: start + SONGS_PER_PAGE });
    await print(
      songs.map(
        (entry) => `${entry.id === status.songId ? '>' : ' '} ${entry.position + 1} ${songName(entry)}`,
      ),
    );
  }
}
