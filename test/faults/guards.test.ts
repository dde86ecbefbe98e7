import { setImmediate } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { openBackend } from '../../src/backend/open-backend.ts';
import { runAtEnd } from '../../src/model/change.ts';
import { Entry } from '../../src/model/entry.ts';
import { bareTrack, UNLOADED } from '../../src/model/track.ts';
import { MpdClient, MpdConnectionError, MpdServerError } from '../../src/mpd/index.ts';
import { Delivery } from '../../src/store/queue/delivery.ts';
import { Mirror } from '../../src/store/queue/mirror.ts';
import { mendRandomOrder } from '../../src/store/queue/random-order.ts';
import { borrowMpd } from '../support/borrow-mpd.ts';
import { field, letterSongs, openPlayer } from '../support/player.ts';
import { manySongs } from '../support/songs.ts';

async function connect() {
  const mpd = await borrowMpd({ songs: letterSongs(12), audio: true });
  const client = new MpdClient({ host: mpd.socket });
  onTestFinished(() => client.close());
  await client.connect();
  return { mpd, client };
}

test('the playing song is deleted last, so that no other that is cut gets started', async () => {
  const t = await openPlayer({ audio: true });
  // With random on, the songs above the playing one can be those that follow it.
  await t.other('play 5', 'random 1', 'prio 9 3', 'prio 8 4');
  const playing = await t.serverStatus('songid');
  await t.press(':4<Enter>vjjd');
  const deleted = [...t.relay.sent().matchAll(/^deleteid "(\d+)"/gm)].map((match) => match[1]);
  expect(deleted).toEqual([expect.any(String), expect.any(String), playing]);
});

/** A player that knows the ids of 3,000 songs and is still reading their tags, over a slow link. */
async function whileReadingTags() {
  const t = await openPlayer({ songs: manySongs(3000), setup: [], lag: 100 });
  await t.mpd.send('add many');
  const { queue, store } = t.context;
  await new Promise<void>((resolve) => {
    const stop = store.subscribe(() => {
      if (queue.rows.length < 3000 || queue.rows.at(-1)?.id === undefined) return;
      stop();
      resolve();
    });
  });
  t.relay.silence();
  expect(queue.rows.at(-1)?.track).toBe(UNLOADED);
  return t;
}

test('a clear waits for the tags that its undo needs', async () => {
  const t = await whileReadingTags();
  const before = await t.serverFiles();
  await t.send('D');
  t.relay.resume();
  await t.settled();
  t.relay.setLag(0);
  expect(await t.serverFiles()).toEqual([]);
  expect((await t.context.history.list()).map(({ songs }) => songs)).toEqual([3000]);
  await t.press('u');
  expect(await t.serverFiles()).toEqual(before);
});

test("it also waits for those that another client's edit made it miss", async () => {
  const t = await whileReadingTags();
  await t.send('D');
  await t.mpd.send('move 2000:3000 0');
  const before = await t.serverFiles();
  t.relay.resume();
  await t.settled();
  t.relay.setLag(0);
  await t.press('u');
  expect((await t.serverFiles()).sort()).toEqual(before.sort());
});

test('a status from before a key does not take back what the key showed', async () => {
  const t = await openPlayer({ audio: true });
  await t.other('play', 'setvol 50');
  const { store, playback } = t.context;
  t.relay.silence();
  void playback.refresh();
  await setImmediate();
  await t.send('+');
  const shown = new Set<number | undefined>();
  onTestFinished(store.subscribe(({ status }) => shown.add(status?.volume)));
  t.relay.resume();
  await t.settled();
  expect([...shown]).toEqual([55]);
});

test('a song deleted while the random order is mended costs the others no priority', async () => {
  const { mpd, client } = await connect();
  await mpd.send('add /', 'random 1', 'play 0', 'prio 9 3:6', 'stop');
  await mendRandomOrder(client, { start: 0, end: 12 }, () => {
    void client.delete(5);
    return true;
  });
  expect(field(await mpd.send('playlistinfo'), 'Prio')).toEqual(['9', '9']);
});

test('whatever a read fails with once the connection has ended, an edit that was sent is in doubt', async () => {
  const { client } = await connect();
  const backend = openBackend(client, { findPlaylistFolders: async () => [] });
  const mirror = new Mirror(backend);
  await mirror.reconcile();
  const connection = new AbortController();
  const changes = [{ type: 'insert', runs: [runAtEnd([new Entry(bareTrack('gone.flac'))])] }] as const;
  const delivery = new Delivery(changes, {
    mpd: client,
    signal: connection.signal,
    backend,
    mirror,
    playing: () => undefined,
    async catchUp() {
      connection.abort(new MpdConnectionError('The connection was lost'));
      throw new MpdServerError('you don\'t have permission for "status"', 4, 'status');
    },
    beforeLosing: async () => undefined,
    onTarget: () => undefined,
    onProgress: () => undefined,
  });
  const error = await delivery.run().catch((problem: unknown) => problem);
  expect(delivery.resultOf(changes, error).result).toEqual({
    status: 'doubt',
    reason: 'The connection was lost',
  });
});
