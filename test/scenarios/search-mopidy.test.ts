import { beforeAll, expect, test } from 'vitest';
import { mopidyQueue, mopidyUri, startMopidy, type TestMopidy } from '../support/mopidy.ts';
import { field, openPlayer } from '../support/player.ts';

const song = (Title: string, Artist: string, Album: string, Track: string, year: string) => ({
  file: `${Title}.flac`,
  duration: 2,
  tags: { Title, Artist, Album, Track, Date: year, Genre: year < '2000' ? 'Folk' : 'Jazz' },
});

let mopidy: TestMopidy;
beforeAll(async () => {
  mopidy = await startMopidy({
    songs: [
      song('Second Bell', 'The Lamplighters', 'Crossing', '10', '1994'),
      song('Night Ferry', 'The Lamplighters', 'Crossing', '2', '1994'),
      song('Night Tide', `Mara's "Odd" Band`, 'Estuary', '1', '2003'),
    ],
  });
  return mopidy.stop;
}, 120_000);

async function search(line: string) {
  const t = await openPlayer({ mpd: mopidy, setup: mopidyQueue([]) });
  await t.press(`5${line}<Enter>`);
  return t;
}

test.each([
  ['FERR lampl', ['Night Ferry']],
  ['night -ferry', ['Night Tide']],
  ['night year:1990-1999', ['Night Ferry']],
  ['bell | genre:jazz sort:-year', ['Night Tide', 'Second Bell']],
  ['genre:jazz', ['Night Tide']],
  ['"night tide"', ['Night Tide']],
  [`mara's tide`, ['Night Tide']],
])('Mopidy answers %s', async (line, rows) => {
  expect((await search(line)).rows()).toEqual(rows);
});

test('an album found on Mopidy is added whole, in track order', async () => {
  const t = await search('crossing');
  expect(t.rows()).toHaveLength(3);
  await t.press('a');
  expect(field(await mopidy.send('playlistinfo'), 'file')).toEqual(
    ['Night Ferry.flac', 'Second Bell.flac'].map(mopidyUri),
  );
});

test.each([
  ['(artist == "x")', 'too old for filters'],
  ['year:1994', 'needs a word'],
  ['night rating:4+', 'Ratings are off'],
])('Mopidy says why it cannot answer %s', async (line, reason) => {
  expect((await search(line)).screen()).toContain(reason);
});
