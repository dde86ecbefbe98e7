import fc from 'fast-check';
import { expect, test } from 'vitest';
import { matchSongs } from '../../src/model/library/match-songs.ts';
import { isSameSong, type SongIdentity } from '../../src/model/song-identity.ts';
import { withoutBreaks } from '../../src/system/stepwise.ts';

type Fields = Partial<SongIdentity>;

const FERRY: SongIdentity = {
  file: 'Crossing/01.mp3',
  title: 'Night Ferry',
  artist: 'The Lamplighters',
  album: 'Crossing',
  number: '1',
  duration: 285.373,
  modified: 1000,
};
const LATER = { modified: 2000 };
const WHOLE = { duration: 180 };
const UNTAGGED = { title: undefined, artist: undefined, album: undefined, number: undefined };
const STRANGER = { title: 'Foam', artist: 'Marsh', album: 'Tide' };

test.each<[string, Fields, Fields]>([
  ['a new title', WHOLE, { title: 'Night Boat', ...LATER }],
  ['a new title and artist, with the time kept', WHOLE, { title: 'Boat', artist: 'Lamps' }],
  ['a new number', WHOLE, { number: '7', ...LATER }],
  ['a new artist and album', WHOLE, { artist: 'Lamps', album: 'Over', ...LATER }],
  ['a typo and the number corrected', WHOLE, { title: 'Nigth Ferry', number: '2', ...LATER }],
  ['every name mended', {}, { ...STRANGER, ...LATER }],
  [
    'placeholders filled in',
    { ...WHOLE, title: 'Track 01', artist: 'Unknown Artist' },
    { ...STRANGER, ...LATER },
  ],
  ['its first tags', UNTAGGED, { ...STRANGER, ...LATER }],
  ['any retag that keeps the ids', { recordingId: 'a' }, { ...STRANGER, number: '9', ...LATER }],
  ['new ids', { recordingId: 'a' }, { recordingId: 'b', ...LATER }],
  ['re-encoding', {}, { duration: 285.42, ...LATER }],
  ['re-encoding without tags', UNTAGGED, { duration: 285.42, ...LATER }],
  ['another rip', {}, { duration: 287, title: 'NIGHT FERRY', ...LATER }],
  ['a restored backup', {}, { modified: 500 }],
  [
    'nothing was known',
    { ...UNTAGGED, duration: undefined, modified: undefined },
    { ...STRANGER, duration: 9 },
  ],
])('a path holds the same song after %s', (_, before, change) => {
  expect(isSameSong({ ...FERRY, ...before }, { ...FERRY, ...before, ...change })).toBe(true);
});

test.each<[string, Fields, Fields]>([
  ['another track of equal length', {}, { title: 'Landfall', number: '4' }],
  ['that number of another disc', { disc: '1' }, { title: 'Landfall', disc: '2' }],
  ['a renumbered track within a second', {}, { title: 'Landfall', duration: 285.9, ...LATER }],
  ['the first track of another album, equal in seconds', WHOLE, { ...STRANGER, ...LATER }],
  ['an older file with another title', WHOLE, { title: 'Landfall', modified: 500 }],
  ['the next part', { title: 'Suite, Part I' }, { title: 'Suite, Part II', number: '2' }],
  ['the next placeholder', { title: 'Track 1' }, { title: 'Track 2', number: '2' }],
  ['another recording', { ...WHOLE, recordingId: 'a' }, { title: 'Landfall', recordingId: 'b' }],
  ['a live version', {}, { album: 'Live', duration: 340 }],
  ['a cover version', {}, { artist: 'Marsh', album: 'Tide', duration: 285.9 }],
  ['another file without tags', UNTAGGED, { duration: 285.9, ...LATER }],
  ['an older file without tags', { ...UNTAGGED, ...WHOLE }, { modified: 500 }],
  [
    'a cue track with the same inherited ids',
    { file: 'a.cue/track0001', recordingId: 'a' },
    { title: 'Bell', number: '2' },
  ],
])('a path does not hold the same song when it has %s', (_, before, change) => {
  expect(isSameSong({ ...FERRY, ...before }, { ...FERRY, ...before, ...change })).toBe(false);
});

/** For each wanted song: the new path, the paths that it is tied between, or undefined. */
function outcome(wanted: SongIdentity[], candidates: SongIdentity[]) {
  const { matches, ties } = withoutBreaks(matchSongs(wanted, candidates));
  return wanted.map(
    (song) =>
      matches.get(song)?.file ??
      ties
        .get(song)
        ?.map(({ file }) => file)
        .sort(),
  );
}

test.each<[string, Fields, Fields]>([
  ['a new title', {}, { file: 'x/y.mp3', title: 'Boat', ...LATER }],
  ['a new title and artist', {}, { file: 'x/y.mp3', title: 'Boat', artist: 'Lamps', ...LATER }],
  ['a new album name', WHOLE, { file: 'x/y.mp3', album: 'Over', ...LATER }],
  ['a change to FLAC', {}, { file: 'x/y.flac', duration: 285.32, ...LATER }],
  ['no tags and a new name', UNTAGGED, { file: 'x/y.mp3', duration: 285.372 }],
  ['no tags and a change to FLAC', UNTAGGED, { file: 'Crossing/01.flac', duration: 285.32, ...LATER }],
  [
    'its cue sheet',
    { ...UNTAGGED, file: 'a/rip.cue/track0002', modified: undefined },
    { file: 'b/rip.cue/track0002' },
  ],
  [
    'only its name known',
    { album: undefined, number: undefined, duration: undefined },
    { ...FERRY, file: 'x/y.mp3' },
  ],
])('a song is found after a move with %s', (_, before, change) => {
  const bystander = { ...FERRY, file: 'x/z.mp3', title: 'Landfall', number: '4', duration: 173.2 };
  expect(outcome([{ ...FERRY, ...before }], [bystander, { ...FERRY, ...before, ...change }])).toEqual([
    change.file,
  ]);
});

