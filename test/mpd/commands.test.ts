import { expect, test } from 'vitest';
import {
  AckCode,
  afterCurrent,
  beforeCurrent,
  commands,
  Filter,
  MpdArgumentError,
  type MpdClient,
  songId,
  TAG_NAMES,
} from '../../src/mpd/index.ts';
import { toAudioFormat } from '../../src/mpd/protocol/song.ts';
import { connected, files, letterSongs, testOnRecentMpd } from './setup.ts';

const order = async (mpd: MpdClient) => (await mpd.playlistInfo()).map(({ tags }) => tags.Title).join('');

test('every command and tag that the server lists is one that we have', async () => {
  const { mpd } = await connected();
  // What the builders really send, whatever they are called here.
  const attempts = [
    [],
    [0],
    [0, 0],
    ['a', 'b'],
    ['song', 'a', 'b'],
    ['a', 0, 0],
    [0, 'a', 'b'],
    [Filter.base('')],
    ['a', Filter.base('')],
  ];
  const built = Object.values(commands).flatMap((build) =>
    attempts.map((args) => Reflect.apply(build, null, args)),
  );
  const ours = ['idle', 'close', ...built.map(({ line }) => line.split(' ')[0])];
  const listed = [...(await mpd.commands()), ...(await mpd.notCommands())];
  expect(listed.length).toBeGreaterThan(90);
  expect(listed.filter((name) => !ours.includes(name))).toEqual([]);
  expect(TAG_NAMES).toEqual(expect.arrayContaining(await mpd.tagTypes()));
});

testOnRecentMpd('status has types, and leaves out what MPD leaves out', async () => {
  const { mpd } = await connected({ songs: letterSongs, audio: true });
  expect(await mpd.status()).not.toHaveProperty('songId');
  expect(await mpd.currentSong()).toBeUndefined();
  for (const song of letterSongs.slice(0, 3)) await mpd.add(song);
  await mpd.batch([
    commands.repeat(true),
    commands.single('oneshot'),
    commands.consume(true),
    commands.crossfade(3),
  ]);
  await mpd.batch([
    commands.mixRampDb(-17),
    commands.mixRampDelay(2),
    commands.seek(1, 20.5),
    commands.pause(true),
  ]);
  await mpd.batch([commands.setVol(40), commands.volume(-5)]);
  const song = await mpd.currentSong();
  expect(song).toMatchObject({
    file: 'one/b.flac',
    position: 1,
    priority: 0,
    duration: 100,
    format: { bits: 16 },
  });
  expect(song?.lastModified).toBeInstanceOf(Date);
  expect(await mpd.status()).toMatchObject({
    state: 'pause',
    volume: 35,
    repeat: true,
    random: false,
    single: 'oneshot',
    consume: true,
    queueLength: 3,
    songPosition: 1,
    songId: song?.id,
    duration: 100,
    crossfade: 3,
    mixRampDb: -17,
    mixRampDelay: 2,
    partition: 'default',
  });
  await mpd.seekCur(50);
  await mpd.seekBy(-10);
  expect((await mpd.status()).elapsed).toBeCloseTo(40, -1);
  await mpd.batch([commands.mixRampDelay(), commands.replayGainMode('album')]);
  expect(await mpd.status()).not.toHaveProperty('mixRampDelay');
  expect([await mpd.replayGainStatus(), await mpd.getVol()]).toEqual(['album', 35]);
  expect(await mpd.stats()).toMatchObject({ songs: 6, artists: 2, databasePlayTime: 600 });
});

test('audio formats cover float, DSD and masks', () => {
  expect(toAudioFormat('48000:f:2')).toMatchObject({ sampleRate: 48_000, bits: 'float', channels: 2 });
  expect(toAudioFormat('dsd64:6')).toMatchObject({ sampleRate: 2_822_400, bits: 'dsd', channels: 6 });
  expect(toAudioFormat('*:24:*')).toEqual({ bits: 24, text: '*:24:*' });
});

