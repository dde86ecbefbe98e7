import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { openBackend } from '../../src/store/backend/open-backend.ts';
import { matchInLibrary, readPlaylistFile } from '../../src/store/import/index.ts';
import { parsePlaylist } from '../../src/store/import/playlist-file.ts';
import { decodeText } from '../../src/text/decode.ts';
import { clientOf, serverWith } from '../mpd/setup.ts';
import { mopidyUri, startMopidy } from '../support/mopidy.ts';
import { silentFile } from '../support/mpd-server.ts';
import { manySongs } from '../support/songs.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

async function backendOf(client) {
  await client.connect();
  return openBackend(client, async () => []);
}

function fileWith(content: string | Buffer) {
  const path = join(temporaryFolder(), 'list.m3u');
  writeFileSync(path, content);
  return path;
}

async function libraryOf(files: string[]) {
  const client = clientOf(await serverWith({ songs: files.map((file) => ({ file, tags: { Title: 'T' } })) }));
  return async (locations: string[], folder = '/home/mara/lists') => {
    const items = locations.map((location, index) => ({ location, line: index + 1, folder }));
    const { songs, unmatched } = await matchInLibrary((await backendOf(client)).library.paths, items);
    return { songs, unmatched, files: songs.map(({ track }) => track.file) };
  };
}

test('an m3u file from Windows gives its locations, lines and titles', async () => {
  const text =
    '\uFEFF#EXTM3U\r\n#EXTINF:-1 group="a,b",Björk, live\r\n\r\n "C:\\a b.mp3" \r\n"A"/1 "B"\r\n\x1a';
  const path = fileWith(Buffer.from(text, 'utf16le'));
  const folder = join(path, '..');
  expect(await readPlaylistFile(path)).toEqual([
    { location: 'C:\\a b.mp3', line: 4, title: 'Björk, live', folder },
    { location: '"A"/1 "B"', line: 5, folder },
  ]);
});

test('pls entries come in the order of their numbers, whatever the case and order of the keys', () => {
  const text =
    '[Playlist]\nTITLE2=Two\nfile10 = c\nFile2="http://x/?a=b"\nFILE1=a\nFile3=\nNumberOfEntries=1';
  expect(parsePlaylist(`${text}\n[playlist]\nFile2=d`)).toEqual([
    { location: 'a', line: 5 },
    { location: 'http://x/?a=b', line: 4, title: 'Two' },
    { location: 'c', line: 3 },
    { location: 'd', line: 9 },
  ]);
});

test('what is no playlist is refused with the reason', async () => {
  const huge = fileWith('');
  truncateSync(huge, 32 * 2 ** 20 + 1);
  const cases = [
    [huge, 'it is larger than 32 MiB'],
    [temporaryFolder(), 'it is a folder'],
    [join(temporaryFolder(), 'none.m3u'), 'there is no such file'],
    [fileWith(silentFile({ file: 'a', tags: {} })[1]), 'it is not a text file'],
    [
      fileWith(Buffer.from(Uint16Array.from(Array(200).keys(), (n) => n + 1).buffer)),
      'it is not a text file',
    ],
    [fileWith('<?xml version="1.0"?>\n<playlist/>'), 'it is XML or HTML'],
    [fileWith('#EXTM3U\n#EXT-X-TARGETDURATION:4\n1.ts'), 'it lists the pieces of one HLS stream'],
  ];
  for (const [path, reason] of cases)
    await expect(readPlaylistFile(path)).rejects.toThrow(`Cannot read ${path}: ${reason}`);
  expect(await readPlaylistFile(fileWith(''))).toEqual([]);
});

test('whatever the bytes, each item is text from the line that it names', () => {
  const unit = fc.constantFrom(...'\n\n\r "\'#=,\\/aé1', '#EXTINF:', '[playlist]', 'File1=', 'title1=');
  const bytes = fc.oneof(
    fc.uint8Array({ maxLength: 200, size: 'max' }),
    fc.string({ unit, maxLength: 60, size: 'max' }).map((text) => Buffer.from(text)),
  );
  fc.assert(
    fc.property(bytes, (content) => {
      const text = decodeText(content);
      const lines = text.replaceAll('\x1a', '').split('\n');
      return parsePlaylist(text).every(
        ({ location, line }) => location && lines[line - 1].includes(location),
      );
    }),
    { seed: 5, numRuns: 3000 },
  );
});

