import { expect, test } from 'vitest';
import { failure, shellOn } from '../cli/shell.ts';
import { field, letterSongs } from '../support/player.ts';

const letters = (files: string[]) => files.map((file) => file[0]).join('');

test('the shell edits the rows that --rows and --where name, and undo takes a rating back', async () => {
  const { mpd, output, tacet, queued } = await shellOn({ songs: letterSongs(8), audio: true });
  await mpd.send('add /');
  expect(await tacet('cut')).toEqual(failure(2, '--rows or --where'));
  expect(await tacet('cut', '--rows', '1,x')).toEqual(failure(2, '"x" is not a row'));
  expect(await tacet('crop', '--rows', '1,9')).toEqual(failure(1, 'no row 9'));
  await output('cut', '--rows', '1-2,7');
  await output('move', '1', '--rows', '4-');
  expect(letters(await queued())).toBe('FHCDE');
  await output('priority', '9', '--where', 'title:h');
  expect(field(await mpd.send('playlistinfo 1'), 'Prio')).toEqual(['9']);

  const rated = async () => letters(field(await mpd.send('sticker find song "" rating'), 'file').sort());
  await mpd.send('play 2', 'pause 1');
  await output('rate', '3');
  await output('rate', '5', '--where', 'album:"album 2"');
  expect(await rated()).toBe('CDEF');
  await output('undo');
  expect(await rated()).toBe('C');
});

test('the shell shows, edits, renames and deletes playlists', async () => {
  const playlists = { mix: ['A.flac', 'B.flac', 'C.flac'] };
  const { mpd, output, json, tacet, queued } = await shellOn({ songs: letterSongs(4), playlists });
  await mpd.send('add D.flac');
  await output('add-to', 'mix', '--rows', '1');
  await output('sort', '-title', '--playlist', 'mix');
  await output('cut', '--playlist', 'mix', '--where', 'title:c');
  await output('up-next', '--playlist', 'mix', '--rows', '3');
  expect(letters(await queued())).toBe('AD');
  await output('rename-playlist', 'mix', 'late mix');
  expect(await tacet('clear', '--playlist', 'mix')).toEqual(failure(1, 'no playlist "mix"'));
  await output('delete-playlist', 'late', 'mix');
  expect(await mpd.send('listplaylists')).toEqual([]);
  await output('undo');
  expect(await json('playlist', 'late mix')).toMatchObject([
    { row: 1, file: 'D.flac', tags: { Title: ['D'] } },
    { row: 2, file: 'B.flac' },
    { row: 3, file: 'A.flac' },
  ]);
});
