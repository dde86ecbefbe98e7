import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  chownSync,
  linkSync,
  lstatSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseFile } from 'music-metadata';
import { expect, onTestFinished, test } from 'vitest';
import { writeFiles } from '../../src/system/files.ts';
import { failure, shellOn, shellWith } from '../cli/shell.ts';
import { silentFile } from '../support/mpd-server.ts';
import { field, letterSongs } from '../support/player.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';
import { decoded, id3, music, snapshot } from './music.ts';

const FAULTS = fileURLToPath(new URL('faults.cjs', import.meta.url));
const RETAG = ['tag', 'album', 'New', '--where', 'album:Old'];

async function library(files: Record<string, Buffer>) {
  const shell = await shellOn({ audio: true, files });
  const folder = shell.mpd.musicDirectory;
  return {
    ...shell,
    folder,
    albums: () =>
      Promise.all(Object.keys(files).map(async (file) => (await parseFile(join(folder, file))).common.album)),
    withFault: (FAULT: string) => shellWith({ ...shell.env, FAULT, NODE_OPTIONS: `--require "${FAULTS}"` }),
  };
}

test('tacet tag changes just the songs that match, after a dry run, and tacet undo takes it back', async () => {
  const { mpd, tacet, output, json } = await shellOn({ audio: true, songs: letterSongs(6) });
  const before = snapshot(mpd.musicDirectory);
  const line = ['tag', 'album', 'Mended', '--where', 'album:"Album 2"'];
  expect(await output(...line, '--dry-run')).toContain('D.flac: Album: Album 2 → Mended\n');
  expect(await json('untag', 'track', '--where', '(title == "B")', '--dry-run')).toEqual([
    { file: 'B.flac', tag: 'Track', old: ['2'], new: [] },
  ]);
  expect(await tacet(...line, '--json')).toEqual(failure(2, 'Only --dry-run prints'));
  expect(await tacet('tag', 'album', 'X')).toEqual(failure(2, '--where'));
  expect(await tacet('tag', 'date', 'May', '--where', 'A')).toEqual(failure(2, 'not a date'));
  expect(await tacet('tag', 'album', 'X', '--where', 'artist:Artsit')).toEqual(failure(1, 'No song matches'));
  expect(snapshot(mpd.musicDirectory)).toEqual(before);

  const albums = async () => field(await mpd.send('list album'), 'Album');
  await output(...line);
  expect(await albums()).toEqual(['Album 1', 'Mended']);
  expect(await output('list', 'album')).toBe('Album 1\nMended\n');
  await output('undo');
  expect(await albums()).toEqual(['Album 1', 'Album 2']);
  expect(await output('list', 'album')).toBe('Album 1\nAlbum 2\n');
});

test('a kill at any stage leaves each file old or new, and undo then puts back those that were done', async () => {
  const l = await library({ '1.opus': music()['song.opus'], '2.m4a': music()['fast.m4a'] });
  const paths = ['1.opus', '2.m4a'].map((name) => join(l.folder, name));
  const [audio, second] = [decoded(paths), snapshot(l.folder)['2.m4a']];
  for (const stage of [
    'openSync 1',
    'writeSync 1',
    'writeSync 3',
    'futimesSync 1',
    'fsyncSync 1',
    'closeSync 1',
    'renameSync 1',
  ]) {
    const before = snapshot(l.folder)['1.opus'];
    expect((await l.withFault(`SIGKILL ${stage}`).tacet(...RETAG)).status, stage).toBe(null);
    expect(snapshot(l.folder), stage).toMatchObject({ '1.opus': before, '2.m4a': second });
  }
  expect(await l.withFault('SIGINT openSync 1').tacet(...RETAG)).toEqual(failure(1, 'Stopped'));
  await l.output('undo');
  expect((await l.withFault('SIGKILL after-renameSync 1').tacet(...RETAG)).status).toBe(null);
  expect(await l.albums()).toEqual(['New', 'Old Album']);
  await l.output('undo');
  expect(await l.albums()).toEqual(['Old Album', 'Old Album']);
  expect(Object.keys(snapshot(l.folder))).toEqual(['1.opus', '2.m4a']);
  expect(decoded(paths)).toEqual(audio);
});

test('a full disk and a read-only folder cost only their files, and a failed undo can be tried again', async () => {
  const l = await library({
    'a/1.ogg': music()['song.ogg'],
    'a/2.mp3': music()['v4.mp3'],
    'b/3.flac': music()['song.flac'],
  });
  const before = snapshot(l.folder);
  chmodSync(join(l.folder, 'b'), 0o555);
  onTestFinished(() => chmodSync(join(l.folder, 'b'), 0o755));
  // The system itself cuts the write of the large file short.
  expect(await l.bash('ulimit -f 100; tacet "$@"', ...RETAG)).toEqual(
    failure(
      1,
      /1 of 2 songs · skipped 2 \(1.ogg: the copy would be too large a file; 3.flac: the folder is read-only\)/,
    ),
  );
  expect(snapshot(l.folder)).toEqual({ ...before, 'a/2.mp3': expect.any(String) });
  const written = snapshot(l.folder);
  for (const stage of ['openSync 1', 'writeSync 2', 'fsyncSync 1', 'renameSync 1']) {
    expect(await l.withFault(`full ${stage}`).tacet('undo'), stage).toEqual(
      failure(1, 'skipped 2.mp3: the disk is full'),
    );
    expect(snapshot(l.folder)).toEqual(written);
  }
  renameSync(join(l.folder, 'a'), join(l.folder, 'unplugged'));
  expect(await l.tacet('undo')).toEqual(failure(1, 'Undo is stuck .*not in the music folder'));
  renameSync(join(l.folder, 'unplugged'), join(l.folder, 'a'));
  await l.output('undo');
  expect(await l.albums()).toEqual(Array(3).fill('Old Album'));
});

