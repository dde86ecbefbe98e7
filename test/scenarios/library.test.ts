import { rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeFiles } from '../../src/system/files.ts';
import { silentFile, type TestSong } from '../support/mpd-server.ts';
import { letterSongs, openPlayer } from '../support/player.ts';
import { awkwardSongs } from '../support/songs.ts';

const song = (file: string, tags: TestSong['tags']): TestSong => ({
  file,
  duration: 60,
  tags: { Title: file, ...tags },
});

async function openLibrary(songs: readonly TestSong[], more = {}) {
  const t = await openPlayer({ songs, setup: [], ...more });
  await t.press('2');
  return t;
}

describe('album artist › album › track', () => {
  test('each column previews the next, and keys typed ahead of a slow server land on their rows', async () => {
    const t = await openLibrary(letterSongs(12), { lag: 30 });
    expect(t.screen()).toMatch(/Artist 1 +Album 1.*\n.*Artist 2 +Album 2/);
    expect(t.screen()).toContain('2 artists');
    await t.press('jljlja');
    expect(await t.serverLetters()).toBe('K');
    await t.press('hhka');
    expect(await t.serverLetters()).toBe('KABCDEF');
  });

  test('sort tags order artists and albums, also on a song with two artists', async () => {
    const t = await openLibrary([
      song('1', { Artist: 'The Alders', ArtistSort: 'Alders, The', Album: 'The Ash', AlbumSort: 'Ash' }),
      song('2', { Artist: 'The Alders', ArtistSort: 'Alders, The', Album: 'Birch' }),
      song('3', { Artist: ['Ada Zorn', 'Zoe Berg'], ArtistSort: ['Zorn, Ada', 'Berg, Zoe'] }),
      song('4', { Artist: 'Émile' }),
    ]);
    expect(t.rows()).toEqual(['The Alders', 'Zoe Berg', 'Émile', 'Ada Zorn']);
    await t.press('l');
    expect(t.rows()).toEqual(['The Ash', 'Birch']);
  });

  test('namesakes and editions stay apart; a compilation of many years and disc folders stay together', async () => {
    const on = (Album: string, date: string, Track: string, Disc = '1') => ({
      AlbumArtist: 'Band',
      Album,
      Date: date,
      Track,
      Disc,
    });
    const t = await openLibrary([
      song('blue/1', on('Band', '1994', '1')),
      song('green/1', on('Band', '2001', '1')),
      song('flac/1', on('Twice', '2005', '1')),
      song('mp3/1', on('Twice', '2005', '1')),
      song('best/1', on('Best', '1994', '1')),
      song('best/2', on('Best', '2010', '2')),
      song('live (disc 1)/1', on('Live', '2020', '1')),
      song('live (disc 2)/1', on('Live', '2021', '1', '2')),
    ]);
    await t.press('l');
    expect(t.rows()).toEqual(['Band', 'Band', 'Twice [flac]', 'Twice [mp3]', 'Best', 'Live']);
    expect(t.screen()).toMatch(/Band +1994.*\n.*Band +2001/);
  });

  test('a compilation is shown and added in disc and track order', async () => {
    const t = await openLibrary(awkwardSongs, { columns: 120 });
    await t.press('/various<Enter>ll');
    const order = ['Disc 1 Track 2', 'Disc 1 Track 10', 'Disc 2 Track 2', 'Disc 2 Track 10'];
    expect(t.rows()).toEqual(order);
    expect(t.cursorLine()).toMatch(/1-02 +Disc 1 Track 2 +The Lampl/);
    await t.press('hha');
    expect(await t.serverLetters()).toBe(order.join(''));
  });

  test.each([
    ['oda vinter', 'Two Voices'],
    ['marsh choir', 'Two VoicesLow Tide'],
    ['lamplighters', 'Night Ferry'],
    ['odd', 'Encore'],
  ])('the artist "%s" adds %s, and undo takes that back', async (artist, titles) => {
    const t = await openLibrary(awkwardSongs.map((s) => ({ ...s, tags: { ...s.tags, Date: '' } })));
    await t.press(`/${artist}<Enter>a`);
    expect(await t.serverLetters()).toBe(titles);
    await t.press('u');
    expect(await t.serverLetters()).toBe('');
  });

  test('both spellings of Björk are one artist', async () => {
    const t = await openLibrary(awkwardSongs);
    await t.press('/bjork<Enter>');
    expect(t.rows()).toEqual(['Bj\u00f6rk']);
    await t.press('a');
    expect(await t.serverFiles()).toHaveLength(2);
  });

  test('untagged songs are in the last row, by file or station name', async () => {
    const t = await openLibrary(awkwardSongs);
    await t.press('Gll');
    expect(t.screen()).toMatch(/\(no artist\)[\s\S]*no tags\.flac[\s\S]*Harbour Radio/);
    expect(t.screen()).not.toMatch(/undefined|NaN/);
  });

  test('hostile and wide titles stay text and keep the columns aligned at any width', async () => {
    const t = await openLibrary(awkwardSongs);
    for (const { tags } of awkwardSongs.filter(({ file }) => /clipboard|cjk/.test(file))) {
      await t.press(`:filter ${tags.Artist}<Enter>ll`);
      for (let columns = 31; columns < 125; columns += 3) {
        await t.resize(columns, 24);
        const rows = t.rows().map((_, index) => index + 3);
        expect(rows.length).toBeGreaterThan(2);
        for (const y of rows) expect(t.emulator.cell(columns - 4, y).text).toBe(':');
      }
      await t.press('hh');
    }
    expect(t.takeOutput()).not.toMatch(/\]52;.*\x07|\u202e|\u009b/);
  });

  test('a database change keeps cursor, depth and marks', async () => {
    const t = await openLibrary(letterSongs(12), { audio: true });
    await t.press('jljl ');
    writeFiles(t.mpd.musicDirectory, [silentFile(song('early.flac', { Artist: 'Aaa' }))]);
    rmSync(join(t.mpd.musicDirectory, 'L.flac'));
    await t.other('update');
    await expect.poll(t.rows).toEqual(['J', 'K']);
    expect(t.cursorLine()).toMatch(/2 +K/);
    await t.press('ahh');
    expect(await t.serverLetters()).toBe('J');
    expect(t.rows()).toEqual(['Aaa', 'Artist 1', 'Artist 2']);
  });

  test('a restart of MPD keeps the place', async () => {
    const t = await openLibrary(letterSongs(12));
    await t.press('jljlj');
    await t.mpd.kill();
    await expect.poll(() => t.context.store.getState().connection.phase).toBe('down');
    await t.mpd.restart();
    await expect.poll(() => t.context.store.getState().connection.phase, { timeout: 20_000 }).toBe('up');
    await t.settled();
    await t.press('a');
    expect(await t.serverLetters()).toBe('K');
  });

  test('an empty library says what to press', async () => {
    const t = await openLibrary([]);
    expect(t.screen()).toMatch(/The library is empty\. g ?u scans/);
  });
});

