import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { failure, shellOn } from '../cli/shell.ts';
import { startMopidy } from '../support/mopidy.ts';
import { minorVersion } from '../support/mpd-database.ts';
import { startMpd } from '../support/mpd-server.ts';
import { field, letterSongs, openPlayer, type TestPlayer } from '../support/player.ts';

const config = { audio_output: ['Hall', 'Kitchen speakers'].map((name) => ({ type: 'null', name })) };
const KITCHEN = ['newpartition kitchen', 'partition kitchen', 'add K.flac', 'add L.flac'];
const HAS_PARTITIONS = minorVersion() >= 22;
const partitionTest = test.runIf(HAS_PARTITIONS);

async function choose(t: Pick<TestPlayer, 'press'>, row: string) {
  await t.press(`/${row}<Enter>`);
  await t.press('<Esc>');
  await t.press('<Enter>');
}

async function lettersIn(t: TestPlayer, partition: string) {
  return field(await t.mpd.send(`partition ${partition}`, 'playlistinfo'), 'Title').join('');
}

test('Enter toggles an output, and the screen follows other clients without losing its place', async () => {
  const t = await openPlayer({ config });
  await t.press('7');
  await t.press('j<Enter>');
  expect(t.cursorLine()).toMatch(/Off +Kitchen speakers/);
  expect(field(await t.mpd.send('outputs'), 'outputenabled')).toEqual(['1', '0']);
  await t.other('enableoutput 1', 'crossfade 4', ...(HAS_PARTITIONS ? ['newpartition attic'] : []));
  expect(t.cursorLine()).toMatch(/On +Kitchen speakers/);
  expect(t.screen()).toMatch(/Crossfade +4 s/);
  expect(/Switch to +attic/.test(t.screen())).toBe(HAS_PARTITIONS);
});

test('fades, ReplayGain and oneshot modes are set from their rows', async () => {
  const t = await openPlayer({ rows: 40 });
  await t.press('7');
  for (const [row, value] of [
    ['Crossfade', '3'],
    ['MixRamp delay', '1.5'],
    ['MixRamp level', '-17'],
  ] as const) {
    await choose(t, row);
    await t.press(`${value}<Enter>`);
  }
  await choose(t, 'ReplayGain');
  await t.press('<Enter>');
  await choose(t, 'Single');
  await t.press('<Enter>');
  expect(t.screen()).toMatch(/Crossfade +3 s.*\n.*1\.5 s.*\n.*-17 dB.*\n.*album.*\n.*Single +once/);
  expect(t.screen()).toContain('12 songs · 4 albums · 2 artists');
  await t.press(':mixramp-delay off<Enter>');
  expect(await t.serverStatus('mixrampdelay')).toBeUndefined();
  await t.press(':crossfade soon<Enter>');
  expect(t.footer()).toContain('"soon" is not a crossfade');
});

partitionTest('a partition is created, given an output, emptied and deleted', async () => {
  const t = await openPlayer({ config });
  await t.press('7');
  await choose(t, 'Create');
  await t.press('kitchen<Enter>');
  await choose(t, 'Switch to kitchen');
  await choose(t, 'Kitchen speakers');
  expect(t.screen()).toMatch(/On +Kitchen speakers.*\n.*Move here +Hall/);
  await t.press(':partition delete kitchen<Enter>');
  expect(t.footer()).toContain('Switch to another partition');
  await t.press(':partition switch default<Enter>');
  await t.press(':output toggle Kitchen speakers<Enter>');
  expect(t.footer()).toContain('in another partition');
  await t.press(':output move Kitchen speakers<Enter>');
  await t.press(':partition delete kitchen<Enter>');
  expect(t.footer()).toContain('Deleted partition kitchen');
  expect(field(await t.mpd.send('listpartitions'), 'partition')).toEqual(['default']);
});

partitionTest('no mark, undo step, timer or history comes along to another partition', async () => {
  const t = await openPlayer();
  await t.other(...KITCHEN);
  await t.press('D');
  await t.press('u');
  await t.press('ggd  :sleep 30m<Enter>');
  expect(await t.context.history.list()).toHaveLength(1);
  await t.press(':partition switch kitchen<Enter>');
  expect(t.footer()).toContain('Switched to partition kitchen; the stop timer is off');
  expect(t.letters()).toBe('KL');
  expect(t.screen()).not.toContain('▌');
  expect(await t.context.history.list()).toEqual([]);
  await t.press('u');
  expect(t.footer()).toContain('Nothing to undo');
  expect([await lettersIn(t, 'default'), await lettersIn(t, 'kitchen')]).toEqual(['BCDEFGHIJKL', 'KL']);
});

