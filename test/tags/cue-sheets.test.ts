import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseFile } from 'music-metadata';
import { expect, onTestFinished, test } from 'vitest';
import { shellWith } from '../cli/shell.ts';
import { type MpdOptions, silentFile, startMpd } from '../support/mpd-server.ts';
import { field, openPlayer } from '../support/player.ts';
import { isolatedEnv } from '../support/pty.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';
import { snapshot } from './music.ts';

const FAULTS = fileURLToPath(new URL('faults.cjs', import.meta.url));
const TITLES = ['One', 'Two', 'Three'];
const RIPPED = TITLES.map((Title, index) => ({
  file: `rip/0${index + 1} ${Title}.flac`,
  tags: { Title, Album: 'Rip', Genre: 'Folk' },
}));
const track = (number: number, title: string, start = '00:00:00') =>
  `  TRACK ${number} AUDIO\n    TITLE "${title}"\n    INDEX 01 ${start}\n`;
const fileLine = (path: string) => `FILE "${path.replace('rip/', '')}" WAVE\n`;
const RIP_SHEET = `TITLE "Rip"\n${RIPPED.map(({ file, tags }, at) => fileLine(file) + track(at + 1, tags.Title)).join('')}`;

async function serve(options: MpdOptions) {
  const mpd = await startMpd({ audio: true, ...options });
  onTestFinished(() => mpd.stop());
  const shell = shellWith(isolatedEnv({ MPD_HOST: mpd.socket }));
  return { mpd, ...shell, queued: async (name: string) => field(await mpd.send('playlistinfo'), name) };
}

const serveRip = (sheet = RIP_SHEET) => serve({ songs: RIPPED, files: { 'rip/rip.cue': sheet } });

test('the files of a rip are edited through its cue tracks, which keep their stickers and queue rows', async () => {
  const { mpd, output, tacet, queued } = await serveRip();
  const second = 'rip/rip.cue/track0002';
  await mpd.send(
    'add rip/rip.cue',
    `sticker set song ${second} rating 8`,
    `sticker set song ${second} playCount 5`,
  );
  const kept = async () => [await queued('Id'), await mpd.send(`sticker list song ${second}`)];
  const before = await kept();
  expect(before.map(({ length }) => length)).toEqual([3, 2]);
  const inFiles = () =>
    Promise.all(RIPPED.map(async ({ file }) => (await parseFile(join(mpd.musicDirectory, file))).common));

  await output('tag', 'genre', 'Jazz', '--where', 'album:Rip');
  expect((await inFiles()).flatMap(({ genre }) => genre)).toEqual(['Jazz', 'Jazz', 'Jazz']);
  expect(await kept()).toEqual(before);
  await output('undo');
  expect((await inFiles()).flatMap(({ genre }) => genre)).toEqual(['Folk', 'Folk', 'Folk']);
  expect(await kept()).toEqual(before);

  await output('number-tracks', '--where', 'album:Rip sort:file');
  expect((await inFiles()).map(({ track }) => track.no)).toEqual([1, 2, 3]);
  const { stderr } = await tacet('tag', 'album', 'New', '--where', 'album:Rip');
  expect(stderr).toContain('MPD shows the Album that rip.cue gives (3 songs)');
  expect(await kept()).toEqual(before);
});

test('rows that were loaded from the sheet of untagged files keep its titles', async () => {
  const songs = RIPPED.map(({ file }) => ({ file, tags: {} }));
  const { mpd, queued } = await serve({ songs, files: { 'rip/rip.cue': RIP_SHEET } });
  const settings = { musicDirectory: mpd.musicDirectory };
  const t = await openPlayer({ mpd, settings, setup: ['load rip/rip.cue', 'add "rip/01 One.flac"'] });
  await t.press(':% tag genre Jazz<Enter>');
  expect([await queued('Title'), await queued('Genre')]).toEqual([TITLES, Array(4).fill('Jazz')]);
});

