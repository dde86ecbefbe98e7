import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { commands } from '../../src/mpd/index.ts';
import { replay } from '../../src/mpd/testing/index.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';
import { clientOf } from './setup.ts';

const exchange = (request: string, reply: string) => `${request}\n--putsabove--getsbelow--\n${reply}\n`;
const list = (...lines: string[]) => ['command_list_begin', ...lines, 'command_list_end'].join('\n');

async function replaying(files: Record<string, string> = {}) {
  const folder = temporaryFolder();
  const write = (name: string, text: string) => writeFileSync(join(folder, name), text);
  write('greeting.txt', exchange('', 'OK MPD 0.24.0'));
  for (const [name, text] of Object.entries(files)) write(name, text);
  const server = await replay(folder);
  onTestFinished(() => server.close());
  return { folder, write, server, mpd: clientOf({ socket: server.host }) };
}

test('a greeting is enough for notify', async () => {
  const { server, mpd } = await replaying();
  await mpd.connect();
  const changed = mpd.waitFor('player', { timeout: 3000 });
  server.notify('player');
  expect(await changed).toBe('player');
  expect(server.unrecorded).toEqual([]);
});

test('a recording is known by what it holds, and what is left out is named', async () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const { server, mpd } = await replaying({
    'README.txt': 'Recorded on the kitchen server.\n',
    '3f2a': exchange('replay_gain_status', 'replay_gain_mode: album\nOK'),
    'a.bak': exchange('getvol', 'volume: 1\nOK'),
    'b.txt': exchange('getvol', 'volume: 2\nOK'),
    'c.rec': exchange('stats', 'songs: 1'),
  });
  expect([await mpd.replayGainStatus(), await mpd.getVol()]).toEqual(['album', 2]);
  expect(server.ignored.map(({ path }) => basename(path)).sort()).toEqual(['README.txt', 'a.bak', 'c.rec']);
  expect(warn.mock.calls.map(([text]) => text).sort()).toEqual([
    expect.stringContaining('a.bak has the same request as a .txt file'),
    expect.stringContaining('c.rec does not end in OK'),
  ]);
});

test('a list recorded without list_OK gives each command its own reply', async () => {
  const { mpd } = await replaying({
    '1.txt': exchange(
      list('clear', 'addid a', 'addid b', 'playlistinfo', 'status'),
      'Id: 1\nId: 2\nfile: a\nPos: 0\nId: 1\nduration: 9\nvolume: 5\nstate: stop\nOK',
    ),
    '2.txt': exchange(list('addid a', 'add gone', 'play'), 'Id: 3\nACK [50@1] {add} No such directory'),
    '3.txt': exchange(list('currentsong', 'playlistinfo'), 'file: a\nPos: 0\nId: 1\nOK'),
    '4.txt': exchange(list('playlistinfo', 'currentsong'), 'list_OK\nfile: a\nPos: 0\nId: 1\nlist_OK\nOK'),
  });
  const { add, addId, clear, currentSong, play, playlistInfo, status } = commands;
  expect(await mpd.batch([clear(), addId('a'), addId('b'), playlistInfo(), status()])).toMatchObject([
    undefined,
    1,
    2,
    [{ file: 'a', duration: 9 }],
    { volume: 5, state: 'stop' },
  ]);
  await expect(mpd.batch([addId('a'), add('gone'), play()])).rejects.toMatchObject({
    index: 1,
    results: [3],
  });
  await expect(mpd.batch([currentSong(), playlistInfo()])).rejects.toThrow('Put a line list_OK');
  expect(await mpd.batch([playlistInfo(), currentSong()])).toMatchObject([[], { file: 'a' }]);
});

test('rescan reads the folder again, or keeps what it had', async () => {
  const { folder, write, server, mpd } = await replaying();
  await expect(mpd.getVol()).rejects.toThrow('No recording');
  write('volume.txt', exchange('getvol', 'volume: 7\nOK'));
  mkdirSync(join(folder, 'older.txt'));
  await server.rescan();
  expect(await mpd.getVol()).toBe(7);
  expect(server.ignored).toEqual([{ path: join(folder, 'older.txt'), reason: 'is not a file' }]);
  write('volume.txt', exchange('getvol', 'volume: 8'));
  await expect(server.rescan()).rejects.toThrow('does not end in OK');
  expect(await mpd.getVol()).toBe(7);
});

test.each([
  ['two commands', exchange('setvol 5\ngetvol', 'volume: 5\nOK'), 'has more than one request'],
  ['a command after a list', exchange(`${list('stop')}\nstatus`, 'OK'), 'has more than one request'],
  ['a command before a list', exchange(`stop\n${list('play')}`, 'OK'), 'has more than one request'],
  ['a list with no end', exchange('command_list_ok_begin\nstop', 'OK'), 'has a command list without'],
  [
    'two exchanges',
    exchange('stop', 'OK') + exchange('play', 'OK'),
    'has the line --putsabove--getsbelow-- twice',
  ],
  ['noidle', exchange('noidle', 'OK'), 'has noidle as its request'],
])('a recording of %s could never be played, and is refused by name', async (_, text, reason) => {
  await expect(replaying({ 'mine.txt': text })).rejects.toThrow(`mine.txt ${reason}`);
});

test('comments and blank lines around a command do not count as commands', async () => {
  const { mpd } = await replaying({ '1.txt': exchange('# Quiet.\n\ngetvol\n  ', 'volume: 2\nOK') });
  expect(await mpd.getVol()).toBe(2);
});

test('a change that no reply would set off is named', async () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  const { server } = await replaying({ '0.txt': exchange('idle', 'changed: mixer\nOK') });
  expect(server.ignored.map(({ path }) => basename(path))).toEqual(['0.txt']);
  expect(warn).toHaveBeenCalledWith(expect.stringContaining('0.txt reports a change'));
});
