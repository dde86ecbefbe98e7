import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { letterSongs, openPlayer } from '../support/player.ts';
import { manySongs } from '../support/songs.ts';

test('an empty queue offers a key that plays the library shuffled, as one step', async () => {
  const t = await openPlayer({ songs: letterSongs(20), audio: true, setup: [] });
  expect(t.screen()).toContain('Press X to play the whole library shuffled');
  await t.press('6');
  expect(t.screen()).toContain('X plays the whole library shuffled');
  await t.press('X');
  const letters = await t.serverLetters();
  expect([...letters].sort().join('')).toBe('ABCDEFGHIJKLMNOPQRST');
  expect(letters).not.toBe('ABCDEFGHIJKLMNOPQRST');
  expect([await t.serverStatus('state'), await t.serverStatus('song')]).toEqual(['play', '0']);
  await t.press('X');
  expect([await t.serverStatus('state'), await t.serverStatus('song')]).toEqual(['play', '0']);
  await t.press('u');
  expect(await t.serverLetters()).toBe(letters);
  await t.press('u');
  expect(await t.serverLetters()).toBe('');
});

test('a library too large for the queue gives a random sample, and an empty one a reason', async () => {
  const songs = manySongs(600);
  // The first song starts to play, and MPD's error for a missing file would take the message's place.
  const t = await openPlayer({ songs, audio: true, config: { max_playlist_length: 100 }, setup: [] });
  await t.press('X');
  expect(t.footer()).toContain('a random 100 of 600 songs fitted');
  const files = new Set(await t.serverFiles());
  expect(files.size).toBe(100);
  expect(songs.filter(({ file }, index) => index >= 300 && files.has(file)).length).toBeGreaterThan(10);
  await t.press('u');
  expect(await t.serverFiles()).toEqual([]);

  rmSync(join(t.mpd.musicDirectory, 'many'), { recursive: true });
  await t.other('update');
  await expect.poll(() => t.mpd.send('stats')).toContain('songs: 0');
  await t.settled();
  await t.press('X');
  expect(t.footer()).toContain('The library has no songs');
});
