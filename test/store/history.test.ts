import { readdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { parseHistory } from '../../src/formats/playlists/history-format.ts';
import { Entry } from '../../src/model/entry.ts';
import { bareTrack } from '../../src/model/track.ts';
import { History } from '../../src/store/history/history.ts';
import { serverFolder } from '../../src/store/session/identity/folder-name.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

const queueOf = (...files: string[]) => files.map((file) => new Entry(bareTrack(file)));

test('a file of the first release reads whole', () => {
  const stored =
    '#EXTM3U\n#EXTINF:50,A - B\n#TACET-PRIORITY:9\n#TACET-RANGE:10-60.5\n./#1.flac\n#EXTINF:-1,FM\n#TACET-RANGE:3-\nhttp://127.0.0.1/x\n';
  expect(parseHistory(stored)).toMatchObject([
    { track: { file: '#1.flac', title: 'A - B' }, priority: 9, range: { start: 10, end: 60.5 } },
    { track: { file: 'http://127.0.0.1/x', title: 'FM' }, priority: 0, range: { start: 3 } },
  ]);
});

test('odd paths survive, and each server has its own history', async () => {
  const folder = temporaryFolder();
  const files = ['#1.flac', 'live/"encore" 1\\2.flac', ' 夜\u2028.flac'];
  const history = new History(folder, async () => serverFolder('../a'));
  await history.save(queueOf(...files));
  const [snapshot] = await history.list();
  expect((await history.read(snapshot)).map((entry) => entry.track.file)).toEqual(files);
  expect(dirname(dirname(snapshot.path))).toBe(`${folder}/history`);
  expect(await new History(folder, async () => 'b').list()).toEqual([]);
});

test('the oldest files go when there are too many or they are too large, but never the newest', async () => {
  const history = new History(temporaryFolder(), async () => 'a', { maxFiles: 3, maxBytes: 1000 });
  for (let songs = 1; songs <= 5; songs++) await history.save(queueOf(...Array(songs).fill('x')));
  expect((await history.list()).map(({ songs }) => songs)).toEqual([5, 4, 3]);
  await history.save(queueOf('x'.repeat(2000)));
  const [only] = await history.list();
  expect(readdirSync(dirname(only.path))).toHaveLength(1);
  expect(only.songs).toBe(1);
});
