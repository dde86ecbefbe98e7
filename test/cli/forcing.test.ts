import { expect, onTestFinished, test } from 'vitest';
import { letterSongs } from '../support/player.ts';
import { startRelay } from '../support/relay.ts';
import { failure, shellOn } from './shell.ts';

test('a loss that --force accepts is named, and fails no script', async () => {
  const { tacet, mpd } = await shellOn({
    songs: letterSongs(4),
    playlists: { old: ['C.flac', 'gone.flac', 'B.flac', 'A.flac', 'D.flac'] },
    config: { max_playlist_length: 3 },
  });
  await mpd.send('add A.flac', 'rangeid 1 5:9');
  expect(await tacet('save', '--force', 'new')).toEqual({
    status: 0,
    stdout: '',
    stderr: expect.stringContaining('1 part stored as whole'),
  });
  expect(await mpd.send('listplaylist new')).toEqual(['file: A.flac']);

  // Behind a relay the playlist folder is unknown, so the edit goes through MPD.
  const relay = await startRelay(mpd);
  onTestFinished(() => relay.close());
  const cut = ['--host', '127.0.0.1', '--port', `${relay.port}`, 'cut', '--playlist', 'old', '--rows', '1'];
  expect(await tacet(...cut)).toEqual(failure(1, /would leave the playlist.*--force/));
  expect(await tacet(...cut, '--force')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('skipped 1'),
  });
  expect(await mpd.send('listplaylist old')).toEqual(['file: B.flac', 'file: A.flac', 'file: D.flac']);
});
