import { expect, test } from 'vitest';
import { commands, Filter, MpdArgumentError } from '../../src/mpd/index.ts';
import { clientOf, connected, connectionEvents, files, letterSongs, relayed } from './setup.ts';

const letters = (songs: readonly { file: string }[]) =>
  files(songs)
    .map((file) => file[4])
    .join('');

test('filters may be text or chained, and tags may be in any case', async () => {
  const { mpd } = await connected({ songs: letterSongs });
  const found = async (filter) => letters(await mpd.find(filter, { sort: 'Title' }));
  const oda = Filter.eq('artist', 'Oda Vinter');
  expect(await found('(album == "Thaw")')).toBe('ab');
  expect(await found(oda.and('(album == "Estuary")'))).toBe('c');
  expect(await found(oda.eq('Album', 'Thaw').notContains('Title', 'a'))).toBe('b');
  expect(await found(Filter.and('((base "one") AND (album == "Thaw"))', oda.base('one'), oda))).toBe('ab');
  expect(await found(oda.not())).toBe('def');
  expect(await found(oda.not(Filter.eq('Title', 'b')))).toBe('ac');
  expect(await found(Filter.and(structuredClone(oda), undefined as never, '(title == "c")'))).toBe('c');
  expect(await found(oda)).toBe('abc');
  expect(await mpd.artists('(album == "Thaw")')).toEqual(['Oda Vinter']);

  expect(await mpd.listGroups('album', ['artist'])).toContainEqual({ Album: 'Thaw', Artist: 'Oda Vinter' });
  expect(await mpd.countGroups('albumArtist')).toContainEqual({
    group: 'Oda Vinter',
    songs: 3,
    playTime: 300,
  });
  expect((await mpd.with({ tags: ['title'] }).find(oda.eq('Title', 'a')))[0].tags).toEqual({ Title: ['a'] });
});

test('a range may be text, and bad text leaves the queue alone', async () => {
  const { mpd } = await connected({ songs: letterSongs });
  await mpd.findAdd('(base "one")');
  await mpd.findAdd('(base "two")');
  const before = await mpd.playlistInfo();
  const bad = [
    '-1',
    '',
    ':',
    ':2',
    '1',
    '0:undefined',
    'undefined:2',
    '0:NaN',
    '0:-1',
    '-1:',
    '2:1',
    '0: ',
    '0:\n',
  ];
  for (const text of [...bad, '0:2\nclear', '0:1.5', '0:1e3', '0:4294967296', '0:2:4'] as never[]) {
    for (const call of [mpd.delete(text), mpd.shuffle(text), mpd.move(text, 0), mpd.prio(1, text)])
      await expect(call).rejects.toThrow(MpdArgumentError);
  }
  expect(await mpd.playlistInfo()).toEqual(before);

  expect(await mpd.playlistInfo('1:3')).toEqual(before.slice(1, 3));
  await mpd.delete('0:2');
  await mpd.delete('3:');
  expect(files(await mpd.playlistInfo())).toEqual(files(before.slice(2, 5)));
  expect(letters(await mpd.find('(base "two")', { sort: 'Title', window: '1:2' }))).toBe('e');
  await mpd.rangeId(before[2].id, '5:12.5');
  expect((await mpd.playlistId(before[2].id))[0].range).toEqual({ start: 5, end: 12.5 });
});

test('a habit that is not supported says what to write', async () => {
  const { mpd } = await connected({ songs: letterSongs });
  const loose = mpd as never as Record<string, (...args: unknown[]) => Promise<unknown>>;
  const advice: [() => unknown, string][] = [
    [() => loose.setVol('42'), 'not the text "42": convert it with Number()'],
    [() => loose.seekCur('+5'), 'not the text "+5"'],
    [() => loose.delete('1'), 'a number for one position'],
    [() => loose.rangeId(1, '5-9'), '"5:12.5"'],
    [() => loose.batch([mpd.status(), mpd.add('gone')]), 'commands.status(), not mpd.status()'],
    [() => loose.batch(['status']), 'commands.raw('],
    [() => loose.batch(commands.status()), 'takes an array'],
    [() => loose.run(commands.status), 'commands.status()'],
    [() => loose.add(letterSongs), 'batch(songs.map((song) => commands.add(song)))'],
    [() => loose.findAdd(''), `'(Artist == "Oda")'`],
    [() => loose.find('artist', 'Oda'), 'Filter.eq('],
    [() => loose.find([['artist', 'Oda']]), 'where('],
    [() => loose.findAdd('(base "one")\nclear'), 'line break'],
    [() => loose.findAdd(Filter.base('one').and('(base "two")\r')), 'line break'],
    [() => loose.find(Filter.base('one').or(Filter.base('two'))), 'Filter.regex('],
    [() => loose.on('system-player', () => {}), 'Write "player"'],
    [() => loose.on('close', () => {}), 'Write "connection"'],
  ];
  for (const [call, text] of advice) {
    await expect(async () => call()).rejects.toMatchObject({
      kind: 'argument',
      message: expect.stringContaining(text),
    });
  }
  expect(await mpd.playlistInfo()).toEqual([]);
});

test('connect() after close() starts afresh', async () => {
  const { mpd, server } = await connected({ songs: letterSongs });
  const view = mpd.with({ timeout: 20_000 });
  const earlier = connectionEvents(mpd);
  await mpd.tagTypesClear();
  const inbox = await mpd.listen('lights');
  const added = mpd.add('one');
  void mpd.close();
  expect([mpd.state, mpd.connections, mpd.atLeast('0.21')]).toEqual(['closed', [], true]);
  const refused = expect(mpd.status()).rejects.toThrow('connect()');
  const later = connectionEvents(mpd);

  const [, , queue] = await Promise.all([mpd.connect(), mpd.connect(), view.playlistInfo(), added, refused]);
  expect(queue.map(({ tags }) => tags.Title?.length)).toEqual([1, 1, 1]);
  expect((await inbox.next()).done).toBe(true);
  await expect.poll(() => mpd.channels()).toEqual([]);
  expect(earlier).toEqual([{ state: 'closed' }]);
  expect(later).toEqual([{ state: 'connecting' }, { state: 'connected' }]);

  const unused = clientOf(server);
  await unused.close();
  const attempt = expect(unused.connect()).rejects.toThrow('closed');
  await unused.close();
  await attempt;
  expect([unused.state, unused.connections]).toEqual(['closed', []]);
});

test('the connections can be looked at', async () => {
  const { mpd, relay } = await relayed();
  expect(mpd.connections).toEqual([{ role: 'main', requests: 0 }]);
  await mpd.listAll();
  relay.silence();
  void Promise.allSettled([mpd.status(), mpd.stats(), mpd.listAll()]);
  expect(mpd.connections).toEqual([
    { role: 'main', requests: 2 },
    { role: 'side', requests: 1 },
  ]);
});

test('waitForAny tells every condition that was met', async () => {
  const { mpd } = await connected({ songs: letterSongs });
  const met = mpd.waitForAny(['options', 'sticker', 'playlist']);
  await mpd.batch([commands.add('one'), commands.repeat(true)]);
  expect(await met).toEqual(['options', 'playlist']);
  expect(await mpd.waitForAny(['drained', 'connected', 'sticker'])).toEqual(['drained', 'connected']);
  expect(await mpd.waitForAny('sticker', { timeout: 1 })).toEqual(['timeout']);
});
