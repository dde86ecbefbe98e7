import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { append } from '../../src/commands/topics/editing/songs.ts';
import { songItem } from '../../src/model/items.ts';
import { bareTrack } from '../../src/model/track.ts';
import { borrowMpd } from '../support/borrow-mpd.ts';
import { silentFile } from '../support/mpd-server.ts';
import { attachPlayer, field, letterSongs, openPlayer } from '../support/player.ts';
import { manySongs } from '../support/songs.ts';

const ALL = 'ABCDEFGHIJKL';
const rights = (given: string) => ({
  config: { password: `guest@${given}` },
  password: 'guest',
  columns: 140,
});

/** Queues a file from outside the library as the third song, as only a client on the socket can. */
async function withOutsider(via: 'tcp' | 'socket') {
  const mpd = await borrowMpd({ songs: letterSongs(12) });
  const path = join(mpd.directory, 'outside.flac');
  writeFileSync(path, silentFile({ file: path, tags: { Title: 'X' } })[1]);
  await mpd.send('add /', `addid "${path}" 2`);
  const address = via === 'tcp' ? { host: '127.0.0.1', port: mpd.port } : { host: mpd.socket };
  const t = attachPlayer(address, { columns: 120 });
  await t.shows('13 songs');
  await t.settled();
  return { ...t, path, serverLetters: async () => field(await mpd.send('playlistinfo'), 'Title').join('') };
}

test.each(['u', ':history 1<Enter>'])('%s over TCP skips a file from outside the library', async (keys) => {
  const t = await withOutsider('tcp');
  await t.press('D');
  await t.press(keys);
  expect(t.footer()).toContain('skipped 1 outside the library (access denied)');
  expect([await t.serverLetters(), t.letters()]).toEqual([ALL, ALL]);
});

test('a step of which nothing can come back is kept until it is given up', async () => {
  const t = await withOutsider('tcp');
  await t.press('ggd');
  await t.press('jd');
  await t.press('u');
  expect(t.footer()).toContain('skipped 1');
  await t.press('u');
  expect(await t.serverLetters()).toBe(ALL.slice(1));
  await t.press(':give-up<Enter>u');
  expect(await t.serverLetters()).toBe(ALL);
});

test('a file that has gone from outside the library is skipped as unreadable', async () => {
  const t = await withOutsider('socket');
  await t.press('D');
  rmSync(t.path);
  await t.press('u');
  expect(t.footer()).toContain('skipped 1 that MPD cannot read');
  expect(await t.serverLetters()).toBe(ALL);
});

test('each cause of a skip is counted by itself', async () => {
  const t = await openPlayer({ setup: [], columns: 200 });
  const files = ['A.flac', 'odd://x', 'gone.flac', 'line\nbreak.flac', 'x'.repeat(9000), 'B.flac'];
  append(
    t.context,
    files.map((file) => songItem(bareTrack(file))),
  );
  await t.settled();
  expect(t.footer()).toContain(
    'skipped 1 (MPD says: Unsupported URI scheme) · skipped 1 not in the library · skipped 2 whose name cannot be sent',
  );
  expect(await t.serverLetters()).toBe('AB');
});

test('an add of which MPD takes nothing is not done', async () => {
  const t = await openPlayer();
  await t.press(':add odd://x<Enter>');
  expect(t.footer()).toContain('Not done: MPD says: Unsupported URI scheme');
  await t.press('u');
  expect(t.footer()).toContain('Nothing to undo');
});

test('without the right to add, a replace is refused before the queue is emptied', async () => {
  const t = await openPlayer(rights('read,player'));
  await t.press('5album 4<Enter>VA');
  expect(t.footer()).toContain('Not done: This password does not allow "addid"');
  expect(await t.serverLetters()).toBe(ALL);
});

test('without the right to set priorities, e says that the song is queued but not up next', async () => {
  const t = await openPlayer({ ...rights('read,add'), setup: ['add A.flac'] });
  await t.press('5title:k<Enter>e');
  expect(t.footer()).toContain('Partly done: added, but not up next. This password does not allow "prioid"');
  expect(await t.serverLetters()).toBe('KA');
  await t.press('1:priority 5<Enter>');
  expect(t.footer()).toContain('Not done: This password does not allow "prioid"');
});