describe('other hierarchies', () => {
  const SONGS = [
    song('z/1', {
      Artist: 'Zed',
      Album: 'Late',
      Genre: ['Jazz', 'Folk'],
      Date: '2001-05-01',
      Composer: 'Holm',
    }),
    song('y/1', { Artist: ['Abe', 'Zed'], Album: 'Early', Genre: 'Jazz', Date: '1990' }),
    song('x/1', { Artist: 'Mia', Album: 'Same Year', Date: '2001' }),
  ];

  test.each([
    ['genre', ['Folk', 'Jazz', '(no genre)'], 'j', 'y/1z/1'],
    ['year', ['1990', '2001'], 'j', 'x/1z/1'],
    ['composer', ['Holm', '(no composer)'], 'G', 'y/1x/1'],
    ['artist', ['Abe', 'Mia', 'Zed'], 'G', 'y/1z/1'],
  ])('by %s, a row adds each of its songs once, in the order shown', async (name, rows, move, added) => {
    const t = await openLibrary(SONGS);
    await t.press(`:browse ${name}<Enter>`);
    expect(t.rows()).toEqual(rows);
    await t.press(`${move}a`);
    expect(await t.serverLetters()).toBe(added);
  });

  test('B offers them, and a wrong name is told the right ones', async () => {
    const t = await openLibrary(SONGS);
    await t.press('Bjj');
    expect(t.cursorLine()).toContain('genre › album artist › album › track');
    await t.press('<Enter>');
    expect(t.rows()[0]).toBe('Folk');
    await t.press(':browse mood<Enter>');
    expect(t.footer()).toContain('"mood" is not one of album-artist');
  });

  test('a hierarchy can be defined as data', async () => {
    const t = await openLibrary(SONGS);
    t.context.libraryView.define({ name: 'mine', levels: ['year', 'Genre'] });
    await t.press(':browse mine<Enter>jll');
    expect(t.rows()).toEqual(['z/1']);
    expect(() => t.context.libraryView.define({ name: 'odd', levels: ['album', 'year'] })).toThrow(
      'last level',
    );
  });

  test('recently added starts with the newest album, whole', async () => {
    const t = await openLibrary(letterSongs(12), { audio: true });
    const fresh = silentFile(
      song('new.flac', { Title: 'N', Artist: 'Artist 2', Album: 'Album 3', Track: '4' }),
    );
    writeFiles(t.mpd.musicDirectory, [fresh]);
    const later = new Date(Date.now() + 3_600_000);
    utimesSync(join(t.mpd.musicDirectory, 'new.flac'), later, later);
    await t.press(':browse recent<Enter>');
    await t.other('update');
    await expect.poll(() => t.rows()[0]).toBe('Album 3');
    await t.press('gga');
    expect(await t.serverLetters()).toBe('GHIN');
  });
});

