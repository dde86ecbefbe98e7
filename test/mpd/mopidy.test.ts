import { expect, onTestFinished, test } from 'vitest';
import { mopidyUri, startMopidy } from '../support/mopidy.ts';
import { clientOf, files, letterSongs } from './setup.ts';

test('searching, paging, playlists and events work on protocol 0.19', async () => {
  const mopidy = await startMopidy({ songs: letterSongs, playlists: { evening: ['one/b.flac'] } });
  onTestFinished(() => mopidy.stop());
  const mpd = clientOf(mopidy);
  expect((await mpd.albums()).map(({ title }) => title).sort()).toEqual(['Estuary', 'Thaw']);
  expect(files(await mpd.storedPlaylist('evening').songs())).toEqual([mopidyUri('one/b.flac')]);
  await mpd.where({ album: 'Estuary' }, { strict: true, add: true });
  const positions: number[] = [];
  for await (const { position } of mpd.eachQueueSong({ pageSize: 2 })) positions.push(position);
  expect(positions).toEqual([0, 1, 2, 3]);
  expect(await mpd.cover(mopidyUri('one/a.flac'))).toBeUndefined();
  await expect(mpd.eachSong().next()).rejects.toThrow('needs MPD 0.21');
  const repeats = mpd.events('status:repeat');
  expect((await repeats.next()).value.value).toBe(false);
  await mopidy.send('repeat 1');
  expect((await repeats.next()).value.value).toBe(true);
}, 120_000);