test('paths from other machines match the song with the longest path that they end in', async () => {
  const song = 'Björk/Post/01 Army.flac';
  const odd = ['live/"encore" 1\\2.flac', '100%25.flac'];
  const match = await libraryOf([song, 'Post/01 Army.flac', '01 Army.flac', ...odd]);
  const spellings = [
    song,
    `/mnt/music/${song}`,
    `../../Music/./x/../${song}`,
    'D:\\Music\\Björk\\Post\\01 Army.flac',
    `C://Music/${song}`,
    '\\\\nas\\music\\BJÖRK\\post\\01 army.FLAC',
    'file:///C:/Music/Bj%C3%B6rk/Post/01%20Army.flac',
    `file://nas/100%/${song}`,
    'Bj%C3%B6rk/Post/01%20Army.flac',
    song.normalize('NFD'),
  ];
  const { files, songs, unmatched } = await match([...spellings, ...odd, '/x/Outpost/01 Army.flac']);
  expect(unmatched).toEqual([]);
  expect(files).toEqual([...spellings.map(() => song), ...odd, '01 Army.flac']);
  expect(songs[0].track.title).toBe('T');
  expect(new Set(songs.map(({ key }) => key)).size).toBe(songs.length);
  expect((await match(['01 Army.flac', '..\\Post\\01 Army.flac'], '/m/Björk/Post')).files).toEqual([
    song,
    song,
  ]);
});

test('an exact spelling wins, and one that fits two songs is reported with both', async () => {
  const library = ['Live/a.flac', 'live/a.flac', 'é.flac', 'e\u0301.flac'];
  const match = await libraryOf(library);
  const { files, unmatched } = await match([
    ...library,
    'C:\\live\\a.flac',
    'LIVE/a.flac',
    'gone.flac',
    'live',
  ]);
  expect(files).toEqual([...library, 'live/a.flac']);
  expect(unmatched).toEqual([
    { location: 'LIVE/a.flac', line: 6, reason: 'could be "Live/a.flac" or "live/a.flac"' },
    { location: 'gone.flac', line: 7, reason: 'not in the library' },
    { location: 'live', line: 8, reason: 'not in the library' },
  ]);
});

test('URLs pass as streams, with their titles', async () => {
  const client = clientOf(await serverWith());
  const items = parsePlaylist('#EXTINF:-1,Harbour Radio\nhttp://127.0.0.1/a%20b\nx.flac');
  const { songs, unmatched } = await matchInLibrary((await backendOf(client)).library.paths, items);
  expect(songs).toMatchObject([{ track: { file: 'http://127.0.0.1/a%20b', title: 'Harbour Radio' } }]);
  expect(unmatched).toMatchObject([{ line: 3 }]);
});

test("10,000 lines match in a library of 100,000 songs within MPD's default buffers", async () => {
  const library = manySongs(100_000);
  const client = clientOf(await serverWith({ songs: library }));
  const wanted = library.filter((_, index) => index % 10 === 9).map(({ file }) => file);
  const path = fileWith(wanted.map((file) => `M:\\${file.replaceAll('/', '\\')}`).join('\r\n'));
  const { songs } = await matchInLibrary(
    (await backendOf(client)).library.paths,
    await readPlaylistFile(path),
  );
  expect(songs.map(({ track }) => track.file)).toEqual(wanted);
});

test('on Mopidy, paths and its own URIs match its songs', async () => {
  const file = 'Björk/01 Army.flac';
  const mopidy = await startMopidy({ songs: [{ file, duration: 1, tags: { Title: 'Army' } }] });
  onTestFinished(() => mopidy.stop());
  const client = clientOf(mopidy);
  const items = parsePlaylist(`D:\\Björk\\01 Army.flac\n${mopidyUri(file)}`);
  const { songs } = await matchInLibrary((await backendOf(client)).library.paths, items);
  expect(songs.map(({ track }) => track.file)).toEqual([mopidyUri(file), mopidyUri(file)]);
});
