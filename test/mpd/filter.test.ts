import fc from 'fast-check';
import { expect, test } from 'vitest';
import { commands, Filter, MpdArgumentError } from '../../src/mpd/index.ts';
import { lineFor } from '../../src/mpd/protocol/command.ts';
import { awkwardSongs } from '../support/songs.ts';
import { connected, files, letterSongs } from './setup.ts';

const tricky = fc.constantFrom(...`"'\\ ()!=:;$*aé夜👩\u2028`, ' AND ', '\\"');
const values = [...new Set(fc.sample(fc.string({ unit: tricky, minLength: 1 }), { seed: 3, numRuns: 150 }))];

test('any text survives quoting', async () => {
  const { mpd } = await connected();
  await mpd.subscribe('echo');
  for (const message of [...values, ' padded ', 'tab\there']) {
    const [, received] = await mpd.batch([commands.sendMessage('echo', message), commands.readMessages()]);
    expect(received).toEqual([{ channel: 'echo', message }]);
  }
});

test('any tag value survives a filter', async () => {
  const songs = values.map((value, index) => ({ file: `${index}.flac`, tags: { Title: `<${value}>` } }));
  const { mpd } = await connected({ songs });
  for (const { file, tags } of songs) {
    const nested = Filter.and(
      Filter.contains('any', tags.Title),
      Filter.not(Filter.notEq('Title', tags.Title)),
    );
    expect(files(await mpd.find(Filter.eq('Title', tags.Title)))).toEqual([file]);
    expect(files(await mpd.find(nested))).toEqual([file]);
  }
});

test('awkward file names can be found, added and saved', async () => {
  const { mpd } = await connected({ songs: awkwardSongs });
  for (const song of awkwardSongs) await mpd.findAdd(Filter.eq('file', song.file));
  await mpd.save("it's late");
  expect(await mpd.listPlaylist("it's late")).toEqual(files(awkwardSongs));
  const [duet] = await mpd.find(Filter.eq('Artist', 'Marsh Choir'), { sort: 'Album', window: { end: 1 } });
  expect(duet.tags.Artist).toEqual(['Oda Vinter', 'Marsh Choir']);
});

test('each kind of filter selects what it says', async () => {
  const { mpd } = await connected({ songs: letterSongs, audio: true });
  const titles = async (filter) =>
    (await mpd.find(filter, { sort: 'Title' })).map(({ tags }) => tags.Title).join('');
  expect(await titles(Filter.notContains('Artist', 'Vint'))).toBe('def');
  expect(await titles(Filter.regex('Title', '^[ae]$'))).toBe('ae');
  expect(await titles(Filter.notRegex('Title', '[a-d]'))).toBe('ef');
  expect(await titles(Filter.and(Filter.base('one'), Filter.eq('Album', 'Estuary')))).toBe('c');
  expect(await titles(Filter.and())).toBe('abcdef');
  expect(await titles(Filter.modifiedSince(new Date('2001-01-01')))).toBe('abcdef');
  expect(await titles(Filter.modifiedSince(new Date(Date.now() + 86_400_000)))).toBe('');
  expect(await titles(Filter.audioFormat('44100:*:*'))).toBe('abcdef');
  expect(await titles(Filter.audioFormat('48000:24:2'))).toBe('');
  expect(await titles(Filter.raw('(Title == "b")'))).toBe('b');
  expect(files(await mpd.search(Filter.contains('Album', 'THAW')))).toHaveLength(2);

  const newer = [
    [Filter.startsWith('Artist', 'Oda'), 'abc'],
    [Filter.notStartsWith('Artist', 'oda', { ignoreCase: true }), 'def'],
    [Filter.eq('Album', 'THAW', { ignoreCase: true }), 'ab'],
    [Filter.notEq('Album', 'Thaw', { ignoreCase: false }), 'cdef'],
    [Filter.contains('Album', 'HAW', { ignoreCase: false }), ''],
    [Filter.addedSince(new Date('2001-01-01')), 'abcdef'],
    [Filter.priority(1), ''],
  ] as const;
  for (const [filter, expected] of newer) {
    if (mpd.atLeast('0.24')) expect(await titles(filter)).toBe(expected);
    else await expect(titles(filter)).rejects.toThrow(/needs MPD 0\.24/);
  }
});

test('what cannot be sent is refused, and the connection carries on', async () => {
  const { mpd } = await connected({ songs: letterSongs });
  await mpd.add('one');
  const refused = [
    mpd.search(Filter.contains('any', 'x\nclear')),
    mpd.find(Filter.not(Filter.eq('Title == "a") AND (Title' as never, 'a'))),
    mpd.find(Filter.modifiedSince(new Date(Number.NaN))),
    mpd.find('Title' as never),
    mpd.save('x\0y'),
    mpd.add('é'.repeat(4100)),
    mpd.raw('Clear'),
    mpd.raw('idle'),
    mpd.batch([commands.clear(), commands.save('a\nb')]),
  ];
  await Promise.all(refused.map((call) => expect(call).rejects.toThrow(MpdArgumentError)));
  expect((await mpd.status()).queueLength).toBe(3);
});

test('the longest line that MPD takes goes through', async () => {
  const { mpd } = await connected();
  const longest = 'x'.repeat(8191 - 'add ""'.length);
  await expect(mpd.add(longest)).rejects.toMatchObject({ kind: 'server' });
  await expect(mpd.add(`${longest}x`)).rejects.toMatchObject({ kind: 'argument' });
});

test('a server without expressions gets tag and value pairs where they mean the same', () => {
  const both = Filter.and(Filter.eq('Artist', 'a"b'), Filter.eq('Album', 'c'));
  const old = (command) => lineFor(command, '0.19.0');
  expect(old(commands.find(both))).toBe('find "Artist" "a\\"b" "Album" "c"');
  expect(old(commands.list('Date', both))).toBe('list "Date" "Artist" "a\\"b" "Album" "c"');
  expect(old(commands.search(Filter.contains('any', 'x')))).toBe('search "any" "x"');
  expect(() => old(commands.search(both))).toThrow(/needs MPD 0\.21/);
  expect(() => old(commands.find(Filter.not(both)))).toThrow(/needs MPD 0\.21/);
  expect(() => old(commands.find(both, { sort: 'Title' }))).toThrow(/needs MPD 0\.21/);
});
