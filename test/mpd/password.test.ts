import { expect, test } from 'vitest';
import { AckCode } from '../../src/mpd/index.ts';
import {
  ALL_RIGHTS,
  clientOf,
  connected,
  connectionEvents,
  letterSongs,
  occurrences,
  relayed,
  serverWith,
} from './setup.ts';

const config = { password: `secret@${ALL_RIGHTS}` };

test('without rights the client stays connected and quiet, and idles once logged in', async () => {
  const { mpd, relay, server } = await relayed({ config, songs: letterSongs });
  let changes = 0;
  mpd.on('options', () => changes++);
  await expect(mpd.status()).rejects.toMatchObject({ code: AckCode.Permission });
  await expect(mpd.password('wrong')).rejects.toMatchObject({ code: AckCode.Password });
  expect([mpd.state, mpd.supports('status'), relay.sent().includes('idle')]).toEqual([
    'connected',
    false,
    false,
  ]);
  await mpd.password('secret');
  expect(mpd.supports('status')).toBe(true);
  await server.send('repeat 1');
  await expect.poll(() => changes).toBe(1);
  expect(await mpd.list('Album')).toEqual(['Estuary', 'Thaw']);
});

test('the right password is replayed and a wrong one is not', async () => {
  const { mpd, relay } = await relayed({ config }, { password: 'secret' });
  await mpd.password('wrong').catch(() => {});
  const events = connectionEvents(mpd);
  relay.cut();
  await expect.poll(() => events.at(-1)).toEqual({ state: 'connected' });
  expect((await mpd.status()).state).toBe('stop');
  expect(occurrences(relay.sent(), 'wrong')).toBe(1);
});

test("a prompt left open past MPD's timeout still logs in, with no fuss", async () => {
  const { mpd, relay } = await relayed({ config: { ...config, connection_timeout: 1 } });
  const events = connectionEvents(mpd);
  await expect.poll(() => occurrences(relay.sent(), 'commands\n')).toBeGreaterThan(2);
  await mpd.with({ wait: false }).password('secret');
  expect((await mpd.status()).state).toBe('stop');
  expect(events).toEqual([]);
});

test('a first login that crosses a hang-up still goes through', async () => {
  const { mpd, relay } = await relayed({ config });
  relay.cutOnRequest('password', 'before');
  await mpd.password('secret');
  expect(mpd.supports('status')).toBe(true);
});

test('a password that stops working is reported, and a new one recovers', async () => {
  const { mpd, server } = await connected({ config }, { password: 'secret' });
  await mpd.subscribe('news');
  const events = connectionEvents(mpd);
  await server.restart({ password: `changed@${ALL_RIGHTS}` });
  await expect
    .poll(() => events.at(-1))
    .toMatchObject({ state: 'connected', error: { code: AckCode.Password } });
  await mpd.password('changed');
  expect(events.at(-1)).toEqual({ state: 'connected' });
  expect(await mpd.channels()).toEqual(['news']);
});

test('a wrong password in the options is what the first command fails with', async () => {
  const mpd = clientOf(await serverWith({ config }), { password: 'wrong' });
  await expect(mpd.status()).rejects.toMatchObject({ code: AckCode.Password });
  await expect(mpd.connect()).rejects.toMatchObject({ code: AckCode.Password });
});

test('losing the right to idle does not start a busy loop', async () => {
  const { mpd, relay } = await relayed(
    { config: { password: ['secret@read', 'weak@add'] } },
    { password: 'secret' },
  );
  await mpd.password('weak');
  const idles = occurrences(relay.sent(), 'idle');
  for (let i = 0; i < 20; i++) await mpd.ping();
  expect(occurrences(relay.sent(), 'idle')).toBe(idles);
});
