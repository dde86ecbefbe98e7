import { expect, test } from 'vitest';
import { Rotation } from '../../src/services/endless/pool.ts';
import { serverWith, tacet } from '../release/built.ts';
import { eventually, openDaemon } from '../support/daemon.ts';
import type { TestMpd } from '../support/mpd-server.ts';
import { field, openPlayer } from '../support/player.ts';
import { isolatedEnv } from '../support/pty.ts';

const songs = ['Jazz', 'Rock'].flatMap((Genre) =>
  ['One', 'Two'].flatMap((album) =>
    [1, 2].map((track) => ({
      file: `${Genre}/${album}/${track}.flac`,
      tags: {
        Genre,
        Artist: Genre,
        Album: `${Genre} ${album}`,
        Title: `${Genre} ${album} ${track}`,
        Track: `${track}`,
      },
    })),
  ),
);
const files = async (mpd: TestMpd) => field(await mpd.send('playlistinfo'), 'file');
const status = async (mpd: TestMpd, name: string) => field(await mpd.send('status'), name)[0];
const ahead = async (mpd: TestMpd) => {
  const lines = await mpd.send('status');
  return Number(field(lines, 'playlistlength')[0]) - 1 - Number(field(lines, 'song')[0]);
};

test.each([1, 2, 3, 8, 41])('in a pool of %i nothing repeats before three quarters have played', (size) => {
  const picks = Array.from({ length: size }, (_, at) => [`${at}`]);
  const rotation = new Rotation();
  const chosen = Array.from({ length: 300 }, () => rotation.choose(picks)?.[0]);
  const gaps = chosen.flatMap((file, at) =>
    chosen.includes(file, at + 1) ? chosen.indexOf(file, at + 1) - at - 1 : [],
  );
  expect(Math.min(...gaps)).toBeGreaterThanOrEqual(Math.min(size - 1, size * 0.75));
});

test('one of two tacets keeps a song ahead, behind the user, in a bounded queue and out of undo', async () => {
  const player = await openPlayer({ songs, audio: true, setup: [] });
  const { mpd } = player;
  const daemon = await openDaemon(mpd);
  await player.press(':endless genre:polka<Enter>');
  expect(player.footer()).toContain('No song is in or matches genre:polka');
  await player.press(':endless genre:jazz<Enter>');
  await eventually(() => ahead(mpd)).toBe(1);
  await player.shows(/▶ Jazz .* endless/);

  await mpd.send('add Rock/One/1.flac');
  await eventually(async () => (await files(mpd)).map((file) => file.slice(0, 4))).toEqual([
    'Jazz',
    'Rock',
    'Jazz',
  ]);
  await mpd.send('next');
  for (let step = 0; step < 26; step++) {
    await mpd.send('next');
    await eventually(() => ahead(mpd)).toBe(1);
  }
  await eventually(async () => (await files(mpd)).length).toBe(23);
  expect((await files(mpd)).filter((file) => !file.startsWith('Jazz'))).toEqual(['Rock/One/1.flac']);
  await player.press('u');
  expect(player.footer()).toContain('Nothing to undo');

  await daemon.crash();
  await mpd.send('next');
  await eventually(() => ahead(mpd)).toBe(1);
  await player.other('clear');
  await player.other('add Rock/Two/1.flac', 'play');
  await player.other('add Rock/Two/2.flac');
  await player.other('stop');
  expect(await files(mpd)).toEqual(['Rock/Two/1.flac', 'Rock/Two/2.flac']);
  expect(await status(mpd, 'state')).toBe('stop');
});

test('albums of a playlist come whole, from the shell, and go on in the next daemon until turned off', async () => {
  const rock = songs.slice(4).map(({ file }) => file);
  const mpd = await serverWith({ songs, audio: true, playlists: { 'Late night': rock.toReversed() } });
  const env = isolatedEnv({ MPD_HOST: mpd.socket });
  const first = await openDaemon(mpd, {}, env);
  await tacet(env, 'endless', 'albums', 'Late', 'night');
  await eventually(() => ahead(mpd)).toBe(3);
  expect([rock, [...rock.slice(2), ...rock.slice(0, 2)]]).toContainEqual(await files(mpd));

  await first.stop();
  await mpd.send('play 2');
  const second = await openDaemon(mpd, {}, env);
  await eventually(() => ahead(mpd)).toBe(3);
  await second.stop();
  await tacet(env, 'endless', 'off');
  expect((await openDaemon(mpd, {}, env)).store.getState().endless).toBeUndefined();
});
