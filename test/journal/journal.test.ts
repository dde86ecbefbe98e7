import { readdirSync, readFileSync, renameSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { failure } from '../cli/shell.ts';
import { borrowMpd } from '../support/borrow-mpd.ts';
import { attachPlayer, field, letterSongs } from '../support/player.ts';

import { machine } from './world.ts';

test('every kind of step is undone and redone after tacet and MPD have restarted', async () => {
  const m = await machine({ playlists: { old: ['A.flac', 'B.flac', 'gone.flac'], doomed: ['C.flac'] } });
  const everything = async () => [
    await m.letters(),
    field(await m.mpd.send('playlistinfo'), 'Prio'),
    await m.mpd.send('sticker find song "" rating'),
    ...readdirSync(m.mpd.playlistDirectory).map(
      (name) => name + readFileSync(join(m.mpd.playlistDirectory, name)),
    ),
  ];
  const first = await m.open();
  const states = [await everything()];
  for (const keys of [
    ':priority 7<Enter>',
    'J',
    'd',
    '*3',
    ':reverse<Enter>',
    '4d',
    'lJ',
    'hc<C-u>new<Enter>',
    '1D',
  ]) {
    await first.press(keys);
    states.push(await everything());
  }
  expect(new Set(states.map(String)).size).toBe(states.length);
  await first.player.close();
  await m.mpd.restart();
  const second = await m.open();
  for (const state of states.slice(0, -1).reverse()) {
    await second.press('u');
    expect(await everything(), second.footer()).toEqual(state);
  }
  await second.player.close();
  const third = await m.open();
  for (const state of states.slice(1)) {
    await third.press('U');
    expect(await everything(), third.footer()).toEqual(state);
  }
});

test('the shell and an open player take back each other’s steps, and each step once', async () => {
  const m = await machine();
  const t = await m.open();
  await t.press('J');
  await t.press('d');
  await m.output('add', 'A.flac', 'A.flac');
  await m.output('clear');
  await t.settled();
  await t.press('u');
  expect(t.footer()).toContain('Undid: cleared 7 songs');
  await Promise.all([m.output('undo'), m.output('undo')]);
  expect(await m.letters()).toBe('BACDEF');
  await t.settled();
  await t.press('u');
  expect(await m.letters()).toBe('ABCDEF');
  expect(await m.tacet('undo')).toEqual(failure(1, 'Nothing to undo'));
  await m.output('redo');
  await t.settled();
  await t.press('Gd');
  expect(await m.letters()).toBe('BACDE');
  expect(await m.tacet('redo')).toEqual(failure(1, 'Nothing to redo'));
  expect((await m.json('undo-list')).map(({ label }) => label)).toEqual(['cut "F"', 'moved "A"']);
});

test('undo takes no older copy for a song that has gone, and brings back none that is back', async () => {
  const m = await machine();
  await m.output('add', 'A.flac');
  await m.mpd.send('delete 6');
  await m.output('undo');
  expect(await m.letters()).toBe('ABCDEF');
  await m.output('clear');
  await m.mpd.send('add B.flac');
  await m.output('undo');
  expect(await m.letters()).toBe('ABCDEF');
});

test('the list of steps goes back to any, and forward again', async () => {
  const m = await machine();
  const t = await m.open();
  for (const keys of 'ddd') await t.press(keys);
  await t.press(':undo-list<Enter>');
  expect(t.screen()).toMatch(/\d\d:\d\d +Cut "C".*\n.*Cut "B".*\n.*Cut "A"/);
  await t.press('j<Enter>');
  expect([await m.letters(), t.footer()]).toEqual(['BCDEF', expect.stringContaining('Undid 2 steps')]);
  await t.press(':undo-list<Enter>');
  expect(t.cursorLine()).toMatch(/Cut "C".*undone/);
  await t.press('<Enter>');
  expect(await m.letters()).toBe('DEF');
});

test('a torn step is the only one lost, and one that a killed tacet had claimed can be tried again', async () => {
  const m = await machine();
  const t = await m.open();
  for (const keys of 'ddd') await t.press(keys);
  await t.player.close();
  const [, claimed, torn] = m.steps();
  truncateSync(torn, readFileSync(torn).length - 20);
  writeFileSync(join(torn, '../notes.txt'), 'not a step');
  // It had put the song back, but not yet said so. No process has an id that high.
  await m.mpd.send('addid B.flac 0');
  renameSync(claimed, claimed.replace('.applied.', '.unsure.').replace('.step', '.99999999-1.step'));
  expect(await m.tacet('undo')).toEqual(failure(1, 'damaged'));
  await m.output('undo');
  await m.output('undo');
  expect(await m.letters()).toBe('ABDEF');
});

test('a state folder that cannot be written is told of, and undo still works', async () => {
  const mpd = await borrowMpd({ songs: letterSongs(6) });
  await mpd.send('add /');
  const t = attachPlayer({ host: mpd.socket }, { env: { XDG_STATE_HOME: '/dev/null/state' } });
  await t.shows('6 songs');
  await t.press('d');
  expect(t.footer()).toContain('Undo will not outlast this run');
  await t.press('u');
  expect(t.letters()).toBe('ABCDEF');
});

test.each(['this player', 'the shell'])(
  'an edit ends the redo of what %s undid, before it is on disk',
  async (who) => {
    const m = await machine();
    const t = await m.open();
    if (who === 'the shell') {
      await m.tacet('reverse');
      await m.tacet('undo');
      await t.settled();
    } else await t.press(':reverse<Enter>u');
    await t.press('ggdU');
    expect(t.footer()).toContain('Nothing to redo');
    expect(await m.letters()).toBe('BCDEF');
  },
);
