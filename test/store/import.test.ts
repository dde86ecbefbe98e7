import { execFileSync } from 'node:child_process';
import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { openBackend } from '../../src/backend/open-backend.ts';
import { decodeText } from '../../src/formats/encodings/decode.ts';
import { parseLinePlaylist } from '../../src/formats/playlists/line-playlist.ts';
import { readPlaylistFile } from '../../src/formats/playlists/playlist-file.ts';
import { bareTrack } from '../../src/model/track.ts';
import { matchInLibrary } from '../../src/store/references/match-imported.ts';
import { clientOf, serverWith } from '../mpd/setup.ts';
import { mopidyUri, startMopidy } from '../support/mopidy.ts';
import { silentFile } from '../support/mpd-server.ts';
import { openPlayer } from '../support/player.ts';
import { manySongs } from '../support/songs.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

async function backendOf(client) {
  await client.connect();
  return openBackend(client, { findPlaylistFolders: async () => [] });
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
  expect(parseLinePlaylist(`${text}\n[playlist]\nFile2=d`)).toEqual([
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
    [fileWith('<!DOCTYPE html>\n<html><p>Not found'), 'it is a web page or other XML'],
    [fileWith('<playlist>\n<trackList>'), 'its XML is broken: Missing end tag for element tracklist (line 2'],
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
      return parseLinePlaylist(text).every(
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
  const items = parseLinePlaylist('#EXTINF:-1,Harbour Radio\nhttp://127.0.0.1/a%20b\nx.flac');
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
  const items = parseLinePlaylist(`D:\\Björk\\01 Army.flac\n${mopidyUri(file)}`);
  const { songs } = await matchInLibrary((await backendOf(client)).library.paths, items);
  expect(songs.map(({ track }) => track.file)).toEqual([mopidyUri(file), mopidyUri(file)]);
});

const parse = (content: string | Buffer, encoding?: string) => readPlaylistFile(fileWith(content), encoding);
const encoded = (text: string, encoding: string) =>
  execFileSync('iconv', ['-f', 'utf-8', '-t', encoding], { input: text });

async function matched(library: string[], content: string | Buffer, encoding?: string) {
  const paths = async () => library.map((file) => [file, bareTrack(file)] as const);
  const { songs, unmatched, guessed } = await matchInLibrary(paths, await parse(content, encoding));
  return {
    found: [...songs.map(({ track }) => track.file), ...unmatched.map(({ reason }) => reason)],
    guessed,
  };
}

test.each([
  [
    'XSPF',
    `<?xml version="1.0"?><playlist xmlns="http://xspf.org/ns/0/"><title>All</title><trackList>
     <track><location>file:///a%20b.ogg</location><location>b</location><creator>Oda</creator><title><![CDATA[R&B]]></title></track>
     <!-- <track><location>c</location></track> --><track><title>Nowhere</title></track>
     <track><location> d&#233;&amp;.ogg </location></track></trackList></playlist>`,
    ['2 file:///a%20b.ogg Oda - R&B', '4 dé&.ogg'],
  ],
  [
    'WPL',
    `<?wpl version="1.0"?>\n<smil><head><meta name="a"/></head><body><seq>\n<media src="..\\Oda&apos;s & Co\\1.wma"/></seq></body></smil>`,
    ["3 ..\\Oda's & Co\\1.wma"],
  ],
  [
    'ZPL',
    '<?zpl version="2.0"?><smil><body><seq><media src="a.mp3"\ntrackTitle="A > B" trackArtist="Oda" />\n<media src="b"></media></seq></body></smil>',
    ['1 a.mp3 Oda - A > B', '3 b'],
  ],
  [
    'ASX',
    `\n<ASX Version = 3.0><Title>Rock & Roll</TITLE><Entry>\n<REF HREF=http://h/a?b=1&c=2><ref href='mms://h/b'/></ENTRY></asx>`,
    ['3 http://h/a?b=1&c=2 Rock & Roll'],
  ],
  ['a Windows Media reference', '[Reference]\r\nRef1=http://h/a', ['2 http://h/a']],
])('%s gives its lines, locations and titles', async (_, text, entries) => {
  const items = await parse(text);
  expect(items.map(({ line, location, title = '' }) => `${line} ${location} ${title}`.trim())).toEqual(
    entries,
  );
});

const ABSENT = 'not in the library';
const LIBRARY = [
  'NAS/Marsh/Tide/01.flac',
  'NAS/Marsh/Tide/03 Low Water.flac',
  'NAS/Marsh/Ebb/CD1/02.flac',
  'NAS/Marsh/Greatest Hits/04.flac',
  'NAS/Marsh/Salt/image.flac',
  'NAS/Loose/Oda - Kelp.mp3',
  'NAS/Oda/Reed/05.flac',
  'USB/Oda/Reed/05.flac',
  'USB/Oda/Reed/05.mp3',
];

test.each([
  ['D:\\Music\\Marsh\\Tide\\01.flac', LIBRARY[0]],
  ['Tide/01.flac', LIBRARY[0]],
  ['D:\\Music\\Marsh\\Tide\\01.mp3', LIBRARY[0]],
  ['D:\\Marsh - Tide (2004)\\01.flac', LIBRARY[0]],
  ['03 Low Water.flac', LIBRARY[1]],
  ['/m/Ebb/CD1/02.flac', LIBRARY[2]],
  ['/m/Marsh/Greatest Hits/04.flac', LIBRARY[3]],
  ['C:\\Downloads\\Oda - Kelp.mp3', LIBRARY[5]],
  ['/media/usb/Oda/Reed/05.flac', LIBRARY[7]],
  ['/m/Oda/Reed/05.mp3', LIBRARY[8]],
  ['/m/Oda/Reed/05.flac', 'could be "NAS/Oda/Reed/05.flac" or "USB/Oda/Reed/05.flac"'],
  ['01.flac', ABSENT],
  ['D:\\Music\\Marsh\\Foam\\01.flac', ABSENT],
  ['/m/Marsh/On Stage/03 Low Water.flac', ABSENT],
  ['/m/Foam/CD1/02.flac', ABSENT],
  ['/m/Oda/Greatest Hits/04.flac', ABSENT],
  ['/m/Marsh/Salt/image.cue', ABSENT],
])('the entry %s gives: %s', async (location, result) => {
  expect((await matched(LIBRARY, location)).found).toEqual([result]);
});

test('of many rivals a few are named', async () => {
  const { found } = await matched(
    [...'abcde'].map((folder) => `${folder}/Tide/1.ogg`),
    'Tide/1.ogg',
  );
  expect(found).toEqual(['could be "a/Tide/1.ogg" or "b/Tide/1.ogg" or "c/Tide/1.ogg" or 2 more']);
});

test.each([
  ['windows-1251', 'Я'],
  ['koi8-r', 'Я'],
  ['windows-1250', 'Čas'],
  // The second byte of each is a backslash.
  ['shift_jis', '表'],
  ['big5', '功'],
  ['gbk', '雨'],
  ['euc-kr', '비'],
])('the library tells that a playlist is in %s from one letter', async (encoding, album) => {
  const library = [`NAS/${album}/01.mp3`, 'NAS/Other/01.mp3'];
  const list = encoded(`D:\\${album}\\01.mp3`, encoding);
  expect(await matched(library, list)).toEqual({ found: [library[0]], guessed: encoding });
});

test('each line of a playlist may have its own encoding', async () => {
  const library = ['Río/1.ogg', 'Берег/1.ogg', 'Café/1.ogg'];
  const lines = ['utf-8', 'cp1251', 'latin1'].map((name, index) => encoded(`${library[index]}\n`, name));
  expect((await matched(library, Buffer.concat(lines))).found).toEqual(library);
});

test('an encoding that is set or declared is no guess', async () => {
  const library = ['Я/1.ogg'];
  const wpl = '<?xml version="1.0" encoding="KOI8-R"?><smil><media src="Я/1.ogg"/></smil>';
  expect(await matched(library, encoded(wpl, 'koi8-r'))).toEqual({ found: library });
  expect(await matched(library, encoded('Я/1.ogg', 'koi8-r'), 'koi8-r')).toEqual({ found: library });
  expect(await matched(library, encoded('Я/1.ogg', 'koi8-r'), 'windows-1252')).toEqual({ found: [ABSENT] });
});

test("the player's message names a guessed encoding", async () => {
  const tacet = await openPlayer({ songs: [{ file: 'NAS/Берег/01.flac', tags: { Title: 'Tide' } }] });
  await tacet.press(`:import ${fileWith(encoded('D:\\Берег\\01.flac', 'koi8-r'))}\r`);
  await tacet.shows(/Added .*Tide.* Read as koi8-r, a guess; text_encoding/);
});
