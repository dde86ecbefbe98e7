import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { minorVersion } from '../support/mpd-database.ts';
import { field, letterSongs, openPlayer, type TestPlayer } from '../support/player.ts';

const CUE = `PERFORMER "Cue Band"
FILE "A.flac" WAVE
${['One', 'Two', 'Three', 'Four']
  .map((title, index) => `TRACK 0${index + 1} AUDIO\nTITLE "${title}"\nINDEX 01 0${index}:00:00\n`)
  .join('')}`;
const IMAGE = { audio: true, songs: letterSongs(6), files: { 'x.cue': CUE } };
const LOADED = ['load x.cue'];
const BY_URI = [1, 2, 3, 4].map((track) => `add x.cue/track000${track}`);

async function row(t: TestPlayer, position: number) {
  const song = await t.mpd.send(`playlistinfo ${position}`);
  return [...field(song, 'Title'), ...field(song, 'Range')].join(' ');
}

describe.each([
  ['loaded from its sheet', LOADED],
  // A cue sheet is a folder from MPD 0.22 on.
  ...(minorVersion() >= 22 ? [['added by its URI', BY_URI] as const] : []),
])('a cue track %s', (_, setup) => {
  test('takes ranges within itself, and is whole again without one', async () => {
    const t = await openPlayer({ ...IMAGE, setup });
    await t.press('jj');
    for (const [keys, range, message] of [
      [':range 0:10 0:20<Enter>', '130.000-140.000', 'Limited "Three" to 0:10–0:20'],
      [':range 0:30<Enter>', '150.000-180.000', 'to 0:30–end'],
      [':range 0:05 2:00<Enter>', '125.000-180.000', 'to 0:05–end'],
      [':range 1:00<Enter>', '125.000-180.000', '1:00 is past the end of "Three"'],
      [':range<Enter>', '120.000-180.000', 'Made "Three" play whole'],
      ['uu', '150.000-180.000', 'Undid'],
      ['uu', '120.000-180.000', 'Undid'],
      ['U', '130.000-140.000', 'Redid'],
      ['du', '130.000-140.000', 'Undid'],
      ['D', '', 'Cleared'],
      [':history 1<Enter>', '130.000-140.000', 'Restored'],
      [':3<Enter>:range<Enter>', '120.000-180.000', 'play whole'],
    ] as const) {
      await t.press(keys);
      expect(t.footer(), keys).toContain(message);
      if (range) expect(await row(t, 2), keys).toBe(`Three ${range}`);
    }
  });

  test('comes back from a cut with random on', async () => {
    const t = await openPlayer({ ...IMAGE, setup });
    await t.press(':range 0:05 0:10<Enter>');
    await t.other('add B.flac', 'play 4', 'random 1', 'prio 9 2');
    await t.press('d');
    await t.press('u');
    expect([t.footer(), await row(t, 0)]).toEqual([expect.stringMatching(/^ Undid/), 'One 5.000-10.000']);
  });
});

test('a track whose sheet is gone keeps its bounds', async () => {
  const t = await openPlayer({ ...IMAGE, setup: LOADED });
  rmSync(join(t.mpd.musicDirectory, 'x.cue'));
  await t.press('jj:range 0:10 0:20<Enter>');
  expect(await row(t, 2)).toBe('Three 130.000-140.000');
  await t.press(':range<Enter>');
  expect(await row(t, 2)).toBe('Three 120.000-180.000');
});

test('the image itself counts from its start', async () => {
  const t = await openPlayer({ ...IMAGE, setup: ['addid A.flac'] });
  await t.press(':range 1:00 2:00<Enter>');
  await t.press(':range 2:10 2:20<Enter>');
  expect(await row(t, 0)).toBe('A 130.000-140.000');
  await t.press('du');
  expect(await row(t, 0)).toBe('A 130.000-140.000');
  await t.press(':range<Enter>');
  expect(await row(t, 0)).toBe('A');
});

describe('with random on', () => {
  /** The playing song is first in the random order, so MPD takes position 0 for it. */
  const open = () => openPlayer({ audio: true, setup: ['add /', 'play 5', 'random 1', 'prio 9 3'] });

  test('the song that MPD mistakes for the playing one takes a range, and nothing else changes', async () => {
    const t = await open();
    const [letters, next] = [await t.serverLetters(), await t.serverStatus('nextsongid')];
    await t.press('gg:range 0:10 0:20<Enter>');
    expect(t.footer()).toContain('Limited');
    expect(await row(t, 0)).toBe(`${letters[0]} 10.000-20.000`);
    await t.press('d');
    await t.press('u');
    expect(await row(t, 0)).toBe(`${letters[0]} 10.000-20.000`);
    expect([await t.serverLetters(), await t.serverStatus('nextsongid')]).toEqual([letters, next]);
  });

  test('the next song plays with its new range', async () => {
    const t = await open();
    // A seek afterwards would hand the next song to the player anew.
    await t.other('pause 1', 'seekcur 204');
    await t.press(':4<Enter>:range 0:10 1:00<Enter>');
    await t.press('p');
    await expect.poll(() => t.serverStatus('song')).toBe('3');
    expect([await t.serverStatus('duration'), await t.serverStatus('random')]).toEqual(['50.000', '1']);
  });

  test('the playing song is refused', async () => {
    const t = await open();
    await t.press('o:range 0:10 0:20<Enter>');
    expect(t.footer()).toContain('Not done: MPD cannot change the range of the playing song');
    expect(await row(t, 5)).toMatch(/^.$/);
  });
});
