import { expect, test } from 'vitest';
import { commands, Filter } from '../../src/mpd/index.ts';
import { manySongs } from '../support/songs.ts';
import { connected, connectionEvents, letterSongs, occurrences, relayed, testOnRecentMpd } from './setup.ts';

test('listings go to a few side connections, and queue reads do not', async () => {
  const lines: string[] = [];
  const { mpd } = await connected({ songs: letterSongs }, { log: (line) => lines.push(line) });
  await mpd.playlistInfo();
  await mpd.with({ background: false }).lsInfo();
  expect(lines.filter((line) => line.startsWith('side'))).toEqual([]);
  const albums = await Promise.all(Array.from({ length: 50 }, () => mpd.list('Album')));
  expect(albums).toEqual(Array(50).fill(['Estuary', 'Thaw']));
  expect(occurrences(lines.join(), 'side > list')).toBe(50);
  expect(occurrences(lines.join(), 'side connected')).toBeLessThanOrEqual(3);
});

test('a background read sees the writes given before it', async () => {
  const { mpd } = await connected({ songs: letterSongs });
  const background = mpd.with({ background: true });
  await background.ping();
  const added = mpd.batch(Array(16_000).fill(commands.add('one/a.flac')));
  expect((await background.status()).queueLength).toBe(16_000);
  await added;
});

test('the main connection stands in when the server allows no more', async () => {
  const { mpd } = await connected({ songs: letterSongs, config: { max_connections: 1 } });
  expect(await Promise.all([mpd.list('Album'), mpd.list('Artist')])).toEqual([
    ['Estuary', 'Thaw'],
    ['Marsh Choir', 'Oda Vinter'],
  ]);
});

test('an overflow names the setting and disturbs nothing else', async () => {
  const { mpd, relay } = await relayed({ songs: manySongs(1000), config: { max_output_buffer_size: 128 } });
  const events = connectionEvents(mpd);
  const overflow = expect(mpd.listAllInfo()).rejects.toThrow(/"listallinfo".*max_output_buffer_size/);
  expect(await mpd.find(Filter.base('many'), { window: { end: 10 } })).toHaveLength(10);
  await overflow;
  expect(occurrences(relay.sent(), 'listallinfo')).toBe(1);
  expect((await mpd.with({ tags: [] }).listAllInfo(manySongs(1)[0])).songs[0].tags).toEqual({});
  expect(events).toEqual([]);
});

test('many pages asked for at once do not add up to an overflow', async () => {
  const { mpd } = await connected({ songs: manySongs(3000), config: { max_output_buffer_size: 1024 } });
  await mpd.add('many');
  const starts = Array.from({ length: 60 }, (_, page) => page * 50);
  const pages = await Promise.all(starts.map((start) => mpd.playlistInfo({ start, end: start + 50 })));
  expect(pages.map(([first]) => first.position)).toEqual(starts);
});

test('tags trims one request, skips names that the server lacks, and keeps the own choice of the client', async () => {
  const { mpd } = await connected({ songs: letterSongs });
  const trimmed = mpd.with({ tags: ['Album', 'Comment', 'Nonsense' as never] });
  await mpd.add('one/a.flac');
  const [, [few], failed, [usual]] = await Promise.all([
    mpd.tagTypesDisable(['Album']),
    trimmed.playlistInfo(),
    trimmed.playlistInfo(9).catch(() => 'failed'),
    mpd.playlistInfo(),
  ]);
  expect([few.tags, failed]).toEqual([{ Album: ['Thaw'] }, 'failed']);
  expect(usual.tags).toEqual({ Title: ['a'], Artist: ['Oda Vinter'] });
});

testOnRecentMpd('side connections follow the client out of a partition', async () => {
  const { mpd } = await connected();
  const background = mpd.with({ background: true });
  await mpd.newPartition('attic');
  await background.partition('attic');
  expect((await background.status()).partition).toBe('attic');
  await mpd.partition('default');
  expect((await background.status()).partition).toBe('default');
  await mpd.delPartition('attic');
  expect(await mpd.listPartitions()).toEqual(['default']);
});