partitionTest('on a slow link, edits typed before and after a switch land in their own queues', async () => {
  const t = await openPlayer({ lag: 60 });
  await t.other(...KITCHEN);
  await t.press('dd:partition switch kitchen<Enter>d');
  expect([await lettersIn(t, 'default'), await lettersIn(t, 'kitchen')]).toEqual(['CDEFGHIJKL', 'L']);
});

partitionTest(
  'a partition that is gone after a restart is reported, and its queue is kept in its history',
  async () => {
    const t = await openPlayer();
    await t.other(...KITCHEN);
    await t.press(':partition switch kitchen<Enter>');
    await t.press('d');
    await t.mpd.restart();
    await t.shows('Partition kitchen is gone from MPD; now in default');
    await t.press('u');
    expect(t.letters()).toBe('ABCDEFGHIJKL');
    expect(await t.serverLetters()).toBe('ABCDEFGHIJKL');
    await t.press(':partition create kitchen<Enter>:partition switch kitchen<Enter>');
    await t.press(':history 1<Enter>');
    expect(await lettersIn(t, 'kitchen')).toBe('L');
  },
);

test('a read-only password sees the settings and is told what it may not change', async () => {
  const t = await openPlayer({ config: { default_permissions: 'read' }, rows: 40 });
  await t.press('7');
  expect(t.screen()).toMatch(/Silence +needs the admin password[\s\S]*ReplayGain +off/);
  expect(t.screen()).not.toMatch(/Create…|Rescan/);
  await t.press('<Enter>');
  expect(t.footer()).toContain('This password does not allow');
});

test('the player switches to a named server, and stays where it is if that cannot be reached', async () => {
  const attic = await startMpd({ songs: letterSongs(3) });
  onTestFinished(() => attic.stop());
  await attic.send('add C.flac');
  const servers = { attic: { host: attic.socket }, gone: { host: join(attic.directory, 'none') } };
  const t = await openPlayer({ settings: { servers } });
  await t.press(':server gone<Enter>');
  expect(t.footer()).toContain('Cannot reach MPD');
  await t.press(':server atic<Enter>');
  expect(t.footer()).toContain('did you mean "attic"?');
  await t.press('7');
  await choose(t, 'Switch to attic');
  await t.shows('Switched to attic');
  await expect.poll(t.letters).toBe('C');
});

test('scripts can read and set the same things', async () => {
  const { output, json, tacet } = await shellOn({ songs: letterSongs(3) });
  await output('crossfade', '5');
  await output('mixramp-db', '-17');
  await output('replay-gain', 'album');
  expect(
    await Promise.all(
      ['crossfade', 'mixramp-db', 'mixramp-delay', 'replay-gain'].map((name) => output(name)),
    ),
  ).toEqual(['5\n', '-17\n', 'off\n', 'album\n']);
  expect(await json('stats')).toMatchObject({ songs: 3, albums: 1, artists: 1, duration: 603 });
  if (!HAS_PARTITIONS) return expect(await tacet('partitions')).toEqual(failure(1, 'need MPD 0.22'));
  await output('partitions', 'create', 'kitchen');
  expect(await output('partitions')).toBe('default\nkitchen\n');
});

test('with Mopidy, what it lacks is left out and the rest works', async () => {
  const mpd = await startMopidy({ songs: [{ file: 'A.flac', duration: 2, tags: { Title: 'A' } }] });
  onTestFinished(mpd.stop);
  const t = await openPlayer({ mpd, setup: [] });
  await t.press('7');
  expect(t.screen()).toMatch(/Mute[\s\S]*Mopidy +has no partitions/);
  expect(t.screen()).not.toMatch(/Crossfade|Unavailable/);
  await choose(t, 'Single');
  expect(await t.serverStatus('single')).toBe('1');
  await t.press(':crossfade 2<Enter>');
  expect(t.footer()).toContain('Mopidy has no crossfade');
}, 120_000);
