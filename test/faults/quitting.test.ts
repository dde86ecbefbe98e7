import { expect, test } from 'vitest';
import { endlessPath, readEndless } from '../../src/store/peers/endless.ts';
import { attachPlayer, letterSongs, openPlayer } from '../support/player.ts';

type Tacet = Pick<ReturnType<typeof attachPlayer>, 'send' | 'player'>;

async function quitAfter({ send, player }: Tacet, keys: string) {
  await send(keys);
  await player.quit;
  return player.close();
}

const keptOrder = ({ player }: Tacet) => readEndless(endlessPath(player.context) ?? '');

test('endless play that is still looking for its songs is waited for, and kept', async () => {
  const t = await openPlayer({ songs: letterSongs(3), lag: 40 });
  expect(await quitAfter(t, ':endless album:1<Enter>q')).toEqual({
    warnings: [],
    note: expect.stringContaining('Endless play waits for the next tacet'),
  });
  await expect.poll(() => keptOrder(t)).toEqual({ unit: 'songs', source: 'album:1' });
});

test('endless play is kept, or ended, by a player that quits before it has read the queue', async () => {
  const first = await openPlayer({ songs: letterSongs(3), lag: 40 });
  await first.player.close();
  const visit = async (line: string) => {
    const t = attachPlayer({ host: '127.0.0.1', port: first.relay.port }, { env: first.env });
    await quitAfter(t, `:${line}<Enter>q`);
  };
  await visit('endless albums');
  await expect.poll(() => keptOrder(first)).toEqual({ unit: 'albums', source: '' });
  await visit('endless off');
  await expect.poll(() => keptOrder(first)).toBeUndefined();
});

test('a command of several requests ends, and one that fails after the key says why', async () => {
  const t = await openPlayer({ songs: letterSongs(3), lag: 40 });
  const { warnings } = await quitAfter(t, ':output disable Silence<Enter>:endless zebra<Enter>q');
  expect(await t.mpd.send('outputs')).toContain('outputenabled: 0');
  expect(warnings).toEqual(['Not done: No song is in or matches zebra']);
});

test('a command that Ctrl-C overtakes is named', async () => {
  const t = await openPlayer({ songs: letterSongs(3) });
  t.relay.silence();
  const early = attachPlayer({ host: '127.0.0.1', port: t.relay.port });
  const { warnings } = await quitAfter(early, ':endless<Enter><C-c>');
  expect(warnings).toEqual(['Not done: "endless" was still waiting for MPD']);
});
