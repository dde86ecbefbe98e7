import { readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, test, vi } from 'vitest';
import { Entry } from '../../src/model/entry.ts';
import { bareTrack } from '../../src/model/track.ts';
import { History } from '../../src/store/history/history.ts';
import { LineHistory } from '../../src/store/history/line-history.ts';
import { failure, shellOn } from '../cli/shell.ts';
import { borrowMpd } from '../support/borrow-mpd.ts';
import { attachPlayer, letterSongs } from '../support/player.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

const queueOf = (...files: string[]) => files.map((file) => new Entry(bareTrack(file)));

test('two players keep all typed lines, and one copy of a queue that one of them clears', async () => {
  const mpd = await borrowMpd({ songs: letterSongs(6) });
  await mpd.send('add /');
  const env = { XDG_STATE_HOME: temporaryFolder() };
  const one = attachPlayer({ host: mpd.socket }, { env });
  const two = attachPlayer({ host: '127.0.0.1', port: mpd.port }, { env });
  for (const player of [one, two]) await player.shows('6 songs');
  await one.press(':volume 10<Enter>');
  await two.press(':volume 20<Enter>');
  await one.press(':clear<Enter>');
  await two.shows('The queue is empty');
  await two.settled();
  for (const { context } of [one, two]) {
    expect(context.lineHistory.lines).toEqual(['volume 10', 'volume 20', 'clear']);
    expect(await context.history.list()).toMatchObject([{ songs: 6 }]);
  }
});

test('lines that are typed at the same moment all stay', async () => {
  const folder = temporaryFolder();
  const lines = Array.from({ length: 10 }, (_, index) => `volume ${index}`);
  await Promise.all(lines.map((line) => new LineHistory(folder).add(line)));
  expect(new LineHistory(folder).lines.toSorted()).toEqual(lines);
});

test('a clock that is set back changes neither the order of the history nor which file goes first', async () => {
  const folder = temporaryFolder();
  const open = () => new History(folder, async () => 'a', { maxFiles: 2, maxBytes: 1000 });
  const noon = Date.parse('2026-01-01T12:00:00Z');
  for (const [hours, files] of [['a'], ['a', 'b'], ['a', 'b', 'c']].entries()) {
    vi.spyOn(Date, 'now').mockReturnValue(noon - hours * 3_600_000);
    await open().save(queueOf(...files));
  }
  expect(await open().list()).toMatchObject([
    { songs: 3, savedAt: new Date('2026-01-01T10:00:00Z') },
    { songs: 2, savedAt: new Date('2026-01-01T11:00:00Z') },
  ]);
});

test('a history file that is empty or cut short is named and not applied, and an edited one opens', async () => {
  const { mpd, output, json, tacet, queued } = await shellOn({ songs: letterSongs(6) });
  await mpd.send('add /');
  await output('clear');
  await mpd.send('add F.flac');
  const [{ path }] = await json('history');
  const whole = readFileSync(path, 'utf8');
  const third = whole.indexOf('C.flac');
  const damaged = ['', '#EXTM3U\n', whole.slice(0, third), whole.slice(0, third + 4), whole.slice(0, -3)];
  for (const text of [...damaged, whole.slice(0, third).padEnd(whole.length, '\0')]) {
    writeFileSync(path, text);
    expect(await tacet('history', '1')).toEqual(failure(1, `${basename(path)} is damaged`));
  }
  expect(await output('history')).toContain(`damaged, part of it is blank: ${basename(path)}`);
  expect(await queued()).toEqual(['F.flac']);

  writeFileSync(path, `\uFEFF${whole.slice(0, third + 6).replaceAll('\n', '\r\n')}`);
  await output('history', '1');
  expect(await queued()).toEqual(['A.flac', 'B.flac', 'C.flac']);
});