test('an undo that may not set priorities or resume restores the rest, and is over', async () => {
  const t = await openPlayer({ ...rights('read,add'), audio: true, columns: 220 });
  await t.other('prio 9 3:5', 'rangeid 7 5:20', 'play 0');
  const before = field(await t.mpd.send('playlistinfo'), 'Title');
  await t.other('clear');
  await t.press('u');
  expect(t.footer()).toMatch(/Partly done: the priority of 2 songs was not set.* playback is not where/);
  const queue = await t.mpd.send('playlistinfo');
  expect([field(queue, 'Title'), field(queue, 'Range')]).toEqual([before, ['5.000-20.000']]);
  await t.press('u');
  expect(t.footer()).toContain('Nothing to undo');
});

test('one refused range does not stop the others, nor the undo of earlier steps', async () => {
  const t = await openPlayer({ audio: true, columns: 140 });
  const ranges = async () => field(await t.mpd.send('playlistinfo'), 'Range').length;
  await t.other('play 1');
  await t.press('ggvjj:range 0:10<Enter>');
  expect(t.footer()).toContain('Partly done: the range of 1 song was not set');
  expect(await ranges()).toBe(2);
  await t.press('G:range 0:10<Enter><Enter>');
  await t.press('u');
  expect(t.footer()).toContain('Partly done: the range of 1 song was not set');
  await t.press('u');
  expect(await ranges()).toBe(1);
});

test('a stream whose name MPD does not get is said to lack it', async () => {
  const t = await openPlayer({ setup: [], columns: 140 });
  append(t.context, [songItem({ ...bareTrack('http://127.0.0.1:1/radio'), title: 'x'.repeat(9000) })]);
  await t.settled();
  expect(t.footer()).toContain('Partly done: added, but without the name');
  expect(await t.serverFiles()).toEqual(['http://127.0.0.1:1/radio']);
});

test('priorities are all set while another client deletes one of the songs', async () => {
  const t = await openPlayer();
  t.relay.silence();
  await t.send('V:priority 7<Enter>');
  await t.mpd.send('delete 4');
  t.relay.resume();
  await t.settled();
  expect(field(await t.mpd.send('playlistinfo'), 'Prio')).toEqual(Array(11).fill('7'));
  expect(t.footer()).toContain('Gave 12 songs priority 7');
});

test("a stream's login survives a lost reply and a reconnect, but is not lent to a URL typed without it", async () => {
  const t = await openPlayer({ setup: [] });
  const adds = () => [...t.relay.sent().matchAll(/^addid "http:\/\/(.*)127/gm)].map((match) => match[1]);
  t.relay.cutOnRequest('addid', 'after');
  await t.send(':add http://me:pw@127.0.0.1:1/radio<Enter>');
  await t.shows(/Perhaps not done[\s\S]*Connected to/);
  await t.press('u');
  expect(await t.serverFiles()).toEqual([]);
  await t.press('U');
  await t.press(':add http://127.0.0.1:1/radio<Enter>');
  expect(adds()).toEqual(['me:pw@', 'me:pw@', '']);
});

test('a link that breaks while a stream is named leaves the edit in doubt', async () => {
  const t = await openPlayer({
    audio: true,
    files: { 'radio.m3u': '#EXTM3U\n#EXTINF:-1,FM\nhttp://127.0.0.1:1/r\n' },
  });
  await t.other('load radio.m3u');
  await t.press('Gd');
  t.relay.cutOnRequest('addtagid', 'before');
  await t.send('u');
  await t.shows(/Perhaps not done[\s\S]*Connected to/);
  expect(await t.serverFiles()).toHaveLength(13);
});

const LONG_NAMES = letterSongs(26).map((song) => ({ ...song, file: `${'é'.repeat(100)}/${song.file}` }));

test('edits fit a max_command_list_size of 16 KiB', async () => {
  const songs = [...manySongs(3000), ...LONG_NAMES];
  const t = await openPlayer({ songs, config: { max_command_list_size: 16 } });
  await t.other(...Array(7).fill(`add "${'é'.repeat(100)}"`));
  const before = await t.serverFiles();
  for (const keys of [':reverse<Enter>', 'Gv:3000<Enter>d', 'V:priority 3<Enter>']) {
    await t.press(keys);
    expect(t.footer(), keys).not.toContain('!');
    await t.press('u');
    expect(t.footer(), keys).toMatch(/^ Undid/);
    expect(await t.serverFiles()).toEqual(before);
  }
});

test('a max_command_list_size below that is named', async () => {
  const t = await openPlayer({ songs: manySongs(600), config: { max_command_list_size: 2 }, columns: 120 });
  await t.send(':reverse<Enter>');
  await t.shows(/max_command_list_size may be too low[\s\S]*Connected to/);
});
