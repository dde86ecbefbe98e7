import { describe, expect, onTestFinished, test } from 'vitest';
import { AckCode, Filter } from '../../src/mpd/index.ts';
import { replay } from '../../src/mpd/testing/index.ts';
import { clientOf, files } from './setup.ts';

const FERRY = 'Crossing/01 Night Ferry.flac';
const BELL = 'Crossing/02 Second Bell.flac';
const ORCHARD = 'Thaw/01 Glass Orchard.flac';

async function replaying(...names: string[]) {
  const server = await replay(names.map((name) => `fixtures/${name}`));
  onTestFinished(() => server.close());
  return { server, mpd: clientOf({ socket: server.host }) };
}

test.each(['0.23', '0.24'])('songs, pictures and errors of MPD %s are read', async (version) => {
  const { mpd } = await replaying(version);
  expect(await mpd.find(Filter.eq('Artist', "Mara's Band"))).toMatchObject([
    { file: BELL, duration: 228, tags: { Artist: ['The Lamplighters', "Mara's Band"] } },
  ]);
  expect([...((await mpd.albumArt(FERRY))?.data ?? [])]).toEqual([...Array(256).keys(), 10, 79, 75, 10]);
  await expect(mpd.add('Nowhere.flac')).rejects.toMatchObject({ code: AckCode.NotFound });
  expect(mpd.supports('playlistlength')).toBe(version === '0.24');
});

test('a command too new for MPD 0.23 is refused before it is sent', async () => {
  const { server, mpd } = await replaying('0.23');
  await expect(mpd.playlistLength('Evening')).rejects.toThrow('0.24');
  expect(server.sent.join()).not.toContain('playlistlength');
  await expect(mpd.raw('playlistlength', 'Evening')).rejects.toThrow('unknown command');
});

describe('MPD 0.24', () => {
  test('the status has the last playlist loaded and a one-shot consume', async () => {
    const { mpd } = await replaying('0.24');
    expect(await mpd.status()).not.toHaveProperty('lastLoadedPlaylist');
    expect(await mpd.status()).toMatchObject({ lastLoadedPlaylist: 'Evening', consume: false });
    await mpd.consume('oneshot');
    expect((await mpd.status()).consume).toBe('oneshot');
  });

  test('songs have the time they were added and the newer tags', async () => {
    const { mpd } = await replaying('0.24');
    const [song] = await mpd.playlistInfo();
    expect(song.added?.getFullYear()).toBeGreaterThan(2020);
    expect(song.tags).toMatchObject({ TitleSort: ['Ferry, Night'], Mood: ['Calm'] });
  });

  test('playlists are counted, searched, read and moved in ranges, and saved in modes', async () => {
    const { mpd } = await replaying('0.24');
    expect(await mpd.playlistLength('Evening')).toEqual({ songs: 3, playTime: 905 });
    expect(await mpd.listPlaylist('Evening', { start: 1, end: 2 })).toEqual([BELL]);
    expect(files(await mpd.listPlaylistInfo('Evening', { start: 2 }))).toEqual([ORCHARD]);
    expect(files(await mpd.searchPlaylist('Evening', Filter.contains('Title', 'bell')))).toEqual([BELL]);
    await mpd.playlistMove('Evening', { start: 0, end: 2 }, 1);
    expect(await mpd.listPlaylist('Evening')).toEqual([ORCHARD, FERRY, BELL]);
    await mpd.save('Evening', 'append');
    expect((await mpd.playlistLength('Evening')).songs).toBe(6);
    await mpd.save('Evening', 'replace');
    expect((await mpd.playlistLength('Evening')).songs).toBe(3);
  });

  test('the newer filters, counts and queue searches are sent in forms that it took', async () => {
    const { mpd } = await replaying('0.24');
    const lamp = Filter.contains('Artist', 'lamp');
    expect(await mpd.searchCount(lamp)).toEqual({ songs: 2, playTime: 533 });
    expect(await mpd.searchCountGroups('Artist')).toContainEqual({
      group: 'Oda Vinter',
      songs: 1,
      playTime: 372,
    });
    expect(files(await mpd.find(Filter.startsWith('Title', 'Night')))).toEqual([FERRY]);
    expect(files(await mpd.find(Filter.eq('Artist', 'oda vinter', { ignoreCase: true })))).toEqual([ORCHARD]);
    expect(await mpd.search(Filter.contains('Title', 'bell', { ignoreCase: false }))).toEqual([]);
    expect(await mpd.find(Filter.addedSince(new Date('2020-01-01')), { sort: 'Added' })).toHaveLength(3);
    expect(await mpd.playlistFind(Filter.priority(5))).toMatchObject([{ file: BELL, priority: 7 }]);
    expect(files(await mpd.playlistSearch(lamp, { sort: '-Title', window: { end: 1 } }))).toEqual([BELL]);
  });

  test('stickers are counted, compared as numbers, stuck on playlists and listed by name', async () => {
    const { mpd } = await replaying('0.24');
    await mpd.stickerInc('song', FERRY, 'plays', 3);
    await mpd.stickerDec('song', FERRY, 'plays');
    const options = { operator: 'gt', value: 5, sort: 'value_int', window: { end: 1 } } as const;
    expect(await mpd.stickerFind('song', '', 'plays', options)).toEqual([{ uri: FERRY, value: '11' }]);
    expect(await mpd.stickerFind('playlist', '', 'note')).toEqual([{ uri: 'Evening', value: 'a=b' }]);
    expect(await mpd.stickerNames()).toEqual(['note', 'plays']);
    expect(await mpd.stickerTypes()).toEqual(expect.arrayContaining(['filter', 'playlist', 'song', 'Album']));
    expect(await mpd.stickerNamesTypes()).toEqual([
      { name: 'note', type: 'playlist' },
      { name: 'plays', type: 'song' },
    ]);
  });

  test('tag types and protocol features are listed and switched', async () => {
    const { mpd } = await replaying('0.24');
    const features = ['hide_playlists_in_root'];
    expect(await mpd.tagTypesAvailable()).toContain('ShowMovement');
    await mpd.tagTypesReset(['Title']);
    expect((await mpd.playlistInfo(0))[0].tags).toEqual({ Title: ['Night Ferry'] });
    expect(await mpd.protocolAvailable()).toEqual(features);
    await mpd.protocolEnable(features);
    expect(await mpd.protocol()).toEqual(features);
    await mpd.protocolDisable(features);
    expect(await mpd.protocol()).toEqual([]);
    await mpd.protocolAll();
    await mpd.protocolClear();
  });
});

describe('broken replies', () => {
  test('junk lines and bytes that are not UTF-8 spoil nothing around them', async () => {
    const { mpd } = await replaying('0.24', 'broken');
    const status = await mpd.status();
    expect(status).toMatchObject({ state: 'pause', repeat: true, queueLength: 3 });
    expect(status).not.toHaveProperty('volume');
    expect(await mpd.currentSong()).toMatchObject({ id: 1, tags: { Title: ['Caf\uFFFD'] } });
  });

  test('a reply that cannot be used rejects, and the next command works', async () => {
    const { mpd } = await replaying('0.24', 'broken');
    await expect(mpd.addId(FERRY)).rejects.toMatchObject({ kind: 'protocol' });
    await expect(mpd.albumArt(FERRY)).rejects.toMatchObject({ kind: 'protocol' });
    await expect(mpd.playlistInfo()).rejects.toMatchObject({ kind: 'connection' });
    expect(await mpd.stickerNames()).toEqual(['note', 'plays']);
  });
});
