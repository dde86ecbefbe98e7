import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { configuredPlaylistFolders } from '../../src/host/playlist-folder.ts';
import { writeFiles } from '../../src/system/files.ts';
import { failure, shellOn } from '../cli/shell.ts';
import { startMpd } from '../support/mpd-server.ts';
import { attachPlayer, letterSongs } from '../support/player.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

test.each(['socket', 'port'])('the folder of an MPD on this machine is found by its %s', async (by) => {
  const mpd = await startMpd({ songs: letterSongs(2) });
  onTestFinished(() => mpd.stop());
  const path = join(mpd.playlistDirectory, 'mix.m3u');
  writeFileSync(path, '# kept\nX.flac\nA.flac\n');
  const t = attachPlayer(by === 'socket' ? { host: mpd.socket } : { host: '127.0.0.1', port: mpd.port });
  await t.shows('The queue is empty');
  await t.press('4ld');
  expect(readFileSync(path, 'utf8')).toBe('# kept\nA.flac\n');
});

test("the user's mpd.conf counts only for an address that it names", async () => {
  const HOME = temporaryFolder();
  const config = `playlist_directory "~/lists"\nport "1"\naudio_output {\n  type "httpd"\n  port "2"\n}\n`;
  writeFiles(HOME, [['.config/mpd/mpd.conf', config]]);
  const found = (address: string) => configuredPlaylistFolders(address, { HOME });
  expect(await found('localhost:1')).toEqual([join(HOME, 'lists')]);
  for (const address of ['localhost:2', 'attic.invalid:1', join(HOME, 'socket')])
    expect(await found(address)).toEqual([]);
});

test('in the shell, what cannot be kept is named and needs --force', async () => {
  const { tacet, mpd, json } = await shellOn({ songs: letterSongs(2), playlists: { old: ['B.flac'] } });
  await mpd.send('add A.flac', 'rangeid 1 5:9');
  expect(await tacet('save', 'new')).toEqual(failure(1, /stores no ranges.*--force/));
  expect(await mpd.send('listplaylists')).not.toContain('playlist: new');
  await tacet('save', '--force', 'old');
  expect(await mpd.send('listplaylist old')).toEqual(['file: A.flac']);
  await tacet('clear');
  expect(await json('history')).toMatchObject([{ playlist: null }, { playlist: 'old', songs: 1 }]);
  await tacet('history', '2');
  expect(await mpd.send('listplaylist old')).toEqual(['file: B.flac']);
});