test('a track that MPD takes for the gap at the end of the file before it is not that file', async () => {
  const [one, two, three] = RIPPED.map(({ file }) => fileLine(file));
  const gap = (number: number, title: string) =>
    `${track(number, title, '02:58:00').replace('INDEX 01', 'INDEX 00')}`;
  const start = '    INDEX 01 00:00:00\n';
  const sheet = `${one}${track(1, 'One')}${gap(2, 'Two')}${two}${start}${gap(3, 'Three')}${three}${start}`;
  const { mpd, tacet } = await serveRip(sheet);
  const before = snapshot(mpd.musicDirectory);
  const { stderr } = await tacet('tag', 'title', 'New', '--where', '(file == "rip/rip.cue/track0003")');
  expect(stderr).toContain('it is a track of a cue sheet');
  expect(snapshot(mpd.musicDirectory)).toEqual(before);
});

test('a playlist that lists the files of a rip is imported', async () => {
  const { output, home, queued } = await serveRip();
  const files = RIPPED.map(({ file }) => file);
  writeFileSync(
    join(home, 'mix.m3u'),
    files.map((file) => `D:\\Music\\${file.replace('/', '\\')}\n`).join(''),
  );
  await output('import', 'mix.m3u');
  expect(await queued('file')).toEqual(files);
});

const PARTS = Array.from({ length: 8 }, (_, index) => `Part ${index + 1}`);
const IMAGE_SHEET = `FILE "image.flac" WAVE\n${PARTS.map((title, at) => track(at + 1, title, `0${at}:00:00`)).join('')}`;

/** ffmpeg puts the sheet in, as a CUESHEET comment. */
function image() {
  const [plain, path] = ['plain.flac', 'image.flac'].map((name) => join(temporaryFolder(), name)) as [
    string,
    string,
  ];
  writeFileSync(plain, silentFile({ file: '', duration: 600, tags: { Album: 'Whole', Genre: 'Folk' } })[1]);
  execFileSync('ffmpeg', [
    '-v',
    'error',
    '-i',
    plain,
    '-c',
    'copy',
    '-metadata',
    `CUESHEET=${IMAGE_SHEET}`,
    path,
  ]);
  return readFileSync(path);
}

test('the queued tracks of an image keep their titles, ranges, priorities and playback', async () => {
  const { mpd, output, queued, env } = await serve({ files: { 'a/image.flac': image() } });
  await mpd.send('load a/image.flac', 'move 0 2', 'prio 9 4');
  await mpd.send(`rangeid ${(await queued('Id'))[3]} 190:200`, 'seek 1 30', 'pause 1');
  const state = async () => {
    const status = await mpd.send('status');
    const playback = ['state', 'song', 'time'].map((name) => field(status, name));
    return [playback, await queued('Title'), await queued('Range'), await queued('Prio')];
  };
  const before = await state();
  expect(before[1]).toHaveLength(8);
  const retag = ['tag', 'genre', 'Jazz', '--where', 'album:Whole'];

  await output(...retag);
  expect(await state()).toEqual(before);
  expect(await queued('Genre')).toEqual(Array(8).fill('Jazz'));
  await output('undo');
  expect(await state()).toEqual(before);

  const killed = shellWith({
    ...env,
    FAULT: 'SIGKILL after-renameSync 1',
    NODE_OPTIONS: `--require "${FAULTS}"`,
  });
  expect((await killed.tacet(...retag)).status).toBe(null);
  await output('undo');
  expect(await state()).toEqual(before);
  expect(await queued('Genre')).toEqual(Array(8).fill('Folk'));
});

test('in the player, one undo takes back the edit of a queued image', async () => {
  const { mpd, queued } = await serve({ files: { 'a/image.flac': image() } });
  const settings = { musicDirectory: mpd.musicDirectory };
  const t = await openPlayer({ mpd, settings, setup: ['load a/image.flac', 'add a/image.flac'] });
  await t.press('G:tag genre Jazz<Enter>');
  expect(t.rows()).toEqual([...PARTS, 'a/image.flac']);
  expect(await queued('Genre')).toEqual(Array(9).fill('Jazz'));
  await t.press('u');
  expect(t.rows()).toEqual([...PARTS, 'a/image.flac']);
  expect(await queued('Genre')).toEqual(Array(9).fill('Folk'));
});
