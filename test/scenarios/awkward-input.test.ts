import { expect, test } from 'vitest';
import { rebind } from '../../src/commands/input/presets.ts';
import { fixedConfig } from '../support/config.ts';
import { openPlayer } from '../support/player.ts';
import { awkwardSongs } from '../support/songs.ts';

test('an arrow key that arrives in two packets is one key', async () => {
  const tacet = await openPlayer();
  tacet.stdin.write('\x1b[');
  await new Promise(setImmediate);
  // Alone, this key would clear the queue.
  await tacet.press('D');
  expect(await tacet.serverLetters()).toBe('ABCDEFGHIJKL');
  tacet.stdin.write('\x1b[');
  await new Promise(setImmediate);
  await tacet.press('B');
  expect(tacet.cursorLine()).toContain(' B ');
});

test('a song with two artists shows both in the queue, and the filter finds it by either', async () => {
  const tacet = await openPlayer({ songs: awkwardSongs, columns: 160, setup: ['add wide', 'add duet.flac'] });
  expect(tacet.screen()).toMatch(/Oda Vinter, Marsh Choir +Two Voices/);
  for (const artist of ['vinter', 'marsh']) {
    await tacet.press(`/${artist}`);
    expect(tacet.rows()).toEqual(['Two Voices']);
    await tacet.press('<Esc>');
  }
});

test('Ctrl-L bound to a command that fails is harmless in a prompt, and says why outside it', async () => {
  const config = fixedConfig();
  const keymap = rebind(config.keymap, { global: new Map([['ctrl-l', 'trim']]), screens: {} });
  const tacet = await openPlayer({ liveConfig: { ...config, keymap } });
  await tacet.press('/art<C-l>ist');
  expect(tacet.footer()).toContain('/artist');
  await tacet.press('<Enter><C-l>');
  expect(tacet.footer()).toContain('Nothing is playing');
});