test('owner, mode and links stay, and nothing outside the music folder is written', async () => {
  const flac = music()['song.flac'];
  const l = await library({
    'own.flac': flac,
    'hard.flac': flac,
    '.hidden/real.flac': flac,
    'frozen.flac': flac,
  });
  const at = (name: string) => join(l.folder, name);
  const outside = temporaryFolder();
  writeFiles(outside, [['far.flac', flac]]);
  symlinkSync(join(outside, 'far.flac'), at('far.flac'));
  symlinkSync(outside, at('drive'));
  symlinkSync('.hidden/real.flac', at('link.flac'));
  linkSync(at('hard.flac'), join(outside, 'seeded'));
  chmodSync(at('frozen.flac'), 0o444);
  chmodSync(at('own.flac'), 0o664);
  // Only root can give a file away.
  if (process.getuid?.() === 0) chownSync(at('own.flac'), 1234, 5678);
  const { uid, gid, mode } = statSync(at('own.flac'));
  await l.output('update', '--wait');

  const { stderr } = await l.tacet(...RETAG);
  expect(stderr).toContain('far.flac, far.flac: its link leads out of the music folder');
  expect(stderr).toContain('hard.flac: it has hard links');
  expect(stderr).toContain('frozen.flac: the file is read-only');
  expect(await l.albums()).toEqual(['New', 'Old Album', 'New', 'Old Album']);
  expect(statSync(at('own.flac'))).toMatchObject({ uid, gid, mode });
  expect(lstatSync(at('link.flac')).isSymbolicLink()).toBe(true);
  expect(Object.keys(snapshot(outside))).toEqual(['far.flac', 'seeded']);
  expect(readFileSync(join(outside, 'far.flac')).equals(flac)).toBe(true);
});

test('tags in a place where tacet does not write are named as the reason', async () => {
  const bare = music()['bare.flac'];
  const l = await library({
    'keys.m4a': music()['keys.m4a'],
    'v2.flac': Buffer.concat([id3(3, [['TALB', '\0Old Album']]), bare]),
    'v1.flac': Buffer.concat([bare, music()['v3.mp3'].subarray(-128)]),
  });
  const before = snapshot(l.folder);
  const { stderr } = await l.tacet(...RETAG);
  expect(stderr).toContain('keys.m4a: its tags are QuickTime metadata keys');
  expect(stderr).toMatch(/v\d.flac, v\d.flac: its tags are ID3/);
  expect(snapshot(l.folder)).toEqual(before);
});

test("extended attributes stay, also where cp is busybox's, or else there is a warning", async () => {
  const l = await library({ 'a.flac': music()['song.flac'] });
  const path = join(l.folder, 'a.flac');
  execFileSync('setfattr', ['-n', 'user.xdg.tags', '-v', 'dear', path]);
  const attributes = () => `${execFileSync('getfattr', ['--absolute-names', '-d', path])}`;
  const PATH = temporaryFolder();
  const provide = (name: string, program = name) =>
    symlinkSync(`${execFileSync('sh', ['-c', `command -v ${program}`])}`.trim(), join(PATH, name));
  const retag = (album: string, env = {}) =>
    shellWith({ ...l.env, ...env }).tacet('tag', 'album', album, '--where', 'title:Old');

  expect([(await retag('GNU')).stderr, attributes()]).toEqual(['', expect.stringContaining('dear')]);
  provide('cp', 'busybox');
  provide('getfattr');
  provide('setfattr');
  expect([(await retag('Attr', { PATH })).stderr, attributes()]).toEqual([
    '',
    expect.stringContaining('dear'),
  ]);
  rmSync(join(PATH, 'getfattr'));
  expect((await retag('Bare', { PATH })).stderr).toContain('extended attributes, if any, could not be kept');
  expect(await l.albums()).toEqual(['Bare']);
});

test('a path that the server sends cannot lead out of the music folder', async () => {
  const songs = ['../escape.flac', 'a/../../escape.flac'].map((file) => ({ file, tags: { Album: 'Old' } }));
  const { mpd, tacet } = await shellOn({ songs });
  writeFiles(mpd.directory, [silentFile({ file: 'escape.flac', tags: { Album: 'Old' } })]);
  const before = readFileSync(join(mpd.directory, 'escape.flac'));
  expect(await tacet(...RETAG)).toEqual(failure(1, 'escape.flac: it is not in the library'));
  expect(readFileSync(join(mpd.directory, 'escape.flac'))).toEqual(before);
});
