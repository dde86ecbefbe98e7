import { beforeAll, expect, test } from 'vitest';
import { mopidyQueue, startMopidy, type TestMopidy } from '../support/mopidy.ts';
import { letterSongs, openPlayer } from '../support/player.ts';

let mopidy: TestMopidy;
beforeAll(async () => {
  mopidy = await startMopidy({ songs: letterSongs(12), playlists: { mix: ['C.flac', 'A.flac'] } });
  return mopidy.stop;
});

test('the queue is shown', async () => {
  const tacet = await openPlayer({ mpd: mopidy, setup: mopidyQueue(['A.flac', 'B.flac']) });
  expect(tacet.letters()).toBe('AB');
});
