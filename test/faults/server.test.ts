import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';
import { expect, onTestFinished, test, vi } from 'vitest';
import { attachPlayer, letterSongs, openPlayer } from '../support/player.ts';
import { manySongs } from '../support/songs.ts';
import { phase, reconnectAtOnce, recovered, shownFiles } from './recovery.ts';

const locked = (password: string, rights = 'read,add,player,control') => ({
  password: `${password}@${rights}`,
  default_permissions: '',
});

test('an edit on its way when MPD is killed is called doubtful, and is not sent again', async () => {
  const t = await openPlayer({ columns: 120 });
  reconnectAtOnce(t);
  await t.mpd.restart();
  await t.shows('Connected to');
  await t.settled();
  t.relay.silence();
  await t.send('jdd');
  await expect.poll(t.relay.sent).toContain('deleteid');
  await t.mpd.kill();
  t.relay.resume();
  await t.shows(/Reconnecting.*(closed|Cannot reach)/);
  const sent = t.relay.sent().length;
  await t.mpd.restart();
  await t.shows(/Perhaps not done: MPD .* closed the connection[\s\S]*Connected to/);
  await t.settled();
  expect([await t.serverLetters(), t.letters()]).toEqual(['ABCDEFGHIJKL', 'ABCDEFGHIJKL']);
  expect(t.relay.sent().slice(sent)).not.toContain('deleteid');
});

test('an edit that outlives its connection sends no old id to a restarted MPD', async () => {
  const t = await openPlayer({ columns: 120 });
  await t.other('delete 0:3');
  let finishSaving = () => {};
  const save = vi.spyOn(t.context.history, 'save').mockImplementationOnce(
    () =>
      new Promise((resolve) => {
        finishSaving = resolve;
      }),
  );
  await t.send('vjjjjd');
  await expect.poll(() => save.mock.calls.length).toBe(1);
  await t.mpd.restart();
  await t.shows('Connected to');
  finishSaving();
  await t.settled();
  expect(t.footer()).toContain('Not done: The connection was lost');
  expect([await t.serverLetters(), t.letters()]).toEqual(['DEFGHIJKL', 'DEFGHIJKL']);
});

test('a key typed during a reload acts on the song under the cursor, though that has moved', async () => {
  const t = await openPlayer({ lag: 60 });
  await t.press('jjj');
  t.relay.cut();
  await t.mpd.send('delete 0:2');
  await t.shows('Connected to');
  await t.press('d');
  expect(await t.serverLetters()).toBe('CEFGHIJKL');
});

test('a key typed during a reload waits for the marks to find their songs', async () => {
  const t = await openPlayer({ songs: manySongs(300), lag: 40 });
  const files = await t.serverFiles();
  await t.press('G gg');
  t.relay.cut();
  await t.shows('Connected to');
  await t.press('d');
  expect(await t.serverFiles()).toEqual(files.slice(0, -1));
});

test('a link gone silent is noticed within 20 seconds, named, and caught up with', async () => {
  vi.useFakeTimers({
    toFake: ['setInterval', 'clearInterval', 'setTimeout', 'clearTimeout'],
    shouldAdvanceTime: true,
    advanceTimeDelta: 2,
  });
  onTestFinished(() => void vi.useRealTimers());
  const t = await openPlayer({ columns: 120 });
  t.relay.silence();
  await t.mpd.send('delete 0');
  await vi.advanceTimersByTimeAsync(20_000);
  expect(phase(t)).toBe('down');
  await t.send('d');
  expect(t.screen()).toMatch(/timed out: no answer[\s\S]*Not connected/);
  t.relay.resume();
  await recovered(t);
  await t.settled();
  expect([await t.serverLetters(), t.letters()]).toEqual(['BCDEFGHIJKL', 'BCDEFGHIJKL']);
});

test('an edit that a silent link delivers late is done once, and the one behind it never', async () => {
  const base = await openPlayer();
  await base.player.close();
  const t = attachPlayer({ host: '127.0.0.1', port: base.relay.port, timeout: 1500 }, { columns: 140 });
  await recovered(t);
  base.relay.silence();
  await t.send('yP');
  await expect.poll(base.relay.sent).toContain('addid');
  await t.send('Gd');
  await t.shows(/Perhaps not done: .* timed out/);
  base.relay.resume();
  await recovered(t);
  await t.shows(/Perhaps not done: .* timed out.*Pasted "A"/);
  await expect.poll(t.letters).toBe('AABCDEFGHIJKL');
  expect(await base.serverLetters()).toBe('AABCDEFGHIJKL');
});

test('on a slow link, edits and undo typed ahead end as they would on a fast one', async () => {
  const t = await openPlayer({ lag: 400 });
  await t.send('djjdJJuGP');
  await t.settled();
  const fast = await openPlayer();
  await fast.press('djjdJJuGP');
  expect(fast.letters()).toHaveLength(11);
  expect([await t.serverLetters(), t.letters()]).toEqual([fast.letters(), fast.letters()]);
});

