import { expect, test } from 'vitest';
import { letterSongs, openPlayer } from '../support/player.ts';

test('lines run behind the keys that wait, and each gives its result', async () => {
  const t = await openPlayer({ lag: 40 });
  await t.send('4');
  const lines = ['screen queue', 'cut', 'repeat on', 'yank', 'sort colour', 'add gone.flac', 'undo'];
  const results = await Promise.all(lines.map((line) => t.player.run(line)));
  expect(results.map(({ status, message }) => [status, message])).toEqual([
    ['done', undefined],
    ['done', 'Cut "A"'],
    ['done', 'Repeat on'],
    ['done', 'Yanked "B"'],
    ['refused', expect.stringContaining('Cannot sort by "colour"')],
    ['refused', '"gone.flac" is not in the library'],
    ['done', 'Undid: cut "A"'],
  ]);
});

test('a write whose reply is lost ends in doubt', async () => {
  const t = await openPlayer();
  t.relay.cutOnRequest('deleteid', 'after');
  expect(await t.player.run('cut')).toMatchObject({ status: 'doubt' });
});

test('a caller hears how the line ended that its own has handed on to', async () => {
  const t = await openPlayer({ songs: letterSongs(1) });
  await t.player.run('cut');
  expect(await t.player.run('again')).toMatchObject({ status: 'refused' });
  await t.player.run('undo');
  expect(await t.player.run('again')).toMatchObject({ status: 'done', message: 'Cut "A"' });
});

test('a remote line that leaves Search gives the keys to the new screen', async () => {
  const tacet = await openPlayer();
  await tacet.press('5');
  await tacet.player.run('screen queue');
  await tacet.press('d');
  expect(await tacet.serverLetters()).toBe('BCDEFGHIJKL');
});
