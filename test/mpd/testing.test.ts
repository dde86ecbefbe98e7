import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { AckCode, commands, Filter } from '../../src/mpd/index.ts';
import { formatExchange } from '../../src/mpd/testing/exchange-file.ts';
import { readFolder } from '../../src/mpd/testing/folder.ts';
import { record, replay } from '../../src/mpd/testing/index.ts';
import { Transcript } from '../../src/mpd/testing/transcript.ts';
import type { MpdOptions } from '../support/mpd-server.ts';
import { manySongs } from '../support/songs.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';
import { ALL_RIGHTS, clientOf, letterSongs, serverWith } from './setup.ts';

const run = promisify(execFile);

async function recording(options: MpdOptions = {}, password?: string) {
  const server = await serverWith({ songs: letterSongs, ...options });
  const folder = temporaryFolder();
  const recorder = await record(folder, { host: server.socket });
  onTestFinished(() => recorder.close().catch(() => {}));
  const live = clientOf({ socket: recorder.host }, { password });
  const playBack = async (password?: string) => {
    await live.close();
    await recorder.close();
    await server.stop();
    const player = await replay(folder);
    onTestFinished(() => player.close());
    return { player, mpd: clientOf({ socket: player.host }, { password }) };
  };
  return { folder, recorder, live, playBack };
}

test('a conversation plays back in another order with the server gone', async () => {
  const cover = Buffer.from('\xff\0\r\nOK\nACK [5@0] {} x\n--hangup--\n', 'latin1');
  const { live, playBack } = await recording({ files: { 'one/cover.png': cover } });
  const batch = [commands.addId('one/a.flac'), commands.playlistInfo()];
  const [songs, results] = [await live.find(Filter.eq('Album', 'Thaw')), await live.batch(batch)];
  await live.albumArt('one/a.flac');
  await expect(live.add('gone')).rejects.toThrow();

  const { player, mpd } = await playBack();
  await expect(mpd.add('gone')).rejects.toMatchObject({ code: AckCode.NotFound });
  expect((await mpd.albumArt('one/a.flac'))?.data).toEqual(cover);
  expect(await mpd.batch(batch)).toEqual(results);
  expect(await mpd.find(Filter.eq('Album', 'Thaw'))).toEqual(songs);
  expect(player.sent).toContain('command_list_ok_begin\naddid "one/a.flac"\nplaylistinfo\ncommand_list_end');
  expect(player.unrecorded).toEqual([]);
  await player.close();
  expect(existsSync(player.host)).toBe(false);
});

test('the replies to one command come in sequence, and the last repeats', async () => {
  const { live, playBack } = await recording();
  for (const volume of [10, 20]) await live.setVol(volume).then(() => live.getVol());
  const { mpd } = await playBack();
  expect(await Promise.all([mpd.getVol(), mpd.getVol(), mpd.getVol()])).toEqual([10, 20, 20]);
});

test('an unrecorded command fails by name and leaves the connection usable', async () => {
  const { live, playBack } = await recording();
  await live.getVol();
  const { player, mpd } = await playBack();
  await expect(mpd.play(3)).rejects.toMatchObject({ command: 'play', message: 'No recording of play "3"' });
  await expect(mpd.batch([commands.stop(), commands.next()])).rejects.toThrow('list stop; next');
  expect(await mpd.getVol()).toBe(100);
  expect(player.unrecorded).toHaveLength(2);
});

test('a recorded change follows its command once, and others can be sent at will', async () => {
  const { live, playBack } = await recording();
  await live.connect();
  await Promise.all([new Promise((heard) => live.on('options', () => heard(true))), live.repeat(true)]);
  const { player, mpd } = await playBack();
  const changes: string[] = [];
  for (const name of ['options', 'output'] as const) mpd.on(name, () => changes.push(name));
  await mpd.repeat(true);
  await expect.poll(() => changes).toEqual(['options']);
  await mpd.repeat(true);
  player.notify('output');
  await expect.poll(() => changes).toEqual(['options', 'output']);
});

test('no password is written or exposed, and any password logs in again', async () => {
  const { folder, live, playBack } = await recording(
    { config: { password: `sesame@${ALL_RIGHTS}` } },
    'sesame',
  );
  await live.batch([commands.password('sesame'), commands.ping()]);
  await live.playlistAdd('radio', 'http://mara:sesame@127.0.0.1/live');
  await live.listPlaylist('radio');
  const { player, mpd } = await playBack('other');
  await mpd.playlistAdd('radio', 'http://mara:other@127.0.0.1/live');
  const written = readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8'));
  expect(written.join()).not.toContain('sesame');
  expect(written).toContain('password (hidden)\n--putsabove--getsbelow--\nOK\n');
  expect(player.sent.join()).not.toContain('other');
});

