import { expect, onTestFinished, test } from 'vitest';
import { createStore } from 'zustand/vanilla';
import { newEntries } from '../../src/model/edit.ts';
import { MpdClient } from '../../src/mpd/index.ts';
import { openSession } from '../../src/store/open-session.ts';
import { createSessionState } from '../../src/store/session-state.ts';
import { startMpd } from '../support/mpd-server.ts';
import { letterSongs } from '../support/player.ts';

test('with no screen in its state, a session follows a server through a restart, and edits, rates and searches', async () => {
  const mpd = await startMpd({ songs: letterSongs(4), audio: true });
  const client = new MpdClient({ host: mpd.socket });
  onTestFinished(() => client.close().then(mpd.stop));
  const store = createStore(createSessionState);
  const { connection, queue, playlists, stickers, search, playback, journal } = openSession(client, {
    store,
    notifier: { say() {}, offerUndo() {}, complain() {} },
    stateDirectory: mpd.directory,
    cacheDirectory: () => undefined,
    findPlaylistFolders: async () => [],
  });
  const events: string[] = [];
  playback.events.on(({ type, play }) => events.push(`${type} ${play.track.title}`));
  const titles = () =>
    store
      .getState()
      .queueRows.map(({ track }) => track.title)
      .join('');
  connection.start();
  await mpd.send('add ""');
  await expect.poll(titles).toBe('ABCD');

  await queue.edit({ label: 'cut', changes: [{ type: 'remove', entries: queue.rows.slice(0, 1) }] }).result;
  await mpd.restart();
  await mpd.send('add B.flac', 'sticker set song C.flac rating 8');
  await expect.poll(titles).toBe('BCDB');
  expect(await (await journal.step('undo'))?.result).toEqual({ status: 'done' });
  await playlists.create('made', 'mix', newEntries(queue.rows)).result;
  expect((await mpd.send('listplaylist mix')).join('').replace(/file: |\.flac/g, '')).toBe('ABCDB');
  expect(await stickers.read('rating')).toEqual(new Map([['C.flac', 8]]));
  expect((await search.answer('rating:4', false)).tally).toBe('1 song');

  await mpd.send('play 1');
  await expect.poll(() => events).toEqual(['started B']);
  await mpd.send('stop');
  await expect.poll(() => events).toEqual(['started B', 'ended B']);
});
