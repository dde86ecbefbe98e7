import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { albumsOf, inAlbumOrder, trackLabels } from '../../src/model/albums/albums.ts';
import { movementOf } from '../../src/model/albums/works.ts';
import { toSongItem } from '../../src/model/items.ts';

/** A line is a path, then `|Tag=value` for each tag. What a line lacks it takes from `shared`. */
function songs(shared: string, ...lines: string[]) {
  return lines.map((line) => {
    const [file, ...own] = line.split('|');
    const pairs = [...shared.split('|'), ...own].map((pair) => pair.split('='));
    const tags = Object.entries(Object.fromEntries(pairs)).flatMap(([tag, value]) =>
      value ? [[tag, `${value}`.split(';')]] : [],
    );
    return toSongItem({ file, tags: Object.fromEntries(tags) });
  });
}

const TIDE = 'Album=Tide|Artist=Marsh';
const numbered = (...files: string[]) =>
  files.map((file) => `${file}|Track=${/(\d+)\D*$/.exec(file.replace('mp3', ''))?.[1]}`);

/** Each case lists its songs album by album, in the order of playing; `sizes` parts them. */
const CASES: [name: string, given: ReturnType<typeof songs>, credits: string, sizes?: number[]][] = [
  ['disc folders', songs(TIDE, ...numbered('T/CD1/1', 'T/CD1/2', 'T/CD2/1', 'T/CD10/1')), 'Marsh'],
  [
    'discs in words',
    songs(TIDE, ...numbered('T/Disc One/1', 'T/Disc Two - Dusk/1', 'T/Disc Four/1')),
    'Marsh',
  ],
  ['sides', songs(TIDE, ...numbered('T/Side A/1', 'T/Side A/2', 'T/Side B/1')), 'Marsh'],
  ['discs that all say 1', songs(`${TIDE}|Disc=1`, ...numbered('T/CD1/1', 'T/CD1/2', 'T/CD2/1')), 'Marsh'],
  ['a bonus disc', songs(TIDE, ...numbered('T/CD1/1', 'T/CD2/1', 'T/Bonus Disc/1')), 'Marsh'],
  ['sibling folders', songs(TIDE, ...numbered('T (Disc 1)/1', 'T (Disc 1)/2', 'T (Disc 2)/1')), 'Marsh'],
  ['named folders', songs(TIDE, ...numbered('Tide/Dawn/a1', 'Tide/Dawn/b2', 'Tide/Dusk/c1')), 'Marsh'],
  [
    'discs in the album tag',
    songs(
      TIDE,
      'b/1|Album=Tide (Disc 1)|Track=1',
      'b/2|Album=Tide (Disc 1)|Track=2',
      'a/1|Album=Tide CD2|Track=1',
    ),
    'Marsh',
  ],
  ['discs in file names', songs(TIDE, 'T/1-01 z|Track=1', 'T/1-02 y|Track=2', 'T/2-01 x|Track=1'), 'Marsh'],
  ['discs in hundreds', songs(TIDE, 'T/101 z|Track=1', 'T/102 y|Track=2', 'T/201 x|Track=1'), 'Marsh'],
  [
    'a sheet a disc',
    songs(TIDE, ...numbered('T/a.cue/track0001', 'T/a.cue/track0002', 'T/b.cue/track0001')),
    'Marsh',
  ],
  [
    'a first track with no disc',
    songs(`${TIDE}|Disc=1`, 'T/z|Track=1|Disc=', 'T/y|Track=2', 'T/x|Track=1|Disc=2'),
    'Marsh',
  ],
  [
    'a track of disc 2 with no disc',
    songs(TIDE, 'T/z|Track=1|Disc=1', 'T/y|Track=1|Disc=', 'T/x|Track=2|Disc=2'),
    'Marsh',
  ],
  ['only disc 2 tagged', songs(TIDE, 'T/z|Track=1', 'T/y|Track=2', 'T/x|Track=1|Disc=2'), 'Marsh'],
  ['numbers only in names', songs(TIDE, 'T/1 - z', 'T/2 - y|Track=2', 'T/10 - x'), 'Marsh'],
  ['vinyl numbers', songs(TIDE, 'T/A1 z', 'T/A2 y', 'T/B1 x'), 'Marsh'],
  ['a guest', songs(TIDE, 'T/1|Track=1', 'T/2|Track=2|Artist=Marsh feat. Oda'), 'Marsh'],
  [
    'a guest filed apart',
    songs(TIDE, 'M/T/1|Track=1', 'MO/T/2|Track=2|Artist=Marsh & Oda', 'M/T/3|Track=3'),
    'Marsh',
  ],
  ['a remix by another', songs(TIDE, 'T/1|Track=1', 'T/2|Track=2', 'T/3|Track=3|Artist=Oda'), 'Marsh'],
  ['a duo', songs('Album=Tide|Artist=Pell & Quill', ...numbered('T/1', 'T/2')), 'Pell & Quill'],
  ['an album artist on one song', songs(TIDE, 'T/1|Track=1|AlbumArtist=Choir', 'T/2|Track=2'), 'Choir'],
  ['an untagged song', songs(TIDE, 'T/1|Track=1', 'T/02 x|Album=|Artist=', 'T/3|Track=3'), 'Marsh'],
  ['spellings', songs(TIDE, 'T/1|Track=1|Album=Zo\u00eb', 'T/2|Track=2|Album=ZOE\u0308 '), 'Marsh'],
  [
    'a song matched to another release',
    songs(`${TIDE}|MUSICBRAINZ_ALBUMID=a`, 'T/1|Track=1', 'T/2|Track=2|MUSICBRAINZ_ALBUMID=b'),
    'Marsh',
  ],
  ['a compilation', songs('Album=Mix', 'M/1|Track=1|Artist=A', 'M/2|Track=2|Artist=B'), 'Various Artists'],
  [
    'one with each artist as album artist',
    songs('Album=Mix', 'M/1|Track=1|Artist=A|AlbumArtist=A', 'M/2|Track=2|Artist=B|AlbumArtist=B'),
    'Various Artists',
  ],
  [
    'one filed by artist',
    songs('Album=Mix', 'C/Mix/1|Track=1|Artist=C', 'A/Mix/2|Track=2|Artist=A', 'B/Mix/3|Track=3|Artist=B'),
    'Various Artists',
  ],
  ['one conductor', songs('Album=Live', 'L/1|Track=1|Artist=A;Holm', 'L/2|Track=2|Artist=B;Holm'), 'Holm'],
  [
    'namesakes in one folder',
    songs(
      'Album=Best Of',
      'a1|Track=1|Artist=A',
      'a2|Track=2|Artist=A feat. C',
      'b1|Track=1|Artist=B',
      'b2|Track=2|Artist=B',
    ),
    'A,B',
    [2, 2],
  ],
  [
    'single namesakes among other albums',
    songs('Album=Hits', 'd/a|Track=3|Artist=A', 'd/b|Track=9|Artist=B', 'd/c|Track=1|Artist=C|Album=Other'),
    'A,B,C',
    [1, 1, 1],
  ],
  [
    'two formats',
    songs(TIDE, ...numbered('T/1.flac', 'T/2.flac', 'T/1.mp3', 'T/2.mp3')),
    'Marsh,Marsh',
    [2, 2],
  ],
  [
    'two masters',
    songs(TIDE, ...numbered('Tide/Mono/1', 'Tide/Mono/2', 'Tide/Stereo/1')),
    'Marsh,Marsh',
    [2, 1],
  ],
  [
    'two releases in one folder',
    songs(TIDE, 'T/a|Track=1|MUSICBRAINZ_ALBUMID=a', 'T/b|Track=1|MUSICBRAINZ_ALBUMID=b'),
    'Marsh,Marsh',
    [1, 1],
  ],
  [
    'albums named after the band',
    songs('Album=Marsh|Artist=Marsh', 'Marsh/Blue/a|Track=1', 'Marsh/Green/b|Track=1'),
    'Marsh,Marsh',
    [1, 1],
  ],
  [
    'titles that end like discs',
    songs('Artist=A|Track=1', 'A/x|Album=Disco 2', 'A/y|Album=Disco 3'),
    'A,A',
    [1, 1],
  ],
];

