import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { songsOfSource } from '../../src/store/search/sources.ts';
import { failure, shellWith } from '../cli/shell.ts';
import { configWith, playerWith, read } from '../config/files.ts';
import { eventually, openDaemon } from '../support/daemon.ts';
import { field, letterSongs, openPlayer } from '../support/player.ts';
import { isolatedEnv } from '../support/pty.ts';

const savedFile = ({ XDG_STATE_HOME = '' }: NodeJS.ProcessEnv) =>
  join(XDG_STATE_HOME, 'tacet/smart-playlists.json');

test.each([
  ['a = "rating:9"', 'smart.a: "9" is not'],
  ['a = "ratng:4"', 'did you mean "rating"'],
  ['a = "sort:yaer"', 'Cannot sort by "yaer"'],
  ['a = " "', 'nothing to search for'],
  ['a = 4', 'must be a query in quotes'],
  ['"" = "jazz"', 'needs a name'],
])('the config names the mistake in %s', async (line, mistake) => {
  expect((await read(`[smart]\n${line}`)).problems).toEqual([expect.stringContaining(mistake)]);
});

test('those of the config stay current, keep a random order, and refuse edits', async () => {
  const tacet = await playerWith('[smart]\nany = "sort:random limit:8"\nloved = "rating:4+ -played:30d"', {
    songs: letterSongs(24),
    playlists: { Plain: ['A.flac'] },
    setup: ['sticker set song B.flac rating 8'],
  });
  await tacet.press('4');
  expect(tacet.rows()).toEqual(['any', 'loved', 'Plain']);
  expect(tacet.screen()).toContain('= rating:4+');
  await tacet.press('l');
  const drawn = tacet.rows();
  expect(drawn).toHaveLength(8);
  await tacet.press('1');
  await tacet.press('4');
  expect(tacet.rows()).toEqual(drawn);
  await tacet.press('ha:load any<Enter>');
  expect(await tacet.serverLetters()).toBe(drawn.join('').repeat(2));
  await tacet.press('C<Enter>');
  expect(field(await tacet.mpd.send('listplaylistinfo "any copy"'), 'Title')).toEqual(drawn);
  await tacet.press(':top<Enter>Zl');
  expect(tacet.rows()).not.toEqual(drawn);

  await tacet.press('hjl');
  await tacet.other('sticker set song D.flac rating 10');
  expect(tacet.rows()).toEqual(['B', 'D']);
  await tacet.other(`sticker set song B.flac lastPlayed ${Math.floor(Date.now() / 1000) - 60}`);
  expect(tacet.rows()).toEqual(['D']);
  for (const keys of ['d', 'J', ':reverse<Enter>', ':add-to loved<Enter>', 'yP', 'hP']) {
    await tacet.press(`:messages<Enter><Esc>${keys}`);
    expect(tacet.footer(), keys).toContain('"loved" is a smart playlist');
  }
  for (const keys of ['d', 'c', 'E']) {
    await tacet.press(keys);
    expect(tacet.footer(), keys).toContain('under [smart] in the config');
  }
  expect(await tacet.serverLetters()).toBe(drawn.join('').repeat(2));

  tacet.save('[smart]\nloved = "rating:5"');
  await tacet.shows('loved · rating:5');
  await tacet.press('l');
  expect(tacet.rows()).toEqual(['D']);
});

test('a search is saved, changed, renamed and deleted, each with undo, and with no playlist folder', async () => {
  const tacet = await openPlayer({ playlistDirectory: false, setup: [], columns: 100 });
  await tacet.press(':search album:"Album 2"<Enter>');
  expect(tacet.footer()).toContain('S save');
  await tacet.press('Ssecond<Enter>');
  await tacet.press('4a');
  expect(await tacet.serverLetters()).toBe('DEF');
  await tacet.press('E limit:x<Enter>');
  expect(tacet.screen()).toContain('not a number of songs');
  await tacet.press('<BS>2<Enter>');
  await tacet.press('c half<Enter>');
  await tacet.press('l');
  expect(tacet.rows()).toEqual(['D', 'E']);
  await tacet.press('hd');
  expect(tacet.rows()).toEqual([]);
  await tacet.press('u');
  expect(tacet.rows()).toEqual(['second half']);
  await tacet.press('uu');
  const path = savedFile(tacet.env);
  expect(JSON.parse(readFileSync(path, 'utf8'))).toEqual({
    format: 1,
    playlists: [{ name: 'second', query: 'album:"Album 2"' }],
  });

  for (const [text, problem] of [
    ['{"format":1,"playl', 'are damaged'],
    ['{"format":2}', 'A newer tacet'],
  ] as const) {
    writeFileSync(path, text);
    await tacet.press(':save-search third<Enter>');
    await tacet.shows(problem);
    expect(readFileSync(path, 'utf8')).toBe(text);
  }
});

test('the shell and a daemon know them, and tacets that save at once lose nothing', async () => {
  const player = await openPlayer({
    songs: letterSongs(4),
    audio: true,
    playlists: { both: ['A.flac'] },
    setup: [],
  });
  const { mpd } = player;
  const env = isolatedEnv({ MPD_HOST: mpd.socket, XDG_STATE_HOME: player.env.XDG_STATE_HOME });
  const { tacet, output, json } = shellWith(env);
  const config = ['--config', configWith('[smart]\nboth = "title:B"\nown = "title:C"')];
  const daemon = await openDaemon(mpd, {}, env);
  await Promise.all(
    [player.context, daemon].flatMap(({ smartPlaylists }, at) =>
      ['x', 'y'].map(async (name) => (await smartPlaylists.save(`${name}${at}`, 'title:D')).result),
    ),
  );
  const [listed, stored, smart, refused] = await Promise.all([
    json(...config, 'playlists'),
    output(...config, 'playlist', 'both', '--format', '%title%'),
    output(...config, 'playlist', 'own', '--format', '%title%'),
    tacet('cut', '--playlist', 'x0', '--rows', '1'),
  ]);
  expect(listed).toEqual([
    { name: 'both' },
    { name: 'own', query: 'title:C' },
    ...['x0', 'x1', 'y0', 'y1'].map((name) => ({ name, query: 'title:D' })),
  ]);
  expect([stored, smart]).toEqual(['A\n', 'C\n']);
  expect(refused).toEqual(failure(1, 'is a smart playlist'));

  await output('save-search', 'x0', 'title:B');
  await player.press(':endless x0<Enter>');
  await eventually(player.serverLetters).toBe('BB');
  await output('undo');
  await mpd.send('next');
  await eventually(player.serverLetters).toBe('BBD');
});

test('a stored query forgives no typo, while a typed search does', async () => {
  const song = (Title: string, Genre: string, year: string) => ({
    file: `${Title}.flac`,
    tags: { Title, Genre, Date: year, Artist: 'Björk' },
  });
  const tacet = await playerWith('[smart]\nfresh = "genre:funk year:2020+"', {
    songs: [song('Old', 'Funk', '1975'), song('New', 'Punk', '2021')],
    setup: [],
  });
  const pool = async (source: string) =>
    (await songsOfSource(tacet.context, source)).songs.map(({ track }) => track.file);
  await tacet.press(':search genre:funk year:2020+<Enter>');
  expect(tacet.screen()).toContain('New');
  await tacet.press(':load fresh<Enter>');
  expect(await tacet.mpd.send('playlistinfo')).toEqual([]);
  for (const source of ['fresh', 'genre:funk year:2020+', 'genre:fnuk', 'bjrok'])
    expect(await pool(source), source).toEqual([]);
  expect(await pool('BJORK genre:fun')).toEqual(['Old.flac']);
});
