import { rm } from 'node:fs/promises';
import { expect, test, vi } from 'vitest';
import type { SongItem } from '../../src/model/items.ts';
import { searchOnce } from '../../src/store/search/asking.ts';
import { queueList } from '../../src/store/ui/browsers.ts';
import { cursorItem, type List } from '../../src/store/ui/list.ts';
import { openPlayer, type Scenario, type TestPlayer } from '../support/player.ts';
import { awkwardSongs, manySongs } from '../support/songs.ts';

const dated = (Title: string, year: string, Genre: string) => ({
  file: `dated/${Title}.flac`,
  duration: 100,
  tags: { Title, Date: year, Genre, Composer: `${Genre} Writer`, MUSICBRAINZ_TRACKID: `id-${year}` },
});
const songs = [
  ...awkwardSongs,
  dated('Early', '1989', 'Jazz'),
  dated('Middle', '1994-05-01', 'Jazz'),
  dated('Late', '1999', 'Rock'),
];

async function openSearch(scenario: Scenario = {}, indexed = true) {
  const t = await openPlayer({ songs, setup: [], ...scenario });
  if (!indexed) vi.spyOn(t.context.catalogue, 'read').mockResolvedValue(undefined);
  await t.press('5');
  return t;
}

/** Replaces the query, and gives the titles of the songs found. */
async function find(t: TestPlayer, line: string) {
  await t.press(`${t.context.store.getState().prompt ? '' : '5'}<C-u>${line}`);
  const rows = t.context.store.getState().browsers.search?.columns[0].shown ?? [];
  return rows.flatMap((row) => (row.kind === 'song' ? [row.track.title ?? row.track.file] : []));
}

const underlined = (t: TestPlayer, y: number) =>
  Array.from({ length: 80 }, (_, x) => t.emulator.cell(x, y))
    .map(({ text, underline }) => (underline ? text : ' '))
    .join('')
    .trim()
    .split(/ +/);