testOnRecentMpd('the queue is edited by position, range, id and relative position', async () => {
  const { mpd } = await connected({ songs: letterSongs, audio: true });
  const [a, b, c] = await mpd.batch(letterSongs.slice(0, 4).map((song) => commands.addId(song)));
  await mpd.playId(b);
  await mpd.addId('two/e.flac', afterCurrent(0));
  await mpd.add('two/f.flac', beforeCurrent(1));
  expect(await order(mpd)).toBe('fabecd');
  await mpd.move({ end: 2 }, 3);
  expect(await order(mpd)).toBe('becfad');
  const { queueVersion } = await mpd.status();
  await mpd.swapId(a, c);
  expect(await mpd.plChangesPosId(queueVersion)).toEqual([
    { position: 2, id: a },
    { position: 4, id: c },
  ]);
  expect(files(await mpd.plChanges(queueVersion, { start: 3 }))).toEqual(['one/c.flac']);
  await mpd.batch([commands.prioId(9, [a, c]), commands.rangeId(a, { start: 5, end: 12.5 })]);
  expect(await mpd.playlistId(a)).toMatchObject([{ priority: 9, range: { start: 5, end: 12.5 } }]);
  await mpd.rangeId(a);
  expect((await mpd.playlistFind(Filter.eq('Title', 'a')))[0]).not.toHaveProperty('range');
  await mpd.batch([commands.delete({ start: 4 }), commands.deleteId(a), commands.moveId(b, 2)]);
  expect(await mpd.playlist()).toEqual(['two/e.flac', 'two/f.flac', 'one/b.flac']);
});

test('negative, fractional and backward positions never reach MPD', async () => {
  const { mpd } = await connected({ songs: letterSongs });
  await mpd.add('one');
  const refused = [
    mpd.delete(-1),
    mpd.delete(0.5),
    mpd.delete({ start: 2, end: 1 }),
    mpd.delete({ end: Number.NaN }),
    mpd.delete(letterSongs[0] as never),
    mpd.delete([] as never),
    mpd.delete(undefined as never),
    mpd.deleteId(songId(-1)),
    mpd.move(0, afterCurrent(-1)),
    mpd.seekCur(-3),
    mpd.setVol(101),
    mpd.add(undefined as never),
  ];
  await Promise.all(refused.map((call) => expect(call).rejects.toThrow(MpdArgumentError)));
  expect(await order(mpd)).toBe('abc');
});

testOnRecentMpd('stored playlists are saved, edited, loaded, renamed and removed', async () => {
  const { mpd } = await connected({ songs: letterSongs });
  await mpd.add('one');
  await mpd.save('mix');
  await expect(mpd.save('mix')).rejects.toMatchObject({ code: AckCode.Exists, command: 'save', index: 0 });
  await mpd.playlistAdd('mix', letterSongs[3], 0);
  await mpd.playlistMove('mix', 0, 2);
  await mpd.playlistDelete('mix', { end: 1 });
  await mpd.searchAddPl('mix', Filter.contains('Title', 'F'));
  await mpd.rename('mix', 'late');
  expect(files(await mpd.listPlaylistInfo('late'))).toEqual([
    'one/b.flac',
    'two/d.flac',
    'one/c.flac',
    'two/f.flac',
  ]);
  await mpd.load('late', undefined, 1);
  await mpd.load('late', { start: 3 });
  expect(await order(mpd)).toBe('abdcfbcf');
  expect(await mpd.listPlaylists()).toEqual([{ name: 'late', lastModified: expect.any(Date) }]);
  await mpd.rm('late');
  expect(await mpd.listPlaylists()).toEqual([]);
});

testOnRecentMpd('the database is listed, grouped, counted and paged', async () => {
  const { mpd } = await connected({ songs: letterSongs, audio: true, playlists: { mix: ['one/a.flac'] } });
  const root = await mpd.lsInfo('');
  expect(root.directories.map(({ path }) => path).sort()).toEqual(['one', 'two']);
  expect(root).toMatchObject({ songs: [], playlists: [{ name: 'mix' }] });
  expect((await mpd.listAll('one')).files.sort()).toEqual(files(letterSongs.slice(0, 3)));
  expect((await mpd.listAllInfo()).songs).toHaveLength(6);
  expect(await mpd.listFiles('one')).toContainEqual(
    expect.objectContaining({ type: 'file', name: 'a.flac' }),
  );
  expect(await mpd.list('Album', Filter.base('two'))).toEqual(['Estuary']);
  expect(await mpd.listGroups('Album', ['Genre', 'Artist'])).toEqual([
    { Artist: 'Marsh Choir', Genre: '', Album: 'Estuary' },
    { Artist: 'Oda Vinter', Genre: '', Album: 'Estuary' },
    { Artist: 'Oda Vinter', Genre: '', Album: 'Thaw' },
  ]);
  expect(await mpd.count(Filter.eq('Album', 'Thaw'))).toEqual({ songs: 2, playTime: 200 });
  expect(await mpd.countGroups('Album')).toMatchObject([
    { group: 'Estuary', songs: 4 },
    { group: 'Thaw', songs: 2 },
  ]);
  await mpd.searchAdd(Filter.base(''), { sort: '-Title', window: { start: 1, end: 3 }, position: 0 });
  expect(await order(mpd)).toBe('ed');
  expect(Object.values(await mpd.readComments('one/a.flac'))).toContainEqual(['Oda Vinter']);
  expect(await mpd.update()).toBeGreaterThan(0);
});

