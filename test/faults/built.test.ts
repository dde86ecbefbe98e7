import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { writeFiles } from '../../src/system/files.ts';
import { borrowMpd } from '../support/borrow-mpd.ts';
import { BLUE, pngOf, RED, twoTone } from '../support/images.ts';
import type { MpdOptions } from '../support/mpd-server.ts';
import { field, letterSongs } from '../support/player.ts';
import { isolatedEnv, runOnPty } from '../support/pty.ts';
import { startRelay } from '../support/relay.ts';

/** The built player with 96 MB of heap, on a pty, behind a relay. Each of `hugeFiles` in its home has 4 GiB. */
async function open(options: MpdOptions = {}, hugeFiles: string[] = []) {
  const mpd = await borrowMpd({ songs: letterSongs(12), ...options });
  await mpd.send('add ""', ...(options.audio ? ['play', 'pause 1'] : []));
  const relay = await startRelay(mpd);
  onTestFinished(() => relay.close());
  const env = isolatedEnv({
    MPD_HOST: '127.0.0.1',
    MPD_PORT: `${relay.port}`,
    NODE_OPTIONS: '--max-old-space-size=96',
  });
  for (const file of hugeFiles) {
    writeFiles(env.HOME, [[file, '']]);
    truncateSync(join(env.HOME, file), 2 ** 32);
  }
  const t = runOnPty([], env, 160, 40);
  await t.shows(/\d songs?/);
  return {
    ...t,
    mpd,
    relay,
    serverLetters: async () => field(await mpd.send('playlistinfo'), 'Title').join(''),
    async quits() {
      t.pty.write('\x03');
      expect(await t.exit).toBe(0);
    },
  };
}

function* endless(text: string) {
  const packet = Buffer.from(text.repeat(Math.ceil(2 ** 16 / text.length)));
  for (;;) yield packet;
}

test.each([
  ['a line without end', 'x', 'a line over the limit of 1 MiB'],
  ['a reply without end', `${'x'.repeat(60_000)}\n`, 'a reply over the limit of 256 MiB'],
  ['a reply of countless tiny songs', 'file: x\nPos: 0\nId: 1\n', 'MiB of memory'],
])('%s is refused, and the player carries on', async (_, text, words) => {
  const t = await open();
  t.relay.tamper((packet) => {
    const songs = packet.indexOf('file: ');
    if (songs < 0) return packet;
    t.relay.tamper(undefined);
    return (function* () {
      yield packet.subarray(0, songs);
      yield* endless(text);
    })();
  });
  await t.mpd.send('delete 0');
  await t.shows(new RegExp(`Connected to .*${words}`));
  await t.shows('11 songs');
  await t.quits();
});

function pngClaiming(side: number) {
  const file = pngOf(twoTone(RED, BLUE));
  file.writeUInt32BE(side, 16);
  file.writeUInt32BE(side, 20);
  return file;
}

test.each([
  ['bytes', Buffer.alloc(2 ** 24 + 1), /16\s+MiB/],
  ['pixels', pngClaiming(60_000), /4096/],
])('a cover of too many %s is refused', async (_, cover, words) => {
  const t = await open({
    songs: [{ file: 'a/song.flac', tags: {} }],
    audio: true,
    files: { 'a/cover.png': cover },
  });
  t.pty.write('6');
  await t.shows(words);
  expect(t.relay.received()).toBeLessThan(2 ** 20);
  await t.quits();
});

test('config, playlist and lyrics files of 4 GiB are refused', async () => {
  const files = ['.config/tacet/config.toml', 'huge.m3u', '.lyrics/A.txt'];
  const t = await open({ songs: letterSongs(2), audio: true }, files);
  await t.shows('config.toml: it is larger than 1 MiB');
  t.pty.write(':import ~/huge.m3u\r');
  await t.shows('huge.m3u: it is larger than 32 MiB');
  t.pty.write('6');
  await t.shows(/A\.txt:\s+it\s+is\s+larger\s+than\s+1\s+MiB/);
  await t.quits();
});

test('while the terminal does not read, keys still work, and it then gets the present screen', async () => {
  const t = await open();
  let frames = 0;
  t.pty.onData((data) => {
    frames += data.split('Artist 2').length > 1 ? 1 : 0;
  });
  t.pty.pause();
  // Each Ctrl-L asks for a whole screen: far more, in all, than a pty holds.
  t.pty.write(`${'\x0c'.repeat(2000)}dd`);
  await expect.poll(t.serverLetters).toBe('CDEFGHIJKL');
  await t.mpd.send('delete 0');
  t.pty.resume();
  await t.shows('9 songs');
  await t.shows(/ 1 {2}Artist 1 +D /);
  expect(frames).toBeLessThan(500);
  await t.quits();
});

test('quitting on a silent link gives up on the last edit, and says so', async () => {
  const t = await open();
  t.relay.silence();
  t.pty.write('dq');
  expect(await t.exit).toBe(1);
  await t.shows(/The last edits were perhaps not done: .* no answer for 3 s/);
});

test('quitting on a silent link waits for nothing when no edit is on its way', async () => {
  const t = await open();
  t.relay.silence();
  t.pty.write('2q');
  expect(await t.exit).toBe(0);
});

test('quitting on a slow link waits for the last edits', async () => {
  const t = await open();
  t.relay.setLag(500);
  t.pty.write('d');
  await expect.poll(t.relay.sent).toContain('deleteid');
  t.pty.write('dq');
  expect(await t.exit).toBe(0);
  expect(await t.serverLetters()).toBe('CDEFGHIJKL');
});