test.each(CASES)('%s, in whatever order the songs come', (_, given, credits, sizes = [given.length]) => {
  const files = given.map(({ track }) => track.file);
  const wanted = sizes.map((size, index) => `${credits.split(',')[index]}: ${files.splice(0, size)}`);
  const shuffles = fc.shuffledSubarray(given, { minLength: given.length });
  fc.assert(
    fc.property(shuffles, (shuffled) => {
      const found = albumsOf(shuffled).map(
        ({ artists, songs }) => `${artists}: ${songs.map(({ key }) => key)}`,
      );
      expect(found.sort()).toEqual(wanted.sort());
    }),
    { seed: 13, numRuns: 12 },
  );
});

test('whatever the tags, each song is on just one album', () => {
  const pick = (...values: string[]) => fc.constantFrom(...values);
  const line = fc
    .tuple(
      pick('', 'T/', 'T/CD1/', 'T/CD2/', 'Tide/x/', 'T/a.cue/'),
      pick('1 a.flac', '2 b.mp3', 'c', 'track0001'),
      pick('', 'Tide', 'Tide (Disc 2)', 'Other'),
      pick('', 'A', 'B', 'A feat. B'),
      pick('', 'A', 'VA'),
      pick('', '0', '1', '2', 'x'),
      pick('', '0', '1', '2'),
    )
    .map(
      ([dir, name, album, artist, by, track, disc]) =>
        `${dir}${name}|Album=${album}|Artist=${artist}|AlbumArtist=${by}|Track=${track}|Disc=${disc}`,
    );
  fc.assert(
    fc.property(fc.array(line, { maxLength: 25, size: 'max' }), (lines) => {
      const given = songs('', ...lines);
      const albums = albumsOf(given);
      expect(albums.flatMap((album) => album.songs.map((song) => given.indexOf(song))).sort()).toEqual(
        [...given.keys()].sort(),
      );
      expect(new Set(albums.map(({ key }) => key)).size).toBe(albums.length);
    }),
    { seed: 13, numRuns: 400 },
  );
});