testOnRecentMpd('a cover comes in chunks of exact bytes', async () => {
  const cover = Buffer.from(Array.from({ length: 20_000 }, (_, index) => '\nOK\n\xff'.charCodeAt(index % 5)));
  const { mpd } = await connected({ songs: letterSongs, audio: true, files: { 'one/cover.png': cover } });
  await mpd.binaryLimit(15_000);
  const chunks = [await mpd.albumArt('one/a.flac'), await mpd.albumArt('one/a.flac', 15_000)];
  expect(chunks[0]?.size).toBe(20_000);
  expect(Buffer.concat(chunks.map((chunk) => chunk?.data as Buffer)).equals(cover)).toBe(true);
  expect(await mpd.readPicture('one/a.flac')).toBeUndefined();
  await expect(mpd.albumArt('two/d.flac')).rejects.toMatchObject({ code: AckCode.NotFound });
});

test('stickers are set, read, found and deleted', async () => {
  const { mpd } = await connected({ songs: letterSongs });
  await mpd.stickerSet('song', letterSongs[0], 'note', 'a=b');
  await mpd.stickerSet('song', 'two/d.flac', 'note', 5);
  expect(await mpd.stickerGet('song', 'one/a.flac', 'note')).toBe('a=b');
  expect(await mpd.stickerList('song', 'two/d.flac')).toEqual({ note: '5' });
  expect(await mpd.stickerFind('song', '', 'note', { value: 5 })).toEqual([
    { uri: 'two/d.flac', value: '5' },
  ]);
  await mpd.stickerDelete('song', 'one/a.flac');
  await expect(mpd.stickerGet('song', 'one/a.flac', 'note')).rejects.toMatchObject({
    code: AckCode.NotFound,
  });
});

test('the server describes itself, answers raw commands and can be stopped', async () => {
  const { mpd, server } = await connected({ stickers: false });
  await mpd.toggleOutput(0);
  expect(await mpd.outputs()).toEqual([
    { id: 0, name: 'Silence', plugin: 'null', enabled: false, attributes: {} },
  ]);
  expect(await mpd.config()).toMatchObject({ musicDirectory: server.musicDirectory });
  expect((await mpd.decoders()).flatMap(({ suffixes }) => suffixes)).toContain('flac');
  expect(await mpd.listMounts()).toMatchObject([{ path: '' }]);
  expect(await mpd.raw('listpartitions')).toEqual({ fields: [['partition', 'default']] });
  await expect(mpd.raw('nonsense', 1)).rejects.toMatchObject({ code: AckCode.Unknown, command: 'nonsense' });
  expect([mpd.supports('status'), mpd.supports('sticker'), mpd.address]).toEqual([
    true,
    false,
    server.socket,
  ]);
  await expect(mpd.kill()).resolves.toBeUndefined();
});

test('the forms of 0.24 work there, and are refused by name on an older server', async () => {
  const { mpd } = await connected({ songs: letterSongs, playlists: { mix: ['one/a.flac', 'one/b.flac'] } });
  await mpd.add('two');
  const forms = [
    [commands.playlistLength('mix'), { songs: 2, playTime: 200 }],
    [commands.save('mix', 'append'), undefined],
    [commands.playlistMove('mix', { end: 2 }, 1), undefined],
    [commands.listPlaylist('mix', { end: 2 }), ['two/d.flac', 'one/a.flac']],
    [
      commands.searchPlaylist('mix', Filter.eq('Title', 'B'), { window: { end: 5 } }),
      [{ file: 'one/b.flac' }],
    ],
    [commands.playlistSearch(Filter.base('two'), { sort: '-Title', window: { end: 1 } }), [{ position: 2 }]],
    [commands.searchCount(Filter.eq('Album', 'THAW')), { songs: 2 }],
    [commands.consume('oneshot'), undefined],
    [commands.stickerInc('playlist', 'mix', 'plays', 3), undefined],
    [
      commands.stickerFind('playlist', '', 'plays', { operator: 'gt', value: 2 }),
      [{ uri: 'mix', value: '3' }],
    ],
    [commands.stickerNamesTypes(), [{ name: 'plays', type: 'playlist' }]],
    [commands.stickerTypes(), expect.arrayContaining(['song'])],
    [commands.protocolEnable(['hide_playlists_in_root']), undefined],
    [commands.protocol(), ['hide_playlists_in_root']],
    [commands.tagTypesReset(['Title']), undefined],
    [commands.tagTypesAvailable(), expect.arrayContaining(['Artist'])],
  ] as const;
  for (const [command, result] of forms) {
    if (mpd.atLeast('0.24')) expect([await mpd.run(command)]).toMatchObject([result]);
    else await expect(mpd.run(command)).rejects.toThrow(`"${command.name}" needs MPD 0.24`);
  }
});
