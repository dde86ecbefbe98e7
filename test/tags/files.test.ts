import { closeSync, openSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { parseFile } from 'music-metadata';
import { expect, test } from 'vitest';
import { copyWithEdit, readTags } from '../../src/backend/tag-files/file-work.ts';
import { Bytes } from '../../src/formats/tags/bytes.ts';
import { checkCopy } from '../../src/formats/tags/check-copy.ts';
import { readInventory } from '../../src/formats/tags/read-file.ts';
import { EDITABLE_TAGS, editsFor, type FileEdit, reversed, type Wanted } from '../../src/model/tags/edit.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';
import { readAsBeets, writeAsBeets } from './mediafile.ts';
import { chapters, decoded, id3, music, nativeTags, type Sample, TAGGED } from './music.ts';

/** A file on disk, and the work of the tag thread on it. */
function songOf(file: string, bytes: Buffer = music()[file as Sample]) {
  const path = join(temporaryFolder(), file);
  writeFileSync(path, bytes);
  const target = () => ({
    file,
    path,
    song: { modified: Math.floor(statSync(path).mtimeMs / 1000), duration: undefined, names: {} },
  });
  const write = (edit: FileEdit) => {
    const copied = copyWithEdit(target(), edit, `${path}.copy`);
    if (copied.stamp) renameSync(`${path}.copy`, path);
    return copied;
  };
  return {
    path,
    write,
    values: () =>
      Object.fromEntries(Object.entries(readTags(target()).tags).map(([tag, { values }]) => [tag, values])),
    /** Gives what undoes it. */
    set(wanted: Wanted) {
      const edits = editsFor([readTags(target())], () => wanted);
      for (const edit of edits) expect(write(edit).left).toEqual([]);
      return () => edits.map((edit) => write(JSON.parse(JSON.stringify(reversed(edit)))));
    },
  };
}

const mp3 = (tag: Buffer, ...after: Buffer[]) => Buffer.concat([tag, music()['bare.mp3'], ...after]);

test.each(TAGGED)(
  '%s takes new tags, keeps its audio and all else, and gets the old ones back',
  async (name) => {
    const [song, original] = [songOf(name), songOf(name)];
    const before = await nativeTags(song.path);
    expect(before.join()).toMatch(/image\/png/);
    const title = `Ünï 曲 "x" ${'long '.repeat(name.includes('.o') ? 20_000 : 900)}end`;
    const undo = song.set({
      Title: [title],
      Artist: ['AC/DC', 'Björk; 二'],
      Date: ['1999-05-06'],
      Track: ['7/9'],
      Genre: [],
    });

    const { common, format } = await parseFile(song.path);
    expect(common).toMatchObject({ title, album: 'Old Album', track: { of: 9 }, year: 1999 });
    expect(song.values()).toMatchObject({
      Artist: ['AC/DC', 'Björk; 二'],
      Date: ['1999-05-06'],
      Track: ['7/9'],
    });
    if (/mp3|m4a|opus/.test(name)) expect(chapters(song.path)).toMatch(/First.*Second/s);
    expect(format.tagTypes).toEqual((await parseFile(original.path)).format.tagTypes);
    const after = await nativeTags(song.path);
    const edited =
      / (TITLE|ARTIST|DATE|TRACKNUMBER|GENRE|TIT2|TPE1|TDRC|TYER|TDAT|TRCK|TCON|©nam|©ART|©day|trkn|©gen)=/;
    expect(after.filter((tag) => !edited.test(tag))).toEqual(before.filter((tag) => !edited.test(tag)));
    expect(after.join()).not.toMatch(/(GENRE|TCON|©gen)=/);
    const [audio, originalAudio] = decoded([song.path, original.path]);
    expect(audio).toBe(originalAudio);

    undo();
    expect(await nativeTags(song.path)).toEqual(before);
  },
);

test('every tag can be written to every kind of file, one without tags too, and removed again', async () => {
  const valueFor = (tag: string) =>
    /Date/.test(tag) ? '2001-02' : /Track|Disc/.test(tag) ? '2/3' : `My ${tag} ő`;
  const wanted = Object.fromEntries(EDITABLE_TAGS.map((tag) => [tag, [valueFor(tag)]]));
  const fast = music()['bare.m4a'];
  // With another name it is just a box that nobody knows.
  const withoutUserData = Buffer.from(fast.toString('latin1').replace('udta', 'uuid'), 'latin1');
  const songs = [...TAGGED, 'bare.mp3', 'bare.flac', 'bare.m4a', 'split.ogg'].map((name) => songOf(name));
  for (const song of [...songs, songOf('none.m4a', withoutUserData)]) {
    const before = await nativeTags(song.path);
    const undo = song.set(wanted);
    expect(song.values()).toEqual(wanted);
    undo();
    expect(await nativeTags(song.path)).toEqual(before);
  }
});

test.each(['song.flac', 'song.ogg', 'song.opus', 'bare.m4a', 'v3.mp3'])(
  '%s takes any text of any length',
  (name) => {
    const song = songOf(name);
    const text = fc
      .string({ unit: 'grapheme', minLength: 1 })
      .filter((value) => !/[\0\ufeff\ufffe]/.test(value));
    const padded = fc.tuple(text, fc.nat(9000)).map(([start, length]) => start + 'x'.repeat(length));
    fc.assert(
      fc.property(fc.uniqueArray(padded, { minLength: 1, maxLength: 2 }), (values) => {
        song.set({ Composer: values });
        expect(song.values().Composer).toEqual(values);
      }),
      { seed: 17, numRuns: 6 },
    );
  },
);

test('a tag may end at any place in a segment of Ogg, or in the padding of FLAC', () => {
  const segment = (length: number) => {
    const song = songOf('bare.opus');
    song.set({ Mood: ['x'.repeat(length)] });
    const bytes = readFileSync(song.path);
    const page = bytes.indexOf('OggS', 1);
    return bytes.subarray(page + 27, page + 27 + (bytes[page + 26] as number));
  };
  expect([...segment(256 - (segment(1)[0] as number))]).toEqual([255, 0]);

  const flac = music()['bare.flac'];
  const padding = /\x81\0(..)\0{1000}/s.exec(flac.toString('latin1'))?.[1] ?? '';
  const room = Buffer.from(padding, 'latin1').readUInt16BE() - 'sizeMOOD='.length;
  for (const length of [room, room + 1, room + 4, room + 5]) {
    const song = songOf('bare.flac');
    song.set({ Mood: ['x'.repeat(length)] });
    expect(song.values().Mood?.[0]).toHaveLength(length);
  }
});

test('ID3 frames that tacet does not edit keep their bytes, in whatever version they stand', async () => {
  const kept: [string, string, number?][] = [
    ['TMCL', '\0violin\0Ann'],
    ['TSOP', '\0Artist, The'],
    ['TDRC', '\x001999-05-06'],
    ['PRIV', 'owner\0\x01\x02\xff\xe0', 0x4000],
    ['COMM', '\0engiTunNORM\0 0000 0001'],
    ['TXXX', '\0replaygain_track_gain\0-1 dB'],
    ['XYZ1', 'unknown'],
    ['TALB', '\0\xcf\xf0\xe8\xe2\xe5\xf2'],
  ];
  for (const version of [3, 4]) {
    const song = songOf(
      'a.mp3',
      mp3(id3(version, [['TIT2', '\0\xd0\xee\xea'], ['TCON', '\0(17)'], ['COMM', '\0deu\0Alt'], ...kept])),
    );
    expect(song.values()).toMatchObject({ Genre: ['Rock'], Comment: ['Alt'] });
    const undo = song.set({ Title: ['Рок'], Genre: ['Jazz'], Comment: [] });
    const text = () => readFileSync(song.path, 'latin1');
    expect(text()[3]).toBe(String.fromCharCode(version));
    for (const [id, body] of kept)
      expect(text()).toContain(`${id}\0\0\0${String.fromCharCode(body.length)}\0\0${body}`);
    expect(text()).not.toContain('Alt');
    undo();
    for (const body of ['\0\xd0\xee\xea', '\0(17)', '\0deu\0Alt']) expect(text()).toContain(body);
  }
});

test('an ID3v2.2 tag stays one', async () => {
  const frames = 'TT2\0\0\x04\0OldPIC\0\0\x08\0PNG\x03\0ab';
  const song = songOf('a.mp3', mp3(Buffer.from(`ID3\x02\0\0\0\0\0\x18${frames}`, 'latin1')));
  const before = await nativeTags(song.path);
  const undo = song.set({ Title: ['Рок'], Date: ['1999-05-06'] });
  expect(await nativeTags(song.path)).toEqual([
    before[0],
    'ID3v2.2 TDA="0605"',
    'ID3v2.2 TT2="Рок"',
    'ID3v2.2 TYE="1999"',
  ]);
  undo();
  expect(await nativeTags(song.path)).toEqual(before);
  expect(() => song.set({ Mood: ['Calm'] })).toThrow('ID3v2.2 has no place');
});

test('unsynchronised tags are read and written right', () => {
  const picture = 'image/jpeg\0\x03\0\xff\xd8\xff\xe0';
  const v4 = id3(
    4,
    [
      ['APIC', `\0${picture.replaceAll('\xff', '\xff\0')}`, 2],
      ['TIT2', '\0\0\0\x03\0\xff\0y', 3],
    ],
    0x80,
  );
  const plain = id3(
    3,
    [
      ['APIC', `\0${picture}`],
      ['TIT2', '\0\xffy'],
    ],
    0x80,
  ).toString('latin1');
  const v3 = Buffer.from(plain.replaceAll('\xff', '\xff\0'), 'latin1');
  v3[9] = v3.length - 10;
  for (const tag of [v3, v4]) {
    const song = songOf('a.mp3', mp3(tag));
    song.set({ Album: ['New'] });
    expect(song.values()).toEqual({ Title: ['ÿy'], Album: ['New'] });
    expect(readFileSync(song.path, 'latin1')).toContain(picture);
  }
});

test('a new tag takes over what an ID3v1 tag held, and a date in ID3v2.3 has its day first', () => {
  const song = songOf('a.mp3', mp3(Buffer.of(), music()['v3.mp3'].subarray(-128)));
  const before = song.values();
  expect(before).toMatchObject({ Title: ['Old Title'], Track: ['3'], Genre: ['Folk'], Date: ['1987'] });
  song.set({ Date: ['1999-05-06'] });
  expect(song.values()).toEqual({ ...before, Date: ['1999-05-06'] });
  expect(readFileSync(song.path, 'latin1')).toMatch(/TDAT.{7}0605/s);
});

test('undo leaves a tag that has changed since, and puts back the others with their spaces', () => {
  const song = songOf('song.flac');
  song.set({ Album: [' Spaced '] });
  const undo = song.set({ Album: ['Trimmed'], Title: ['Ours'] });
  song.set({ Title: ['Theirs'] });
  expect(undo()).toMatchObject([{ left: ['Title'] }]);
  expect(song.values()).toMatchObject({ Album: [' Spaced '], Title: ['Theirs'] });
  expect(undo()).toEqual([{ left: ['Title'] }]);
});

const BY_BEETS = {
  albumartist: 'Stale Band',
  albumartist_sort: 'Stale Sort',
  label: 'Stale Label',
  comments: 'Stale Words',
  track: 3,
  disc: 1,
  year: 1961,
  month: 5,
  day: 6,
  original_year: 1951,
};

test.each(TAGGED)('every spelling that beets wrote in %s changes, and undo restores each', async (name) => {
  const song = songOf(name);
  writeAsBeets(song.path, BY_BEETS);
  const before = await nativeTags(song.path);
  const asBeetsReads = () => readAsBeets(song.path, Object.keys(BY_BEETS));
  expect(song.values()).toMatchObject({ AlbumArtist: ['Stale Band'], Date: ['1961-05-06'] });
  const fresh = {
    AlbumArtist: ['Band'],
    AlbumArtistSort: ['Sort'],
    Label: ['Label'],
    Comment: ['Words'],
    Track: ['7'],
    Disc: ['2'],
    Date: ['2001-02-03'],
    OriginalDate: ['2000'],
  };
  const stale = async () =>
    (await nativeTags(song.path)).filter((tag) => /Stale|\b19[56]1\b/.test(tag) && !/ID3v1/.test(tag));

  const undoChange = song.set(fresh);
  expect(await stale()).toEqual([]);
  expect(song.values()).toMatchObject(fresh);
  expect(Object.values(asBeetsReads())).toEqual(['Band', 'Sort', 'Label', 'Words', 7, 2, 2001, 2, 3, 2000]);
  undoChange();
  expect(await nativeTags(song.path)).toEqual(before);

  const undoRemoval = song.set(Object.fromEntries(Object.keys(fresh).map((tag) => [tag, []])));
  expect(await stale()).toEqual([]);
  expect(asBeetsReads()).toMatchObject({ albumartist: null, label: null, original_year: null });
  undoRemoval();
  expect(await nativeTags(song.path)).toEqual(before);
});

test('a value that stands only under an alias is written where MPD reads it', async () => {
  const song = songOf('a.mp3', mp3(id3(4, [['TXXX', '\0Album Artist\0Band']])));
  const before = await nativeTags(song.path);
  const undo = song.set({ AlbumArtist: ['Band'] });
  expect(await nativeTags(song.path)).toEqual(['ID3v2.4 TPE2="Band"', ...before]);
  undo();
  expect(await nativeTags(song.path)).toEqual(before);
});

test('a step that names no aliases, as those of 0.2.0, goes both ways and loses none', async () => {
  const song = songOf('song.flac');
  writeAsBeets(song.path, BY_BEETS);
  const before = await nativeTags(song.path);
  const step: FileEdit = {
    file: 'song.flac',
    kind: 'FLAC',
    changes: [
      { tag: 'Label', from: { values: ['Stale Label'] }, to: { values: [] } },
      { tag: 'AlbumArtist', from: { values: ['Stale Band'] }, to: { values: ['Band'] } },
    ],
  };
  expect(song.write(step).left).toEqual([]);
  expect((await nativeTags(song.path)).join()).not.toMatch(/ LABEL=|Stale Band/);
  expect(song.write(reversed(step)).left).toEqual([]);
  expect(await nativeTags(song.path)).toEqual(before);
});

test('a file that is unsafe to write is refused with the reason', () => {
  const all = music();
  const ape = Buffer.concat([
    Buffer.from('\x01\0\0\0\0\0\0\0Title\0x'),
    Buffer.from('APETAGEX\xd0\x07\0\0\x2f', 'latin1'),
    Buffer.alloc(19),
  ]);
  const latin1 = Buffer.from(all['song.flac'].toString('latin1').replace('Nobody', 'N\xf6body'), 'latin1');
  const cases: [string, Buffer, string][] = [
    ['a.m4a', all['fragmented.m4a'], 'fragmented M4A'],
    ['a.mp3', all['song.m4a'], 'it is M4A, despite its ending'],
    ['a.mp3', all['song.wav'], 'it is not MP3'],
    ['a.mp3', Buffer.concat([id3(3, []), all['song.flac']]), 'it is FLAC'],
    ['a.flac', all['v4.mp3'], 'it is MP3'],
    ['a.wav', all['song.wav'], 'only FLAC, MP3'],
    ['a.flac', Buffer.of(), 'it is not FLAC'],
    ['a.flac', all['song.flac'].subarray(0, 500), 'cut short'],
    ['a.m4a', all['fast.m4a'].subarray(0, -100), 'cut short'],
    ['a.ogg', all['song.ogg'].subarray(0, 70_000), 'damaged'],
    ['a.opus', Buffer.concat([all['song.opus'], all['song.ogg']]), 'several streams'],
    ['a.mp3', mp3(id3(5, [])), 'ID3v2.5'],
    ['a.mp3', mp3(id3(4, [['TALB', 'packed', 8]])), 'compressed'],
    [
      'a.mp3',
      mp3(
        id3(3, [
          ['\0\0\0\0', ''],
          ['TALB', '\0Hidden'],
        ]),
      ),
      'damaged',
    ],
    ['a.mp3', mp3(id3(3, []), ape), 'APE tag'],
    ['a.flac', latin1, 'writing would change its COPYRIGHT'],
  ];
  for (const [name, bytes, reason] of cases) {
    const song = songOf(name, bytes);
    expect(() => song.set({ Title: ['New'] }), reason).toThrow(reason);
    expect(readFileSync(song.path).equals(bytes)).toBe(true);
  }
  expect(() => songOf('song.m4a').set({ Track: ['A1'] })).toThrow('M4A takes only a number');
});

test.each(TAGGED)('the check notices one changed byte of the audio, a cover or a tag in %s', (name) => {
  const bytes = music()[name];
  const check = (copy: Buffer) => {
    const fds = [bytes, copy].map((data) => openSync(songOf(name, data).path, 'r')) as [number, number];
    try {
      checkCopy(readInventory(new Bytes(fds[0]), name), fds[1], name, new Map());
    } finally {
      fds.forEach(closeSync);
    }
  };
  const chunkTable = name.endsWith('m4a') ? [bytes.indexOf('stco') + 15] : [];
  const audio = name === 'song.m4a' ? bytes.indexOf('mdat') + 500 : bytes.length - 500;
  const cover = Math.max(bytes.indexOf('IDAT'), bytes.indexOf('METADATA_BLOCK')) + 100;
  check(bytes);
  for (const at of [audio, cover, bytes.indexOf('Nobody'), ...chunkTable]) {
    const copy = Buffer.from(bytes);
    copy[at] = (copy[at] as number) ^ 1;
    expect(() => check(copy), `byte ${at}`).toThrow(/^writing would/);
  }
});