test('a full server is named as such, and one free place is enough for all the player does', async () => {
  const base = await openPlayer({ songs: manySongs(300) });
  const files = await base.serverFiles();
  await base.player.close();
  await base.mpd.restart({ max_connections: 1 });
  const occupant = await vi.waitFor(async () => {
    const socket = connect(base.mpd.socket);
    await new Promise((greeted, refused) =>
      socket.on('data', greeted).on('close', refused).on('error', refused),
    );
    return socket;
  }, 20_000);
  const t = attachPlayer({ host: '127.0.0.1', port: base.relay.port }, { columns: 140 });
  await t.shows('max_connections');
  occupant.destroy();
  await recovered(t);
  await t.press('d');
  expect(shownFiles(t)).toEqual(files.slice(1));
  await t.press('2');
  expect(t.rows()).not.toEqual([]);
  await t.player.close();
  await expect.poll(base.serverFiles).toEqual(files.slice(1));
});

test('a changed password is named and asked for, and undo still works afterwards', async () => {
  const t = await openPlayer({ config: locked('old'), password: 'old' });
  await t.press('d');
  await t.mpd.restart(locked('new'));
  await t.shows(/does not accept the password[\s\S]*Password:/);
  await t.press('<Esc>d');
  expect(t.footer()).toContain('Not connected');
  await t.press(':password<Enter>new<Enter>');
  expect(t.letters()).toBe('BCDEFGHIJKL');
  await t.press('u');
  expect([await t.serverLetters(), t.letters()]).toEqual(['ABCDEFGHIJKL', 'ABCDEFGHIJKL']);
});

test("a password prompt left open past MPD's timeout keeps its text and still logs in", async () => {
  const t = await openPlayer({ config: { ...locked('secret'), connection_timeout: 1 } });
  await t.send('sec');
  const logins = () => t.relay.sent().match(/^commands$/gm)?.length ?? 0;
  await expect.poll(logins).toBeGreaterThan(1);
  await t.press('ret<Enter>');
  expect(t.letters()).toBe('ABCDEFGHIJKL');
});

test('with a read-only password an edit is taken back with the reason, and leaves nothing to undo', async () => {
  const t = await openPlayer({ config: locked('guest', 'read'), password: 'guest' });
  for (const keys of ['d', 'J', 'yP', 'r', ':save x<Enter>']) {
    await t.press(keys);
    expect(t.footer(), keys).toContain('This password does not allow');
    expect(t.letters()).toBe('ABCDEFGHIJKL');
  }
  await t.press('u');
  expect(t.footer()).toContain('Nothing to undo');
  await t.other('delete 0');
  expect(t.letters()).toBe('BCDEFGHIJKL');
});

test.each([
  ['speaks another protocol', 'SSH-2.0-OpenSSH_9.2\r\n', /not\s+MPD/],
  ['says nothing', '', /may\s+not\s+be\s+MPD/],
])('a port that %s is named as not MPD, and is told no password', async (_, banner, words) => {
  let heard = '';
  const server = createServer((socket) => {
    socket.on('error', () => {}).on('data', (data) => (heard += data));
    socket.write(banner);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  const { port } = server.address() as AddressInfo;
  const t = attachPlayer({ host: '127.0.0.1', port, password: 'secret', timeout: 500 });
  await t.shows(words);
  await t.press('p');
  expect(t.footer()).toContain('Not connected');
  expect(heard).toBe('');
});

test('invalid UTF-8 and stray lines in replies are survived', async () => {
  const t = await openPlayer({ songs: letterSongs(3), setup: [] });
  const noise = 'no colon\n\n\xff\xfe\0\n: \nOKAY\n__proto__: x\nNew-Key: 1\n';
  t.relay.tamper((packet) => {
    const text = packet.toString('latin1').replaceAll('Album: Album', 'Album: \xc3\xff');
    return Buffer.from(text.replace(/^(?=Title: |state: |changed: |Id: )/gm, noise), 'latin1');
  });
  await t.other('add ""');
  expect(t.screen()).toContain('\ufffd');
  await t.press('jd');
  expect([await t.serverLetters(), t.letters()]).toEqual(['AC', 'AC']);
  await t.press('3');
  expect(t.rows()).toEqual(['A', 'B', 'C']);
});

test("16,000 fully tagged songs open on MPD's default buffers, which cannot hold them all", async () => {
  const t = await openPlayer({ songs: manySongs(16_000) });
  await expect(t.mpd.send('playlistinfo')).rejects.toThrow();
  expect(t.screen()).toContain('16,000 songs');
  expect(shownFiles(t)).toEqual(await t.serverFiles());
  expect(t.footer()).not.toMatch(/!|Connected/);
});
