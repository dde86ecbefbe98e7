import { expect, test } from 'vitest';
import { field, openPlayer, type TestPlayer } from '../support/player.ts';

async function skip(t: TestPlayer, times: number) {
  let heard = '';
  for (let time = 0; time < times; time++) {
    await t.press('>');
    heard += field(await t.mpd.send('currentsong'), 'Title');
  }
  return heard;
}

test.each([0, 1])('up next plays in the order chosen, with random %i', async (random) => {
  const t = await openPlayer({ audio: true });
  await t.other(`random ${random}`, 'play 2');
  await t.press('Gegge5h<Enter>e1');
  expect(t.screen()).toMatch(/▶ .* C .*\n +① .* L .*\n +② .* A .*\n +③ .* H /);
  expect(await skip(t, 1)).toBe('L');
  await t.press('Ge');
  expect(t.screen()).toMatch(/① .* A .*\n +② .* H .*\n +③ .* K /);
  expect(await skip(t, 3)).toBe('AHK');
  expect(t.screen()).not.toMatch(/①|↑/);
});

test('up next follows a jump, and e takes a song off it', async () => {
  const t = await openPlayer({ audio: true });
  await t.other('play 0');
  await t.press(':5<Enter>ee:2<Enter>e:9<Enter><Enter>');
  expect(await skip(t, 2)).toBe('FJ');
});

test.each([0, 1])('stop-after stops when that song ends, with repeat %i', async (repeat) => {
  const t = await openPlayer({ audio: true });
  await t.other(`repeat ${repeat}`, 'play 0');
  await t.press('j:stop-after<Enter>');
  expect(t.screen()).toContain('stop after B');
  await t.other('seekcur 199.5');
  await t.shows('▶ B —');
  await t.settled();
  await t.other('seekcur 200.5');
  await t.shows('■ Stopped');
  await t.settled();
  expect([
    await t.serverStatus('state'),
    await t.serverStatus('song'),
    await t.serverStatus('single'),
  ]).toEqual(['stop', '2', '0']);
  expect(t.screen()).not.toContain('stop after B');
});

test('sleep shows its time, lets the song finish and stops', async () => {
  const t = await openPlayer({ audio: true });
  await t.press('p:sleep 30m<Enter>');
  expect(t.screen()).toContain('sleep 30 min');
  await t.press(':sleep 1s<Enter>');
  await t.shows('sleep after this song');
  expect(await t.serverStatus('state')).toBe('play');
  await t.other('seekcur 199.5');
  await t.shows('■ Stopped');
});
