import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { MpdClient } from '../../src/mpd/index.ts';
import { followListens } from '../../src/services/listens.ts';
import { Listeners } from '../../src/system/listeners.ts';
import { serverWith, tacet } from '../release/built.ts';
import { eventually, openDaemon } from '../support/daemon.ts';
import { field, letterSongs, openPlayer } from '../support/player.ts';
import { isolatedEnv } from '../support/pty.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

const SONGS = { songs: letterSongs(4), audio: true };

test('a daemon holds each job before an older player, which takes over when it dies', async () => {
  const player = await openPlayer({ rows: 60, columns: 120 });
  expect(await player.context.jobs.isOurs('timers')).toBe(true);
  const [first, second] = [await openDaemon(player.mpd), await openDaemon(player.mpd)];
  await Promise.all([player.settled(), first.settled()]);
  const holders = () => Promise.all([player.context, first, second].map(({ jobs }) => jobs.isOurs('timers')));
  expect(await holders()).toEqual([false, true, false]);
  await player.press(':screen server<Enter>');
  await player.shows(/Stop timers +the daemon on .* 2 standing by/);

  await Promise.all([first.crash(), second.crash()]);
  await eventually(() => player.context.jobs.isOurs('timers')).toBe(true);
});

test('timers outlive the player that set them, reach one that comes later, and last through a restart of MPD', async () => {
  const player = await openPlayer({ ...SONGS, columns: 120 });
  const { mpd } = player;
  const daemon = await openDaemon(mpd);
  await player.other('play 0');
  await player.press('j:stop-after<Enter>:sleep 30m<Enter>');
  expect((await player.player.close()).note).toBeUndefined();
  await eventually(() => daemon.store.getState().sleep).toBeTypeOf('number');

  await mpd.restart();
  await eventually(() => daemon.log.join('\n')).toMatch(/trying again\nConnected to/);
  const later = await openPlayer({ mpd, setup: [], columns: 120 });
  await later.shows('sleep 30 min');
  await later.player.close();

  await mpd.send('play 1');
  await eventually(async () => field(await mpd.send('status'), 'single')).toEqual(['oneshot']);
  await mpd.send('seekcur 200.9');
  await eventually(async () => field(await mpd.send('status'), 'state')).toEqual(['stop']);
});

test('the shell hands timers over, and exits 1 with nobody to keep them', async () => {
  const mpd = await serverWith(SONGS);
  const env = isolatedEnv({ MPD_HOST: mpd.socket });
  await mpd.send('add ""', 'play 2');
  await expect(tacet(env, 'sleep', '20m')).rejects.toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Nobody is there'),
  });

  const { store } = await openDaemon(mpd);
  await Promise.all([tacet(env, 'sleep', '20m'), tacet(env, 'stop-after')]);
  await eventually(() => store.getState().stopAfter?.track.title).toBe('C');
  expect(Math.ceil((Number(store.getState().sleep) - performance.now()) / 60_000)).toBe(20);
});

test('stray messages are no orders', async () => {
  const mpd = await serverWith(SONGS);
  const daemon = await openDaemon(mpd);
  const messages = [
    'hello',
    'null',
    ...['sleep', 'endless', 'stop-after'].map((name) => JSON.stringify({ name, at: 1, value: { unit: 7 } })),
  ];
  await mpd.send(...messages.map((message) => `sendmessage tacet:orders ${JSON.stringify(message)}`));
  await eventually(() => daemon.orders.isGiven('stop-after')).toBe(true);
  await daemon.settled();
  expect(daemon.store.getState()).toMatchObject({
    sleep: undefined,
    endless: undefined,
    stopAfter: undefined,
  });
  expect(daemon.log).toHaveLength(1);
});

test('hooks run in one daemon if asked for, and in none if not', async () => {
  const mpd = await serverWith(SONGS);
  const file = join(temporaryFolder(), 'heard');
  const hooks = (name: string, in_daemon: boolean) => ({
    hooks: { song_change: `echo ${name} $TACET_TITLE >> ${file}`, in_daemon },
  });
  const unasked = await openDaemon(mpd, hooks('unasked', false));
  const first = await openDaemon(mpd, hooks('first', true));
  const second = await openDaemon(mpd, hooks('second', true));
  await mpd.send('add ""', 'play 0');
  await eventually(() => readFileSync(file, 'utf8')).toContain('A');
  await Promise.all([unasked.settled(), second.settled()]);
  await first.stop();
  await mpd.send('next');
  await eventually(() => readFileSync(file, 'utf8')).toBe('first A\nsecond B\n');
});

test('a play is heard once, by the oldest of those that come mid-song, even if that one then leaves', async () => {
  const mpd = await serverWith({ songs: [{ file: 'a.flac', duration: 100, tags: {} }], audio: true });
  await mpd.send('add ""', 'play', 'pause 1');
  const heard: string[] = [];
  const arrive = async (name: string) => {
    const session = await openDaemon(mpd);
    const context = { ...session, settingsChanged: new Listeners() };
    const stop = followListens(context, 'hooks', { isOn: () => true, heard: async () => heard.push(name) });
    onTestFinished(stop);
    await session.settled();
    return session;
  };
  const announce = ({ playback, store }) => {
    const { status, current } = store.getState();
    playback.events.emit({
      type: 'started',
      joined: true,
      again: false,
      play: playback.tracker.play,
      status,
      current,
    });
  };
  const [first, second] = [await arrive('first'), await arrive('second')];
  for (const session of [first, second]) announce(session);
  const hearAll = async ({ playback, settled }) => {
    await settled();
    playback.tracker.play.heard = 60;
    await playback.refresh();
    await settled();
  };
  await Promise.all([hearAll(first), hearAll(second)]);
  expect(heard).toEqual(['first']);
  await mpd.send('seekcur 60');
  const third = await arrive('third');
  announce(third);
  await Promise.all([second.settled(), third.settled()]);
  await Promise.all([first.stop(), second.stop()]);
  await hearAll(third);
  expect(heard).toEqual(['first']);
});

test('a holder that keeps its channel but does not answer loses the job', async () => {
  const player = await openPlayer(SONGS);
  const sleeper = new MpdClient({ host: player.mpd.socket });
  onTestFinished(() => sleeper.close());
  await sleeper.subscribe('tacet:timers:daemon:0:laptop:1');
  await player.other('play 0');
  await player.press(':stop-after<Enter>');
  await eventually(() => player.serverStatus('single')).toBe('oneshot');
  expect(player.context.jobs.othersFor('timers')).toHaveLength(1);
});
