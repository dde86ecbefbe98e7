import { expect, test } from 'vitest';
import { failure, shellOn } from './shell.ts';

function song(file: string, Artist: string, Album: string, Title: string, Genre = 'Folk') {
  return { file, tags: { Artist, Album, Title, Genre } };
}

const songs = [
  song('marsh/1.flac', 'Marsh Choir', 'Estuary', 'Low Tide'),
  song('marsh/2.flac', 'Marsh Choir', 'Estuary', 'Samphire'),
  song('oda/1.flac', 'Oda Vinter', '1999', 'Frost', 'Jazz'),
  song('oda/2.flac', 'Oda Vinter', '1999', 'Thaw', 'jazz'),
];

test('ls, list, info and lyrics print what the screens show', async () => {
  const { mpd, tacet, output, json } = await shellOn({
    songs,
    audio: true,
    files: { 'marsh/1.lrc': '[00:01.5]Out it goes\n', 'marsh/all.m3u': '2.flac\n' },
    playlists: { late: ['marsh/1.flac'] },
  });
  await mpd.send('add marsh', 'sticker set song marsh/1.flac rating 7', 'play', 'pause 1');
  expect(await output('ls')).toBe('marsh\noda\n');
  expect(await output('ls', 'marsh/', '-f', '%type% %title%')).toBe(
    'song Low Tide\nsong Samphire\nplaylist \n',
  );
  expect(await tacet('ls', 'moor')).toEqual(failure(1, 'There is no "moor" in the library'));
  expect(await output('list', 'genre')).toMatch(/^Folk\njazz\n$/i);
  expect(await json('list', 'albumartist', 'genre:jazz')).toEqual([{ name: 'Oda Vinter' }]);
  expect(await tacet('list', 'artsit')).toEqual(failure(2, /"artsit" is not a tag.*artist/));
  expect(await output('info')).toMatch(
    /^Title: Low Tide\n[\s\S]*Playlists: late\n[\s\S]*Path: marsh\/1.flac\n/,
  );
  expect(await json('info', 'marsh/1.flac')).toMatchObject({ rating: 3.5, playlists: ['late'] });
  expect(await tacet('info', 'marsh')).toEqual(failure(1, '"marsh" is not a song'));
  expect(await json('lyrics')).toEqual([{ at: 1.5, text: 'Out it goes' }]);
  expect(await tacet('lyrics', 'oda/1.flac')).toEqual(failure(1, 'no lyrics for "Oda Vinter - Frost"'));
});

test('play finds an artist, an album or a song, and keeps the queue', async () => {
  const { mpd, tacet, output, queued } = await shellOn({ songs, audio: true });
  await mpd.send('add marsh', 'play');
  expect(await tacet('play', '1999')).toEqual(failure(2, 'write album:1999'));
  await output('play', 'album:1999');
  expect(await queued()).toEqual(['marsh/1.flac', 'oda/1.flac', 'oda/2.flac', 'marsh/2.flac']);
  expect(await mpd.send('currentsong')).toContain('Title: Frost');
  await output('undo');
  expect(await queued()).toEqual(['marsh/1.flac', 'marsh/2.flac']);
  await output('play', 'samphyre');
  await output('play', 'oda', 'vinter');
  expect(await output('undo-list', '-f', '%label%')).toMatch(/the artist "Oda Vinter"\n.*Samphire/);
  expect(await tacet('play', 'zzz')).toEqual(failure(1, 'Nothing in the library matches zzz'));
});

test('a partition has its own queue, history and undo steps', async () => {
  const { mpd, tacet, output, json, queued, start } = await shellOn({ songs });
  const missing = await tacet('--partition', 'kitchen', 'add', 'oda');
  expect(await queued()).toEqual([]);
  // MPD 0.21 lists its one partition, but cannot work in another.
  if (missing.stderr.includes('0.22')) return expect(missing).toEqual(failure(1, 'Partitions need MPD 0.22'));
  expect(missing).toEqual(failure(1, 'There is no partition "kitchen"'));
  await mpd.send('add marsh', 'newpartition kitchen', 'partition kitchen', 'add oda/1.flac');
  const watching = start(['watch', '--partition', 'kitchen', '-f', '%length%']);
  await expect.poll(watching.stdout, { timeout: 30_000 }).toBe('1\n');
  await output('clear', '--partition', 'kitchen');
  expect(await json('history')).toEqual([]);
  expect(await json('--partition', 'kitchen', 'history')).toHaveLength(1);
  expect(await tacet('undo')).toEqual(failure(1, 'Nothing to undo'));
  await output('--partition', 'kitchen', 'undo');
  await expect.poll(watching.stdout, { timeout: 30_000 }).toBe('1\n0\n1\n');
  expect(await queued()).toHaveLength(2);
});