describe('locate', () => {
  test('it opens the Library on the song, and later keys wait for that', async () => {
    const t = await openPlayer({ lag: 30 });
    await t.press('Gkglka');
    expect(t.rows()).toEqual(['J', 'K', 'L']);
    expect(await t.serverLetters()).toBe('ABCDEFGHIJKLJ');
  });

  test('a stream is not in the library, and the screen stays', async () => {
    const t = await openPlayer({ setup: ['add "http://127.0.0.1:1/radio"'] });
    await t.press('gl');
    expect(t.footer()).toContain('is not in the library');
    expect(t.context.store.getState().screen).toBe('queue');
    await t.press('2');
    expect(t.rows()).toEqual(['Artist 1', 'Artist 2']);
  });
});

test('hundreds of marked artists are added in order, without a query for each', async () => {
  const songs = Array.from({ length: 600 }, (_, index) =>
    song(`${600 - index}.flac`, {
      Artist: `Artist ${Math.floor(index / 2)}`,
      Album: 'First',
      Track: `${(index % 2) + 1}`,
    }),
  );
  const t = await openLibrary(songs);
  await t.press('vGa');
  expect(await t.serverFiles()).toEqual(songs.map(({ file }) => file));
  expect(t.relay.sent().match(/^find /gm)?.length).toBeLessThan(100);
});

test('a genre of 20,000 songs and an artist of 10,000 open and add within the default buffers', async () => {
  const songs = Array.from({ length: 20_000 }, (_, index) =>
    song(`${Math.floor(index / 10)}/${index}.flac`, {
      AlbumArtist: index < 10_000 ? `Artist ${Math.floor(index / 50)}` : 'Various Artists',
      Album: `Album ${Math.floor(index / 10)}`,
      Genre: 'Rock',
      Performer: 'x'.repeat(500),
    }),
  );
  const t = await openLibrary(songs, { config: { max_playlist_length: '20000' } });
  await t.press(':browse genre<Enter>lGl');
  expect(t.rows()).toHaveLength(1000);
  await t.press('hha');
  expect(await t.serverFiles()).toEqual(songs.map(({ file }) => file));
}, 120_000);