test.each([true, false])('words and qualifiers find their songs, with the index %s', async (indexed) => {
  const t = await openSearch({}, indexed);
  const expected = {
    'FERRY lampl': ['Night Ferry'],
    'vinter voices': ['Two Voices'],
    'artist:marsh album:duets': ['Two Voices'],
    'no tags': ['bare/no tags.flac'],
    'harbour radio': ['bare/radio.flac'],
    フェリー: ['夜のフェリー ツ'],
    'genre:jazz year:1990-1999': ['Middle'],
    'year:199 -genre:jazz': ['Late'],
    'genre:rock|jazz sort:-year limit:2': ['Late', 'Middle'],
    'early | genre:rock sort:title': ['Early', 'Late'],
    'file:dated time:1:40 added:1980+ sort:title': ['Early', 'Late', 'Middle'],
    'composer:rock': ['Late'],
    'musicbrainz_trackid:id-1989': ['Early'],
    'file:dated/ear': ['Early'],
    'greatest -tide': ['Night Ferry'],
    '"low tide"': ['Low Tide'],
    '"tide low"': [],
    'sampler disc:2 track:2': ['Disc 2 Track 2'],
    '(genre == "Rock")': ['Late'],
  };
  for (const [line, titles] of Object.entries(expected)) expect(await find(t, line), line).toEqual(titles);
  // Identifying the server samples a few songs, in windows of that size.
  const listings = t.relay.sent().matchAll(/find "\((?:base|file !=).*?(\d+):(\d+)/g);
  expect([...listings].some(([, start, end]) => Number(end) - Number(start) > 10)).toBe(indexed);
});

test('accents, composed or not, and a typo are forgiven without asking MPD', async () => {
  const t = await openSearch();
  const asked = t.relay.sent().split('search ').length;
  for (const line of ['bjork', 'Björk', 'bjo\u0308rk', 'bjrok'])
    expect((await find(t, line)).sort()).toEqual(['Composed', 'Decomposed']);
  expect(t.relay.sent().split('search ').length).toBe(asked);
});

test('matches are underlined, on the cursor row too', async () => {
  const t = await openSearch();
  await find(t, 'ferry lampligthers');
  expect(underlined(t, 3)).toEqual(['Lamplighters', 'Ferry']);
  await t.press('<Enter>');
  expect(t.cursorLine()).toContain('Night Ferry');
  expect(underlined(t, 3)).toEqual(['Lamplighters', 'Ferry']);
});

test('an album is a row that is added whole, in disc and track order', async () => {
  const t = await openSearch();
  await t.press('sampler various<Enter>');
  expect(t.cursorLine()).toContain('Album: Harbour');
  await t.press('a');
  expect(await t.serverFiles()).toEqual([...'dbca'].map((name) => `compilation/${name}.flac`));
});

test('albums of one name stay apart, and a duet is listed under both artists', async () => {
  const t = await openSearch();
  await find(t, 'greatest hits');
  expect(t.rows().slice(0, 2)).toEqual(['Greatest Hits', 'Greatest Hits']);
  for (const artist of ['Oda Vinter', 'Marsh Choir']) {
    await find(t, artist);
    await t.press('<Enter>');
    expect(t.cursorLine()).toContain(`Artist: ${artist}`);
    await t.press('l');
    expect(t.rows()).toContain('Two Voices');
    await t.press('h');
  }
});

test.each([true, false])(
  'quotes and backslashes are searched, added and undone, with the index %s',
  async (indexed) => {
    const t = await openSearch({}, indexed);
    expect(await find(t, String.raw`artist:"Mara's \"Odd\" \\ Band"`)).toEqual(['Encore']);
    await t.press('<Enter>a');
    expect(await t.serverFiles()).toEqual(['live/"encore" 1\\2.flac']);
    await t.press('u');
    expect(await t.serverFiles()).toEqual([]);
  },
);

test('a pasted line break never reaches MPD as a second command', async () => {
  const t = await openSearch({ setup: ['add duet.flac'] }, false);
  for (const line of ['tide"\nclear\n', '(title == "x")\nclear\n'])
    await find(t, `\x1b[200~${line}\x1b[201~`);
  expect(t.relay.sent()).toMatch(/^search .*clear/m);
  expect(t.relay.sent()).not.toMatch(/^clear/m);
  expect(await t.serverFiles()).toEqual(['duet.flac']);
});

test('hostile, wide and untagged results are harmless and aligned at every width', async () => {
  const t = await openSearch();
  t.takeOutput();
  await find(t, 'file:hostile');
  await find(t, 'file:bare');
  expect(t.screen()).not.toMatch(/undefined|NaN/);
  const output = t.takeOutput();
  expect(output).toContain('Clipboard');
  for (const raw of ['\x1b[2J', '\x1b]52', '\u202e', '\u009b']) expect(output).not.toContain(raw);
  await find(t, 'file:wide e');
  for (let columns = 34; columns <= 80; columns++) {
    await t.resize(columns, 24);
    for (const y of [3, 4, 5]) expect(t.emulator.cell(columns - 4, y).text).toBe(':');
  }
});

test('a malformed query says what is wrong, and a half-typed one does not', async () => {
  const t = await openSearch();
  expect(await find(t, 'middle genre:')).toEqual(['Middle']);
  await t.press('<Enter>');
  expect(t.screen()).toContain('"genre:" needs a value');
  await find(t, 'middle');
  expect(await find(t, 'middle year:soon')).toEqual(['Middle']);
  expect(t.screen()).toContain('"soon" is not a year');
  await find(t, 'artsit:x');
  expect(t.screen()).toContain('did you mean "artist"?');
  await find(t, '(artist ==');
  expect(t.screen()).not.toMatch(/lacks|MPD says/);
  await t.press(' x)');
  expect(t.screen()).toContain('MPD says: Quoted string expected');
});

test('the queue is filtered, completed and searched in the same language', async () => {
  const t = await openPlayer({ songs, setup: ['add dated', 'sticker set song dated/Late.flac rating 10'] });
  await t.press('/gen<Tab>j<Tab>');
  expect(t.footer()).toContain('/genre:Jazz');
  expect(t.rows()).toEqual(['Early', 'Middle']);
  // Enter leaves a bad query open, so D is typed and clears nothing.
  await t.press(' year:x<Enter>D');
  expect(t.screen()).toContain('"xD" is not a year');
  expect(t.rows()).toEqual(['Early', 'Middle']);
  await t.press('<C-u>rating:5<Enter>');
  expect(t.rows()).toEqual(['Late']);
  await t.other('sticker set song dated/Early.flac rating 10');
  expect(t.rows()).toEqual(['Early', 'Late']);

  await t.press('<Esc>ggFgenre:jazz<Enter>');
  expect(t.cursorLine()).toContain('Middle');
  expect(t.footer()).toContain('Match 2 of 2');
  expect(t.rows()).toHaveLength(3);
  await t.press('n');
  expect(t.footer()).toContain('Match 1 of 2, from the top again');
  await t.press('jN');
  expect(t.cursorLine()).toContain('Early');
  await t.press(':find composer:roc<Tab><Enter>');
  expect(t.cursorLine()).toContain('Late');
  await t.press(':find zzz<Enter>');
  expect(t.footer()).toContain('No row matches "zzz"');

  await t.press('/sort:-year limit:2<Enter>Gd');
  expect(t.rows()).toEqual(['Middle']);
  await t.press('gf');
  expect(t.context.store.getState().screen).toBe('files');
  expect(t.cursorLine()).toContain('Middle');
});

test('] and } step through albums and artists, and [ goes to the start of one', async () => {
  const t = await openPlayer({ songs: manySongs(60), setup: ['add many'] });
  const track = () => (cursorItem(queueList(t.context.store.getState()) as List) as SongItem).track;
  const first = track().common;
  await t.press(']');
  const second = track();
  expect(second.number).toBe('1');
  expect(second.common.Album).not.toEqual(first.Album);
  await t.press('jj[');
  expect(track()).toBe(second);
  await t.press('[}');
  expect(track().common.Artist).not.toEqual(first.Artist);
  await t.press('{');
  expect(track().common).toEqual(first);
});

test('rating: counts stars and follows changes', async () => {
  const rate = (title: string, rating: number) => `sticker set song dated/${title}.flac rating ${rating}`;
  const t = await openSearch({ setup: [rate('Early', 8), rate('Late', 7)] });
  expect(await find(t, 'file:dated rating:0')).toEqual(['Middle']);
  expect(await find(t, 'rating:4+')).toEqual(['Early']);
  await t.other(rate('Late', 10));
  expect(t.rows()).toEqual(['Early', 'Late']);
});

test('without stickers, rating: says so and the rest works', async () => {
  const t = await openSearch({ stickers: false });
  await find(t, 'rating:4+');
  expect(t.screen()).toContain('Ratings are off');
  expect(await find(t, 'middle')).toEqual(['Middle']);
});

test('results follow the database and a restart, and the cursor keeps its song', async () => {
  const t = await openSearch({ songs: songs.slice(-3), audio: true });
  await t.press('dated<Enter>G');
  const [gone, ...kept] = t.rows();
  await rm(`${t.mpd.musicDirectory}/dated/${gone}.flac`);
  await t.other('update');
  await expect.poll(t.rows, { timeout: 30_000 }).toEqual(kept);
  await t.mpd.restart();
  await t.shows('Connected');
  await t.settled();
  expect(t.rows()).toEqual(kept);
  expect(t.cursorLine()).toContain(kept[1]);
});

test('the server answers while the index is built, and no late answer replaces a newer one', async () => {
  const t = await openPlayer({ songs: [...songs, ...manySongs(16_000)], setup: [], lag: 100 });
  const seen: string[] = [];
  t.context.store.subscribe(({ browsers, query, queryNote }) => {
    const list = browsers.search?.columns[0];
    if (query === 'ferry night' && list?.phase === 'ready') seen.push(`${t.rows()} / ${queryNote}`);
  });
  await t.send('5quiet');
  await t.press('<C-u>ferry night');
  expect(seen[0]).toMatch(/^Night Ferry \/ 1 song/);
  expect(seen.some((state) => state.includes('indexing'))).toBe(true);
  expect(seen.filter((state) => !state.startsWith('Night Ferry /'))).toEqual([]);
  expect(seen.at(-1)).toBe('Night Ferry / 1 song');
});

test.each([
  [true, '2,500 songs'],
  [false, 'at least 1,000 songs'],
])('V a adds every match, shown or not, with the index %s', async (indexed, tally) => {
  const t = await openSearch({ songs: manySongs(2500) }, indexed);
  await t.press('file:many<Enter>');
  expect(t.screen()).toContain(tally);
  await t.press('Va');
  const added = await t.serverFiles();
  expect([added.length, new Set(added).size]).toEqual([2500, 2500]);
});

test('V a adds a song once, though an artist row holds it too', async () => {
  const t = await openSearch();
  await t.press('marsh<Enter>Va');
  expect((await t.serverFiles()).sort()).toEqual([
    'compilation/c.flac',
    'duet.flac',
    'hits/Marsh Choir/01.flac',
  ]);
});

test('a search without the screen has no limit, and still forgives accents', async () => {
  const { context } = await openPlayer({ songs: [...songs, ...manySongs(2500)], setup: [] });
  const once = (line: string) => searchOnce(context, line, async () => new Map([['duet.flac', 10]]));
  expect(await once('many')).toHaveLength(2500);
  expect(await once('bjork')).toHaveLength(2);
  expect(await once('dated middle')).toHaveLength(1);
  expect(await once('rating:5')).toMatchObject([{ key: 'duet.flac' }]);
  await expect(once(' ')).rejects.toThrow('nothing to search for');
});
