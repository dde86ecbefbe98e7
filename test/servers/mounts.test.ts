import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { withoutLogin } from '../../src/backend/storage.ts';
import { failure, shellOn, shellWith } from '../cli/shell.ts';
import { serverWith } from '../mpd/setup.ts';
import { silentFile, type TestMpd } from '../support/mpd-server.ts';
import { field, openPlayer } from '../support/player.ts';
import { isolatedEnv } from '../support/pty.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';
import { mountingIn, startWebDav } from './webdav.ts';

const song = (file: string) => ({ file, duration: 1, tags: { Title: file } });
const listed = async (mpd: TestMpd) => field(await mpd.send('listall'), 'file').sort();

async function mountable() {
  const config = mountingIn(temporaryFolder());
  const mpd = await serverWith({ songs: [song('home/0.flac')], audio: true, config });
  const files = new Map(['Marsh/Tide/1.flac', 'Marsh/2.flac', 'Oda/3.flac'].map(song).map(silentFile));
  const uri = await startWebDav(files, onTestFinished);
  return { mpd, files, uri, withLogin: uri.replace('//', '//me:secret@') };
}

test('storage is mounted on the Server screen, added from, scanned with the rest and unmounted', async () => {
  const { mpd, files, uri, withLogin } = await mountable();
  const t = await openPlayer({ mpd, setup: [], rows: 40 });
  const choose = async (row: string, answer: string) => {
    await t.press(`7/${row}<Enter>`);
    await t.press(`<Esc><Enter>${answer}<Enter>`);
  };
  await choose('storage as', `nas ${withLogin}`);
  await expect.poll(() => listed(mpd)).toHaveLength(4);
  await t.shows(new RegExp(`nas +${uri}`));
  expect(t.screen()).not.toContain('secret');

  await t.press(':add nas/Oda/3.flac<Enter>');
  await t.press('3/nas<Enter>');
  await t.press('lgga');
  expect((await t.serverFiles()).join()).toBe('nas/Oda/3.flac,nas/Marsh/Tide/1.flac,nas/Marsh/2.flac');

  files.set(...silentFile(song('Oda/4.flac')));
  await shellWith(isolatedEnv({ MPD_HOST: mpd.socket })).output('update', '--wait');
  expect(await listed(mpd)).toContain('nas/Oda/4.flac');

  await choose('drop its', 'nas');
  expect(await listed(mpd)).toEqual(['home/0.flac']);
  expect(t.screen()).not.toContain(uri);
});

test('the shell lists, makes and removes mounts, names each mistake and shows no password', async () => {
  const { mpd, uri, withLogin } = await mountable();
  const { tacet, output, json, home } = shellWith(isolatedEnv({ MPD_HOST: mpd.socket }));
  const log = join(home, 'log');
  await output('mount', 'nas', withLogin, '--log', log);
  expect(readFileSync(log, 'utf8')).toContain('me:(hidden)@');
  expect(await json('mounts')).toEqual([{ path: 'nas', uri }]);
  expect(
    await Promise.all([
      tacet('mount', 'nas', uri),
      tacet('mount', 'home', `${uri}/Oda`),
      tacet('mount', 'far', 'gopher://me:secret@127.0.0.1/x'),
      tacet('mount', withLogin, 'nas'),
      tacet('unmount', 'naz'),
    ]),
  ).toEqual([
    failure(1, '"nas" is a mount already'),
    failure(1, 'has a folder "home" already'),
    failure(1, 'no storage plugin for gopher://127.0.0.1/x'),
    failure(2, `"${uri}" cannot be a mount point`),
    failure(1, 'There is no mount "naz"'),
  ]);
  await output('unmount', 'nas');
  expect(field(await mpd.send('listmounts'), 'mount')).toEqual(['']);
});

test('a mount without a cache folder names the setting', async () => {
  const t = await openPlayer();
  await t.press(`:mount nas ${await startWebDav(new Map(), onTestFinished)}<Enter>`);
  expect(t.footer()).toContain('cache_directory');
});

test('a satellite says that it cannot tell when a scan ends', async () => {
  const main = await serverWith();
  const database = [{ plugin: 'proxy', host: '127.0.0.1', port: main.port }];
  const { tacet, output } = await shellOn({ config: { db_file: undefined, database } });
  await output('update');
  expect(await tacet('update', '--wait')).toEqual(failure(1, 'satellite'));
});

test.each([
  ['smb://me:p@ss@nas/music', 'smb://nas/music'],
  ['smb://me:a/b@nas/m@c', 'smb://nas/m@c'],
  ['nfs://token@nas', 'nfs://nas'],
  ['http://nas:8080/me@home', 'http://nas:8080/me@home'],
  ['http://[::1]/me@home', 'http://[::1]/me@home'],
])('%s is shown as %s', (uri, shown) => expect(withoutLogin(uri)).toBe(shown));
