import { expect, test } from 'vitest';
import { openPlayer } from '../support/player.ts';

test('a cut shows before MPD answers', async () => {
  const t = await openPlayer();
  t.relay.silence();
  await t.send('jd');
  expect(t.letters()).toBe('ACDEFGHIJKL');
  expect(await t.serverLetters()).toBe('ABCDEFGHIJKL');
  t.relay.resume();
  await t.settled();
  expect(await t.serverLetters()).toBe('ACDEFGHIJKL');
});
