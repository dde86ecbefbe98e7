import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { writeFiles } from '../../src/system/files.ts';
import { shellWith } from '../cli/shell.ts';
import { startMpd, type TestMpd } from '../support/mpd-server.ts';
import { field, openPlayer } from '../support/player.ts';
import { isolatedEnv } from '../support/pty.ts';
import { writeUntidyLibrary } from '../support/untidy-library.ts';

let mpd: TestMpd;
let site: string;
const station = createServer(({ url = '' }, response) => {
  const [type, body] = url.startsWith('/live')
    ? ['audio/flac', readFileSync(join(mpd.musicDirectory, 'Rips/Ferry/image.flac'))]
    : ['audio/x-scpls', `[playlist]\nNumberOfEntries=1\nFile1=${site}/live\nTitle1=Listed\n`];
  response.writeHead(200, { 'content-type': type, 'icy-name': 'Sent by the station' }).end(body);
});

beforeAll(async () => {
  mpd = await startMpd({ audio: true });
  writeUntidyLibrary(mpd.musicDirectory);
  await mpd.send('update');
  await vi.waitUntil(async () => field(await mpd.send('status'), 'updating_db').length === 0, 30_000);
  await once(station.listen(0, '127.0.0.1'), 'listening');
  site = `http://127.0.0.1:${(station.address() as AddressInfo).port}`;
});
afterAll(() => Promise.all([mpd.stop(), station.close()]));
beforeEach(() => mpd.send('clear', 'clearerror'));

const open = (more = {}) => openPlayer({ mpd, setup: [], ...more });
const shell = () => shellWith(isolatedEnv({ MPD_HOST: mpd.socket }));
const store = (name: string, text: string) => writeFiles(mpd.playlistDirectory, [[`${name}.m3u`, text]]);

/** The titles in the queue, which is then emptied. */
async function taken() {
  const titles = field(await mpd.send('playlistinfo'), 'Title');
  await mpd.send('clear');
  return titles.join(' ');
}

describe('albums', () => {
  test('each is whole, in order, and under one name', async () => {
    const t = await open();
    await t.press('2');
    const artists = {
      'Holm Players': expect.stringMatching(/I\. Allegro .*II\. Andante Prelude Gigue$/),
      Marsh: 'Ebb Slack Flood Spring Wader Bittern Heron',
      Pell: 'Wick Glass Soot',
      Quill: 'Ramp Wake Quay',
      'R.E.M.I.': 'Signal Noise',
      'Various Artists': 'Rope Tar Salt',
      Zoë: 'Ember Ash',
    };
    expect(t.rows()).toEqual([...Object.keys(artists), '(no artist)']);
    for (const titles of Object.values(artists)) {
      await t.press('aj');
      expect(await taken()).toEqual(titles);
    }
    await t.press('l');
    expect(t.rows()).toEqual(['Attic Demos']);
    await t.press('hggjl');
    expect(t.screen()).toMatch(/Tide +1970.*\n.*Reeds +1985/);
    await t.press('l');
    expect(t.screen()).toMatch(/1-01 +Ebb[\s\S]*2-02 +Spring/);
  });

  test('search, recent, random-add, shuffle, ga and locate agree on them', async () => {
    const t = await open();
    await t.press(':search tide<Enter>');
    expect(t.screen()).toMatch(/Album: Tide +Marsh · 1970/);
    await t.press(':browse recent<Enter>/tide<Enter>a');
    expect(await taken()).toBe('Ebb Slack Flood Spring');
    const whole =
      /Ebb Slack Flood Spring|Wader Bittern Heron|Rope Tar Salt|Ember Ash|Signal Noise|Ramp Wake Quay/g;
    await t.press('1:random-add 99 albums<Enter>');
    expect(
      field(await mpd.send('playlistinfo'), 'Title')
        .join(' ')
        .match(whole),
    ).toHaveLength(6);
    expect(t.rows()).toContain('Glass');
    await t.press('Z:shuffle albums<Enter>');
    expect(t.rows().join(' ').match(whole)).toHaveLength(6);
    await t.press('/slack<Enter><Esc>gad');
    expect(t.footer()).toContain('Cut 4 songs');
    await t.press('u/tar<Enter>gl');
    expect(t.screen()).toMatch(/Harbour Nights[\s\S]*Tar/);
    await t.press('hh');
    expect(t.cursorLine()).toContain('Various Artists');
  });

  test('a work stands once, and can be added whole', async () => {
    const t = await open();
    await t.press('2ll');
    expect(t.screen()).toMatch(
      /Symphony No\. 5.*\n.*1 +I\. Allegro.*\n.*2 +II\. Andante.*\n.*Cello Suite.*\n.*3 +Prelude/,
    );
    await t.press('a1');
    expect(t.screen()).toMatch(/Symphony No.*: I\. Allegro.*\n.*Players +II\. Andante/);
    await t.press(':browse work<Enter>l');
    expect(t.rows()).toEqual(['Cello Suite', 'Symphony No. 5 in C minor, Op. 67']);
  });

  test.each([
    ['Marsh/Tide/CD2/01.flac', 'Marsh/Tide/folder.jpg'],
    ['Marsh/Reeds/Heron.mp3', 'Marsh/Reeds/Front.png'],
    ['Harbour Nights/01.m4a', 'Harbour Nights/Cover.jpeg'],
    ['Rips/Ferry/image.cue/track0002', 'Rips/Ferry/cover.gif'],
  ])('%s has its cover', async (song, picture) => {
    const { output, home } = shell();
    await output('cover', song, '--output', 'picture');
    expect(readFileSync(join(home, 'picture'))).toEqual(readFileSync(join(mpd.musicDirectory, picture)));
  });

  test.each([
    ['vinter cello', 'Gigue Prelude'],
    ['remi', 'Noise Signal'],
    ['zoe', 'Ash Ember'],
    ['year:1970 flood', 'Flood'],
    ['albumartist:various', 'Rope Salt Tar'],
  ])('the shell finds "%s"', async (query, titles) => {
    const found = await shell().output('search', query, '--format', '%title%');
    expect(found.trim().split('\n').sort().join(' ')).toBe(titles);
  });
});