test('a connection that MPD dropped is dropped again', async () => {
  const { live, playBack } = await recording({
    songs: manySongs(500),
    config: { max_output_buffer_size: 16 },
  });
  await expect(live.listAllInfo()).rejects.toThrow('max_output_buffer_size');
  const { mpd } = await playBack();
  await expect(mpd.listAllInfo()).rejects.toThrow('max_output_buffer_size');
});

test('any reply, in any packets, is written as text and read back byte for byte', async () => {
  const folder = temporaryFolder();
  const bytes = fc.uint8Array({ maxLength: 200, size: 'max' });
  await fc.assert(
    fc.asyncProperty(bytes, bytes, fc.integer({ min: 1, max: 50 }), async (junk, picture, packetSize) => {
      const reply = Buffer.concat([
        Buffer.from('--hangup--\nnote: '),
        junk.filter((byte) => byte !== 10),
        Buffer.from(`\nsize: 999\nbinary: ${picture.length}\n`),
        picture,
        Buffer.from('\nOK\n'),
      ]);
      let text = '';
      const transcript = new Transcript((...exchange) => {
        text += formatExchange(...exchange);
      });
      transcript.sent('albumart a 0');
      for (let at = 0; at < reply.length; at += packetSize)
        transcript.received(reply.subarray(at, at + packetSize));
      expect(text).toMatch(/^[\P{Cc}\n]+$/u);
      writeFileSync(join(folder, 'a.txt'), text.replaceAll('\n', '\r\n'));
      expect((await readFolder(folder)).exchanges).toEqual([
        { request: 'albumart a 0', reply, hangsUp: false },
      ]);
    }),
    { seed: 5, numRuns: 200 },
  );
});

test('recording refuses an absent server and a folder in use, and reports a failed write', async () => {
  await expect(record(temporaryFolder(), { host: join(temporaryFolder(), 'socket') })).rejects.toThrow(
    'no such socket',
  );
  const { folder, recorder, live } = await recording();
  await expect(record(folder, { host: recorder.host })).rejects.toThrow('it is not empty');
  rmSync(folder, { recursive: true });
  await live.status();
  await expect(recorder.close()).rejects.toThrow('ENOENT');
});

test.each([
  ['status\nOK\n', 'a.txt lacks the line --putsabove--getsbelow--'],
  ['status\n--putsabove--getsbelow--\nstate: play\n', 'a.txt does not end in OK'],
  ['status\n--putsabove--getsbelow--\n--base64-- !\nOK\n', 'a.txt has bad base64 in line 3'],
  ['status\n--putsabove--getsbelow--\nOK\n', 'No greeting is recorded'],
])('unusable recording %# is refused with the reason', async (text, reason) => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'a.txt'), text);
  await expect(replay(folder)).rejects.toThrow(reason);
});

test('the example in the manual prints what its comments say', async () => {
  const server = await serverWith();
  const folder = temporaryFolder();
  const example = /```js\n(.*?)```/s.exec(readFileSync('docs/replay.md', 'utf8'))?.[1] ?? '';
  const local = example.replace(/'tacet\/(.+)'/g, (_, path) =>
    JSON.stringify(resolve('src', path, 'index.ts')),
  );
  writeFileSync(join(folder, 'example.mjs'), local);
  const { stdout } = await run(resolve('node_modules/.bin/tsx'), ['example.mjs'], {
    cwd: folder,
    env: { PATH: process.env.PATH, MPD_HOST: server.socket },
  });
  expect(stdout.trim().split('\n')).toEqual(example.match(/(?<=; \/\/ ).+/g));
});

test('the script records fixtures that replay and name no path of this machine', async () => {
  const folder = temporaryFolder();
  await run(resolve('node_modules/.bin/tsx'), ['scripts/record-fixtures.ts', folder]);
  const made = join(folder, readdirSync(folder)[0]);
  for (const name of readdirSync(made))
    expect(readFileSync(join(made, name), 'utf8')).not.toMatch(/[ "]\/\w/);
  const player = await replay(made);
  onTestFinished(() => player.close());
  expect(await clientOf({ socket: player.host }).playlistInfo()).toHaveLength(3);
});
