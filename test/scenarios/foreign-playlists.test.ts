import {
  chmodSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  renameSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { field, letterSongs, openPlayer } from '../support/player.ts';
import { flacs, lines, listed, openInside, WAYS } from '../support/playlists.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

const RADIO = 'http://127.0.0.1:1';
const STATIONS = `#EXTM3U\n#EXTINF:-1,Harbour FM\n${RADIO}/a\n#EXTINF:-1,Café Jazz\n${RADIO}/b\n`;
const numbered = (count: number) =>
  Array.from({ length: count }, (_, index) => ({
    file: `${index % 30}/${index % 29}/${index}.flac`,
    duration: 9,
    tags: {},
  }));

/** Each lists A, B, C, D; X is on an unplugged drive. */
const UNTIDY = {
  'a line of spaces': 'A.flac\n   \nB.flac\nC.flac\nD.flac\n',
  'lines of spaces and a missing song': ' \nA.flac\n\t\n  # note\nB.flac\nC.flac\n \nD.flac\nX.flac\n \n',
  'a byte-order mark': '\uFEFF#EXTM3U\nA.flac\nB.flac\nC.flac\nD.flac\n',
  'a byte-order mark and a missing song':
    '\uFEFF#EXTM3U\r\nA.flac\r\nB.flac\r\nC.flac\r\nD.flac\r\nX.flac\r\n',
  'comments, CRLF and no last newline': '# Side 1\r\nA.flac\r\nB.flac\r\n\r\n# Side 2\r\n./C.flac \r\nD.flac',
  'titles from another player': `#EXTM3U\n${[...'ABCD'].map((each) => `#EXTINF:9,Title ${each}\n${each}.flac\n`).join('')}`,
};

describe.each(WAYS)('%s', (_, reachesPlaylists) => {
  test.each(Object.entries(UNTIDY))(
    'with %s, the songs that are cut, moved and pasted are those shown',
    async (_, file) => {
      const t = await openInside(file, { reachesPlaylists });
      const missing = file.includes('X.flac') ? 'X' : '';
      for (const [keys, songs] of [
        ['jjd', 'ABD'],
        ['ggJ', 'BAD'],
        ['P', 'BACD'],
        ['uuu', 'ABCD'],
      ]) {
        await t.insist(keys);
        expect(await t.listed(), keys).toEqual(flacs(songs + missing));
      }
      expect(t.folder()).toEqual(['mix.m3u']);
      if (reachesPlaylists) expect(t.text()).toBe(file);
    },
  );

  test("a playlist longer than MPD's limit loses only the song that is cut", async () => {
    const songs = numbered(20_000);
    const files = songs.map(({ file }) => file);
    const t = await openInside(lines(files), { songs, setup: [], reachesPlaylists });
    await t.press('jd');
    expect(await t.listed()).toEqual(files.toSpliced(1, 1));
    await t.press('u');
    expect(await t.listed()).toEqual(files);
  });

  test('songs on an unplugged drive stay when 60 others are cut from 12,001', async () => {
    const songs = numbered(11_901);
    const files = songs.flatMap(({ file }, index) => (index >= 11_801 ? [file, `gone/${file}`] : file));
    const t = await openInside(lines(files), { songs, setup: [], reachesPlaylists });
    await t.press(':cut 60<Enter>');
    expect(await t.listed()).toEqual(files.slice(60));
    await t.press('u');
    expect(await t.listed()).toEqual(files);
  });

  test('a song is added after a last line that has no newline', async () => {
    const t = await openInside('A.flac\nB.flac', { reachesPlaylists });
    await t.press('1Gvk:add-to mix<Enter>');
    expect([await t.listed(), t.footer()]).toEqual([
      flacs('ABKL'),
      expect.stringContaining(' Added 2 songs'),
    ]);
  });

  test('adding a song keeps the names and comments of the others, and asks nothing', async () => {
    const t = await openInside(`${STATIONS}# the end\n`, { reachesPlaylists });
    await t.press('1:add-to mix<Enter>');
    expect(t.text().split('\n').sort()).toEqual(`${STATIONS}# the end\nA.flac\n`.split('\n').sort());
  });

  test('station names stay through a move and its undo', async () => {
    const t = await openInside(STATIONS, { reachesPlaylists });
    await t.insist('J');
    expect(t.screen()).toMatch(/Café Jazz[\s\S]*Harbour FM/);
    await t.press('u');
    expect(t.screen()).toMatch(/Harbour FM[\s\S]*Café Jazz/);
    expect(t.text()).toBe(
      reachesPlaylists ? STATIONS : `${RADIO}/a#Harbour%20FM\n${RADIO}/b#Caf%C3%A9%20Jazz\n`,
    );
  });

  test('a password in a URL survives an edit of other songs, and saving the queue', async () => {
    const secret = 'http://ada:secret@127.0.0.1:1/a';
    const t = await openInside(`A.flac\nB.flac\n${secret}\n`, { reachesPlaylists, setup: [`add ${secret}`] });
    await t.press('d');
    expect(t.text()).toBe(`B.flac\n${secret}\n`);
    await t.press(':save other<Enter>');
    expect(readFileSync(join(t.mpd.playlistDirectory, 'other.m3u'), 'utf8')).toBe(`${secret}\n`);
  });

  test('the tracks of a cue sheet are saved and loaded as tracks', async () => {
    const track = (n: number) => `TRACK 0${n} AUDIO\nTITLE "Part ${n}"\nINDEX 01 0${n - 1}:00:00\n`;
    const files = { 'image.cue': `FILE "A.flac" WAVE\n${track(1)}${track(2)}${track(3)}` };
    const t = await openPlayer({ songs: letterSongs(2), audio: true, files, setup: [], reachesPlaylists });
    const parts = async () =>
      (await t.mpd.send('playlistinfo')).filter((line) => /^(Title|Range)/.test(line));
    await t.press(':add image.cue<Enter>');
    const before = await parts();
    expect(before).toContain('Title: Part 3');
    await t.press(':save live<Enter>D:load live<Enter>');
    expect(await parts()).toEqual(before);
  });

  test('a range cannot be saved, which is said before anything is written', async () => {
    const t = await openPlayer({ setup: [], reachesPlaylists });
    await t.other(`rangeid ${field(await t.other('addid A.flac'), 'Id')} 5:9`);
    await t.press(':save part<Enter>');
    expect(t.screen()).toContain('MPD stores no ranges');
    expect(await t.mpd.send('listplaylists')).toEqual([]);
    await t.press('y<Enter>');
    expect([await listed(t, 'part'), t.footer()]).toEqual([
      ['A.flac'],
      expect.stringContaining('stored as whole'),
    ]);
  });

  test('the listing from before the first edit is in the history, which restores it', async () => {
    const t = await openInside(lines(flacs('ABC')), { reachesPlaylists });
    await t.press('d');
    await t.press('d:history<Enter>');
    expect(t.rows()).toHaveLength(1);
    expect(t.screen()).toContain('playlist "mix": 3 songs');
    await t.press('<Enter>');
    expect(await t.listed()).toEqual(flacs('ABC'));
  });

  test('undo does not add what another client has put back, nor remove what it has added', async () => {
    const t = await openInside(lines(flacs('ABC')), { reachesPlaylists });
    await t.press('d');
    await t.other('playlistadd mix A.flac');
    await t.press('u');
    expect(await t.listed()).toEqual(flacs('ABC'));
    await t.press('hd');
    await t.other('playlistadd mix B.flac', 'playlistadd mix L.flac');
    await t.press('u');
    expect(await t.listed()).toEqual(flacs('ABCL'));
    await t.press('nnew<Enter>');
    await t.other('playlistadd new K.flac');
    await t.press('u');
    expect([await t.listed('new'), t.footer()]).toEqual([['K.flac'], expect.stringContaining('"new" stays')]);
  });

  test("an edit made on a list that is out of date acts on the song shown, and keeps the other program's", async () => {
    const t = await openInside(lines(flacs('ABCX')), { reachesPlaylists });
    writeFileSync(t.path, lines(flacs('KABCX')));
    await t.press('jd');
    expect(await t.listed()).toEqual(flacs('KACX'));
    writeFileSync(t.path, lines(flacs('KACXB')));
    await t.press('u');
    expect(await t.listed()).toEqual(flacs('KABCX'));
  });
});

describe('in its file', () => {
  const inFolder = { reachesPlaylists: true };

  test('every byte comes back when a missing song is cut, and when the playlist is deleted', async () => {
    const file = Buffer.from('#EXTM3U\n# caf\xe9\n#EXTINF:1,\xe9\ngone/\xe9.flac\nA.flac', 'latin1');
    const t = await openInside(file, inFolder);
    chmodSync(t.path, 0o640);
    for (const keys of ['d', 'hd']) {
      await t.press(keys);
      expect(t.footer()).toMatch(/^ (Cut|Deleted)/);
      await t.press('u');
      expect([readFileSync(t.path), statSync(t.path).mode & 0o777]).toEqual([file, 0o640]);
    }
  });

  test('a song that is cut and pasted takes its lines along, and a copy has them too', async () => {
    const t = await openInside('#EXTM3U\n#EXTINF:1,Gone\nX.flac\nA.flac\n', inFolder);
    await t.press('dP');
    expect(t.text()).toBe('#EXTM3U\nA.flac\n#EXTINF:1,Gone\nX.flac\n');
    await t.press('C<Enter>');
    expect(readFileSync(join(t.mpd.playlistDirectory, 'mix copy.m3u'), 'utf8')).toContain(
      '#EXTINF:1,Gone\nX.flac\n',
    );
  });

  test('a link stays a link', async () => {
    const t = await openInside(lines(flacs('AB')), inFolder);
    const real = join(t.mpd.directory, 'synced.m3u');
    renameSync(t.path, real);
    symlinkSync(real, t.path);
    await t.press('d');
    expect([lstatSync(t.path).isSymbolicLink(), readFileSync(real, 'utf8')]).toEqual([true, 'B.flac\n']);
  });

  test("a folder that is not the server's is left alone, though it looks the same", async () => {
    const copy = join(temporaryFolder(), 'copy');
    mkdirSync(copy);
    writeFileSync(join(copy, 'mix.m3u'), lines(flacs('AB')));
    const t = await openInside(lines(flacs('AB')), { settings: { playlistDirectory: copy } });
    await t.press('d');
    expect([t.text(), readFileSync(join(copy, 'mix.m3u'), 'utf8')]).toEqual(['B.flac\n', 'A.flac\nB.flac\n']);
  });

  test('a file that MPD cannot read as text is not written to', async () => {
    const file = Buffer.from('\uFEFFA.flac\nB.flac\n', 'utf16le');
    const t = await openInside(file, inFolder);
    await t.press('1:add-to mix<Enter>');
    expect([t.footer(), readFileSync(t.path)]).toEqual([expect.stringContaining('save it as UTF-8'), file]);
  });

  test('a song whose name starts with # is saved', async () => {
    const t = await openPlayer({ ...inFolder, songs: [{ file: '#1.flac', duration: 9, tags: {} }] });
    await t.press(':save hit<Enter>');
    expect(await listed(t, 'hit')).toEqual(['#1.flac']);
  });
});

describe('through MPD', () => {
  test.each([
    [
      'cutting a missing song',
      'X.flac\nA.flac\n',
      'd',
      '"X.flac" (not in the library) could not be put back',
    ],
    ['deleting a playlist with one', 'X.flac\nA.flac\n', 'hd', 'could not be put back'],
    [
      'moving a song with a title',
      UNTIDY['titles from another player'],
      'J',
      'drops the #EXTINF titles of 4 songs',
    ],
    ['moving a station', STATIONS, 'J', 'names of 2 stations move'],
  ])('%s asks first, and only yes goes on', async (_, file, keys, loss) => {
    const t = await openInside(file);
    for (const answer of ['<Enter>', 'n<Enter>', 'y<Esc>']) {
      await t.press(`l${keys}`);
      expect(t.screen()).toContain(loss);
      await t.press(answer);
      expect([t.text(), t.footer()]).toEqual([file, expect.stringContaining('Nothing was changed')]);
      await t.press('lgg');
    }
    await t.press(`${keys}`);
    await t.press('y<Enter>');
    expect(t.folder().length === 0 || t.text() !== file).toBe(true);
  });

  test('past the limit, missing songs cannot be kept, and none is dropped unasked', async () => {
    const file = lines(flacs('ABXCDEFG'));
    const t = await openInside(file, { config: { max_playlist_length: 5 }, setup: [] });
    await t.press('d');
    expect([t.text(), t.screen()]).toEqual([file, expect.stringContaining('would leave the playlist')]);
    await t.press('y<Enter>');
    expect([await t.listed(), t.footer()]).toEqual([flacs('BCDEFG'), expect.stringContaining('skipped 1')]);
  });

  test('at the limit, lines that are not listed do not push songs off the end', async () => {
    const file = 'A.flac\n \nX.flac\nB.flac\nC.flac\nD.flac\n';
    const t = await openInside(file, { config: { max_playlist_length: 5 }, setup: [] });
    await t.press('d');
    expect([t.text(), t.asks()]).toEqual([file, true]);
  });

  test('stations keep their names when the last line has no newline, and the broken line is told of', async () => {
    const t = await openInside(STATIONS.trim());
    await t.press('1:add-to mix<Enter>');
    expect(t.footer()).toContain('one broken line is left');
    expect((await t.listed()).slice(-2)).toEqual([`${RADIO}/b#Caf%C3%A9%20Jazz`, 'A.flac']);
    expect(field(await t.mpd.send('listplaylistinfo mix'), 'Name')).toContain('Harbour FM');
  });

  test('a song whose name starts with # is left out and counted', async () => {
    const t = await openPlayer({ songs: [{ file: '#1.flac', duration: 9, tags: {} }, ...letterSongs(1)] });
    await t.press(':save hit<Enter>');
    expect([await listed(t, 'hit'), t.footer()]).toEqual([
      ['A.flac'],
      expect.stringContaining('skipped 1 that MPD'),
    ]);
  });
});
