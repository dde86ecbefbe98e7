import { expect, test } from 'vitest';
import { shellOn } from '../cli/shell.ts';
import { field, letterSongs, openPlayer, type TestPlayer } from '../support/player.ts';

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

/** So many that a song hardly comes next by chance. */
const MANY = { audio: true, songs: letterSongs(26) };

async function withThreeUpNext() {
  const t = await openPlayer(MANY);
  await t.other('random 1', 'play 2');
  await t.press('Gegge:8<Enter>e');
  expect(t.screen()).toMatch(/① .* Z .*\n +② .* A .*\n +③ .* G /);
  return t;
}

test.each<[string, (t: TestPlayer) => Promise<unknown>]>([
  ['stop and play', (t) => t.press('sp')],
  ['stop and Enter on another song', (t) => t.press('s:12<Enter><Enter>')],
  ['stop and play of a row', (t) => t.press('s:play 12<Enter>')],
  ['stop and a song from the search', (t) => t.press('s5k<Enter><Enter>1')],
  ["another client's stop", (t) => t.other('stop').then(() => t.press('p'))],
  ["another client's stop and play", (t) => t.other('stop', 'play')],
  ['going back', (t) => t.press(':12<Enter><Enter><')],
  ['a clear while stopped, and undo', (t) => t.press('s').then(() => t.press('Dup'))],
])('with random on, up next still plays next after %s', async (_, upset) => {
  const t = await withThreeUpNext();
  await upset(t);
  expect(await skip(t, 3)).toBe('ZAG');
});

test('a skip typed ahead of a slow server waits for the random order to be mended', async () => {
  const t = await withThreeUpNext();
  await t.other('stop');
  t.relay.setLag(40);
  await t.press('p>');
  expect(field(await t.mpd.send('currentsong'), 'Title')).toEqual(['Z']);
});

test.each(['before', 'during'])(
  'a song taken off up next %s the mending of the random order stays off',
  async (when) => {
    const t = await withThreeUpNext();
    await t.press(':3<Enter>');
    t.relay.setLag(150);
    const sent = t.relay.sent().length;
    await t.send('s');
    if (when === 'during')
      await expect.poll(() => t.relay.sent().slice(sent), { interval: 1 }).toContain('playlistinfo');
    await t.press('e');
    expect(field(await t.mpd.send('playlistfind title Z'), 'Prio')).toEqual([]);
    expect(t.screen()).toMatch(/① .* A .*\n +② .* G /);
  },
);

test('up next survives a stop here and a play by another client', async () => {
  const t = await withThreeUpNext();
  await t.press('s');
  expect(field(await t.mpd.send('play', 'next', 'currentsong'), 'Title')).toEqual(['Z']);
});

test.each(['play', 'play 4', 'toggle'])(
  'with random on, up next survives a stop and `tacet %s`',
  async (line) => {
    const { mpd, output } = await shellOn(MANY);
    await mpd.send('add /', 'random 1', 'play 2', 'prio 255 7', 'prio 254 20', 'stop');
    await output(...line.split(' '));
    const heard = await mpd.send('next', 'currentsong', 'next', 'currentsong', 'status');
    expect([field(heard, 'Pos'), field(heard, 'random')]).toEqual([['7', '20'], ['1']]);
  },
);

async function reconnect(t: TestPlayer, meanwhile?: () => Promise<unknown>) {
  t.relay.silence();
  t.relay.cut();
  await meanwhile?.();
  t.relay.resume();
  await t.shows('Connected to');
  await t.settled();
}

test.each([
  [':stop-after', ':stop-after off'],
  [':stop-after', ':stop-after'],
  [':sleep 1s', ':sleep off'],
])('%s, a reconnect and %s plays on', async (on, off) => {
  const t = await openPlayer({ audio: true });
  await t.press(`p${on}<Enter>`);
  await expect.poll(() => t.serverStatus('single')).toBe('oneshot');
  await t.settled();
  await reconnect(t);
  await t.press(`${off}<Enter>`);
  expect(await t.serverStatus('single')).toBe('0');
  await t.other('seekcur 199.5');
  await t.shows('▶ B —');
});

test('a cancel that the link loses is sent again', async () => {
  const t = await openPlayer({ audio: true });
  await t.press('p');
  await t.press(':stop-after<Enter>');
  t.relay.cutOnRequest('single "0"', 'before');
  await t.send(':stop-after off<Enter>');
  await t.shows('Connected to');
  await t.settled();
  expect(await t.serverStatus('single')).toBe('0');
});

test('cancelling leaves a single mode that was chosen since', async () => {
  const t = await openPlayer({ audio: true });
  await t.press('p');
  await t.press(':stop-after<Enter>:single on<Enter>:stop-after off<Enter>');
  expect(await t.serverStatus('single')).toBe('1');
});

test('a last song that ends while the link is down ends the timer', async () => {
  const t = await openPlayer({ audio: true });
  await t.press('p');
  await t.press(':stop-after<Enter>');
  await reconnect(t, async () => {
    await t.mpd.send('seekcur 199.8');
    await expect.poll(() => t.serverStatus('state')).toBe('pause');
  });
  expect(await t.serverStatus('state')).toBe('stop');
  expect(t.screen()).not.toContain('stop after');
});

test('a timer is lost on closing unless MPD will stop by itself', async () => {
  const t = await openPlayer({ audio: true });
  await t.press('p');
  for (const [keys, lost] of [
    [':sleep 30m<Enter>', 'The sleep timer is off: it needs a running tacet'],
    [':sleep off<Enter>', undefined],
    ['j:stop-after<Enter>', 'The stop-after timer is off: it needs a running tacet'],
    ['k:stop-after<Enter>', undefined],
    ['r', 'The stop-after timer is off: it needs a running tacet'],
  ] as const) {
    await t.press(keys);
    expect(t.player.farewell(), keys).toBe(lost);
  }
});
