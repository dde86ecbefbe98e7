import { expect, test } from 'vitest';
import { AckCode, commands, MpdArgumentError } from '../../src/mpd/index.ts';
import { clientOf, connected, files, letterSongs, occurrences, relayed, serverWith } from './setup.ts';

const longName = { file: `${'long '.repeat(40)}.flac`, tags: {} };
const adds = (count: number) => Array.from({ length: count }, () => commands.addId(longName));

test('a batch gives one result for each command', async () => {
  const { mpd } = await connected({ songs: letterSongs });
  const [nothing, id, status] = await mpd.batch([
    commands.clear(),
    commands.addId('one/a.flac'),
    commands.status(),
  ]);
  expect([nothing, id, status.queueLength]).toEqual([undefined, 1, 1]);
  expect(await mpd.batch([])).toEqual([]);
  await expect(mpd.batch([commands.getFingerprint('one/a.flac')])).rejects.toThrow(MpdArgumentError);
});

test('a failure tells where it was and what came before it', async () => {
  const { mpd } = await connected({ songs: letterSongs });
  const batch = mpd.batch(['one/a.flac', 'gone.flac', 'one/b.flac'].map((uri) => commands.addId(uri)));
  await expect(batch).rejects.toMatchObject({
    code: AckCode.NotFound,
    command: 'addid',
    index: 1,
    results: [1],
  });
  expect(await mpd.playlist()).toEqual(['one/a.flac']);
});

test("a batch over MPD's list limit is split, and nothing overtakes it", async () => {
  const { mpd, relay } = await relayed({ songs: [longName] });
  const [ids, status] = await Promise.all([mpd.batch(adds(12_000)), mpd.status()]);
  expect([new Set(ids).size, status.queueLength]).toEqual([12_000, 12_000]);
  expect(occurrences(relay.sent(), 'command_list_end')).toBeGreaterThan(1);
});

test('a split batch stops at its first failure, counted from the start', async () => {
  const { mpd } = await connected({ songs: [longName] });
  const error = await mpd
    .batch([...adds(3000), commands.addId('gone'), ...adds(6000)])
    .catch((error) => error);
  expect([error.index, error.results.length]).toEqual([3000, 3000]);
  expect((await mpd.status()).queueLength).toBe(3000);
});

test('thousands of commands given before connecting go out in order, and a failure stops none', async () => {
  const mpd = clientOf(await serverWith({ songs: letterSongs }));
  expect(mpd.state).toBe('idle');
  const uris = Array.from({ length: 9000 }, (_, index) =>
    index === 7 ? 'gone' : letterSongs[index % 6].file,
  );
  const outcomes = await Promise.allSettled(uris.map((uri) => mpd.addId(uri)));
  expect(outcomes.findIndex(({ status }) => status === 'rejected')).toBe(7);
  expect(files(await mpd.playlistInfo())).toEqual(uris.toSpliced(7, 1));
});

test('aborting rejects all that share the signal, and what has not gone out never does', async () => {
  const mpd = clientOf(await serverWith({ songs: letterSongs }));
  const controller = new AbortController();
  const view = mpd.with({ signal: controller.signal }).with({ signal: new AbortController().signal });
  const calls = letterSongs.map((song) => view.add(song));
  controller.abort(new Error('never mind'));
  await Promise.all([...calls, view.add('one')].map((call) => expect(call).rejects.toThrow('never mind')));
  expect(await mpd.playlist()).toEqual([]);
});

test('the reply to an aborted command is not taken for the next', async () => {
  const { mpd } = await connected({ songs: letterSongs });
  const controller = new AbortController();
  const aborted = mpd
    .with({ signal: controller.signal })
    .batch([commands.addId('one/a.flac'), commands.stats()]);
  controller.abort();
  await expect(aborted).rejects.toMatchObject({ name: 'AbortError' });
  expect(await mpd.addId('one/b.flac')).toBe(2);
});