describe('a reference gives the same songs by every way in', () => {
  test.each([
    ['Rips/Ferry/image.cue', 'Ramp Wake Quay'],
    ['Rips/Lantern/Lantern.flac', 'Wick Glass Soot'],
    ['Lists/windows.m3u', 'Flood Heron'],
    ['D:\\Music\\Tide\\CD2\\02.flac', 'Spring'],
  ])('%s', async (reference, titles) => {
    const [t, sh] = [await open(), shell()];
    store('one', `${reference}\n`);
    const ways = {
      add: () => t.press(`:add ${reference}<Enter>`),
      load: () => t.press(':load one<Enter>'),
      row: () => t.press('4/one<Enter>la1'),
      import: () => t.press(`:import ${mpd.playlistDirectory}/one.m3u<Enter>`),
      pipe: () => sh.start(['add'], `${reference}\n`).ended,
    };
    for (const [way, go] of Object.entries(ways)) {
      await go();
      expect([way, await taken()]).toEqual([way, titles]);
    }
  });

  test('a folder gives its albums in order, and the tracks of an image', async () => {
    const [t, sh] = [await open(), shell()];
    await t.press('3/rips<Enter>a:add Marsh/Reeds<Enter>');
    expect(await taken()).toBe('Ramp Wake Quay Wick Glass Soot Wader Bittern Heron');
    await sh.output('add', 'Rips/Lantern', 'Downloads/', join(mpd.musicDirectory, 'Harbour Nights'));
    await sh.output('import', join(mpd.musicDirectory, 'Rips/Ferry/image.cue'));
    expect(await taken()).toMatch(
      /^Wick Glass Soot (Ember Ash Signal Noise|Signal Noise Ember Ash) Rope Tar Salt Ramp Wake Quay$/,
    );
  });

  test('Files reads a list as import does, where the music folder can be read', async () => {
    const t = await open({ settings: { musicDirectory: mpd.musicDirectory } });
    await t.press('3/lists<Enter>lVa');
    expect(await taken()).toBe('Tar Flood Heron');
  });

  test('a list that names itself ends', async () => {
    writeFiles(mpd.musicDirectory, [['loop.m3u', 'Marsh/Reeds/Heron.mp3\nloop.m3u\n']]);
    await shell().tacet('add', 'loop.m3u');
    expect(await taken()).toBe('Heron');
  });
});

describe('stations', () => {
  const queued = async () => field(await mpd.send('playlistinfo'), 'file');

  test('a list gives its stream, with or without an ending', async () => {
    await shell().output('add', `${site}/listen.pls?sid=1`, `${site}/tune#Mine`, `${site}/live`);
    expect(await queued()).toEqual([`${site}/live#Listed`, `${site}/live#Mine`, `${site}/live`]);
  });

  test('one that another client has queued plays its stream', async () => {
    const t = await open();
    await t.other(`add ${site}/tune`);
    await t.press('<Enter>');
    await expect.poll(queued).toEqual([`${site}/live#Listed`]);
    await expect.poll(() => t.serverStatus('state')).toBe('play');
  });

  test('a name outlasts playing, saving and editing, and can be changed', async () => {
    const t = await open();
    store('radio', `#EXTM3U\n#EXTINF:-1,Harbour FM\n${site}/live\nMarsh/Reeds/Heron.mp3\n`);
    await t.press(':load radio<Enter><Enter>');
    await expect
      .poll(async () => field(await mpd.send('currentsong'), 'Name'))
      .toEqual(['Sent by the station']);
    await t.settled();
    expect(t.cursorLine()).toContain('Harbour FM');
    await t.press('c<C-u>Quay Radio<Enter>');
    await expect
      .poll(async () => field(await mpd.send('currentsong'), 'file'))
      .toEqual([`${site}/live#Quay%20Radio`]);
    await t.press(':save kept<Enter>');
    await t.press('4/kept<Enter>lJ');
    expect(t.cursorLine()).toMatch(/2 .*Quay Radio/);
    await t.press('uuu1');
    expect(t.screen()).toContain('Harbour FM');
  });
});