test('one recording on two albums is two songs', () => {
  const own = { ...FERRY, recordingId: 'a' };
  const hit = { ...own, file: 'Hits/09.mp3', album: 'Hits', number: '9' };
  expect(
    outcome(
      [own, hit],
      [
        { ...hit, file: 'h' },
        { ...own, file: 'o' },
      ],
    ),
  ).toEqual(['o', 'h']);
  expect(outcome([own], [{ ...hit, file: 'h' }])).toEqual([undefined]);
});

test('equals are a tie, unless only one has the file name', () => {
  const [a, b] = [
    { ...FERRY, file: 'a' },
    { ...FERRY, file: 'b' },
  ];
  expect(outcome([FERRY], [a, b])).toEqual([['a', 'b']]);
  expect(outcome([a, b], [FERRY])).toEqual([[FERRY.file], [FERRY.file]]);
  expect(outcome([FERRY], [a, { ...b, file: 'b/01.mp3' }])).toEqual(['b/01.mp3']);
});

test('files that swapped places are found by their contents', () => {
  const other = { ...FERRY, file: 'Crossing/02.mp3', title: 'Landfall' };
  const swapped = [
    { ...other, file: FERRY.file },
    { ...FERRY, file: other.file },
  ];
  expect(outcome([FERRY, other], swapped)).toEqual([other.file, FERRY.file]);
});

test('thousands of equal songs are tied without comparing each pair, and with breaks', () => {
  let reads = 0;
  const copies = (folder: string) =>
    Array.from({ length: 3000 }, (_, index) => ({
      ...FERRY,
      file: `${folder}/${index}.mp3`,
      get title() {
        reads++;
        return FERRY.title;
      },
    }));
  const steps = matchSongs(copies('old'), copies('new'));
  expect(steps.next().done).toBe(false);
  const { matches, ties } = withoutBreaks(steps);
  expect([matches.size, ties.size]).toEqual([0, 3000]);
  expect(reads).toBeLessThan(3000 * 20);
});

/**
 * Songs that are as alike as different songs get: they draw on few titles, lengths, times and file names, and a
 * recording can be on several albums. Only a file without tags has a length of its own, since nothing else names it.
 */
const plans = fc.array(
  fc.record({
    recording: fc.nat(7),
    kind: fc.constantFrom('ids', 'tags', 'cue', 'untagged'),
    modified: fc.constantFrom(1000, 1001),
    fate: fc.constantFrom('moved', 'moved', 'deleted', 'new'),
    change: fc.constantFrom('nothing', 'title', 'artist', 'album', 'format'),
  }),
  { minLength: 2, maxLength: 16 },
);

function history(plan: typeof plans extends fc.Arbitrary<infer T> ? T : never) {
  return plan.map(({ recording, kind, modified, fate, change }, index) => {
    const [album, slot] = [Math.floor(index / 4), index % 4];
    // An album has a recording once, and two albums do not have it under one number.
    const take = 4 * (recording % 2) + ((slot + album) % 4);
    const name = kind === 'cue' ? `CDImage.cue/track000${slot + 1}` : `0${slot + 1}.mp3`;
    const tags = { title: `Take ${take}`, artist: 'Marsh', album: `Volume ${album}`, number: `${slot + 1}` };
    const then: SongIdentity = {
      file: `old/${album}/${name}`,
      modified,
      ...(kind === 'untagged'
        ? { duration: 100.2 + index * 0.3 }
        : { ...tags, duration: 200.1 + (take % 3) * 0.4 }),
      ...(kind === 'ids' && { recordingId: `r${take}`, releaseTrackId: `t${index}`, albumId: `a${album}` }),
    };
    const edit =
      change === 'format' ? { duration: then.duration + 0.04 } : { [change]: `Corrected ${index}` };
    const isChanged = change !== 'nothing' && kind !== 'untagged';
    const now = { ...then, file: `new/${album + 1}/${name}`, ...(isChanged && { ...edit, ...LATER }) };
    return { then, now, fate };
  });
}

test('no song is matched to a wrong one, whatever was deleted or added, and in any order', () => {
  let matched = 0;
  const property = fc.property(plans, (plan) => {
    const songs = history(plan);
    const wanted = songs.filter(({ fate }) => fate !== 'new');
    const candidates = songs.filter(({ fate }) => fate !== 'deleted').map(({ now }) => now);
    const before = wanted.map(({ then }) => then);
    const found = outcome(before, candidates);
    for (const [index, { then, now }] of wanted.entries()) {
      if (typeof found[index] !== 'string') continue;
      expect(found[index], JSON.stringify([then, songs.find((song) => song.now.file === found[index])])).toBe(
        now.file,
      );
      matched++;
    }
    expect(outcome(before.toReversed(), candidates.toReversed())).toEqual(found.toReversed());
  });
  fc.assert(property, { seed: 21, numRuns: 1000 });
  expect(matched).toBeGreaterThan(2000);
});

test('every song is found when all have moved, and is the same song by the rule for one path', () => {
  const property = fc.property(plans, (plan) => {
    const songs = history(plan);
    const after = songs.map(({ now }) => now);
    expect(
      outcome(
        songs.map(({ then }) => then),
        after,
      ),
    ).toEqual(after.map(({ file }) => file));
    expect(songs.filter(({ then, now }) => !isSameSong(then, now))).toEqual([]);
  });
  fc.assert(property, { seed: 23, numRuns: 500 });
});