test('a list that holds an album twice plays it through twice', () => {
  const [album] = albumsOf(songs(TIDE, ...numbered('2', '1', '1', '2')));
  expect(album.songs.map(({ key }) => key).join('')).toBe('1212');
});

test('albums stand in the order in which they first came out, to the day', () => {
  const given = songs(
    'Artist=A',
    'a/1|Album=Autumn|Date=1970-10-01',
    'b/1|Album=Reissue|Date=2011|OriginalDate=1969',
    'c/1|Album=Spring|Date=1970-03-01',
    'd/1|Album=Undated|Date=0000',
  );
  expect(inAlbumOrder(albumsOf(given), false).map(({ name, year }) => name + year)).toEqual([
    'Reissue1969',
    'Spring1970',
    'Autumn1970',
    'Undated',
  ]);
});

test('track labels name the discs that only folders tell', () => {
  const given = songs(TIDE, ...numbered('T/CD1/1', 'T/CD2/1', 'T/Bonus CD/1'));
  expect([...trackLabels(given).values()]).toEqual(['1-01', '2-01', '3-01']);
});

describe('movements', () => {
  test.each([
    ['Title=Symphony No. 5, Op. 67: II. Andante', 'Symphony No. 5, Op. 67', 'II. Andante'],
    ['Title=Vinter: Sonata in D - IV. Rondo: Presto', 'Vinter: Sonata in D', 'IV. Rondo: Presto'],
    ['Title=The Ferry, Op. 3: Act I: No. 2 Aria', 'The Ferry, Op. 3', 'Act I: No. 2 Aria'],
    ['Title=Variations: Aria', 'Variations', 'Aria'],
    ['Title=Gigue|Work=Suite|MovementNumber=6', 'Suite', 'VI. Gigue'],
    ['Title=x|Work=Suite|Movement=Prelude|MovementNumber=1', 'Suite', 'I. Prelude'],
    ['Title=Suite: I. Prelude|Work=Suite: I. Prelude', 'Suite', 'I. Prelude'],
  ])('%s', (tags, work, name) => {
    expect(movementOf(songs(tags, 'a')[0].track)).toEqual({ work, name });
  });

  test.each(['Title=Marsh - Ebb', 'Title=Ebb (live)|Work=Ebb', 'Title=Me, Myself, I'])(
    '%s is none',
    (tags) => {
      expect(movementOf(songs(tags, 'a')[0].track)).toBeUndefined();
    },
  );
});
