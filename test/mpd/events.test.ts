import { expect, test } from 'vitest';
import { clientOf, connected, connectionEvents, letterSongs, serverWith } from './setup.ts';

test("listening connects, and brings another client's changes by subsystem", async () => {
  const server = await serverWith({ songs: letterSongs });
  const mpd = clientOf(server);
  const events = connectionEvents(mpd);
  const changes: string[] = [];
  let queueChanges = 0;
  mpd.on('change', (subsystems) => changes.push(...subsystems));
  const stop = mpd.on('playlist', () => queueChanges++);
  await expect.poll(() => events).toEqual([{ state: 'connecting' }, { state: 'connected' }]);
  await server.send('add one', 'repeat 1');
  await expect.poll(() => changes.toSorted()).toEqual(['options', 'playlist']);
  stop();
  await server.send('clear');
  await expect.poll(() => changes.filter((name) => name === 'playlist')).toHaveLength(2);
  expect(queueChanges).toBe(1);
});

test('no event is lost, and no reply misplaced, when commands cross them', async () => {
  const { mpd, server } = await connected();
  const other = clientOf(server);
  for (let round = 1; round <= 200; round++) {
    const heard = new Promise<void>((resolve) => {
      const stop = mpd.on('options', () => resolve(stop()));
    });
    const [, partitions] = await Promise.all([other.crossfade(round), mpd.listPartitions(), heard]);
    expect(partitions).toEqual(['default']);
  }
});

test('the log shows both directions and hides the password', async () => {
  const lines: string[] = [];
  const config = { password: 'hunter2@read' };
  const { mpd } = await connected({ config }, { password: 'hunter2', log: (line) => lines.push(line) });
  await mpd.raw('password', 'hunter2');
  await mpd.status();
  expect(lines).toEqual(
    expect.arrayContaining(['main > password (hidden)', 'main > status', 'main < state: stop']),
  );
  expect(lines.join()).not.toContain('hunter2');
});
