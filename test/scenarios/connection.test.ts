import { join } from 'node:path';
import { expect, test } from 'vitest';
import { attachPlayer, openPlayer } from '../support/player.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

const LOCKED = { password: 'secret@read,add,player,control', default_permissions: '' };

test('with MPD unreachable the player opens, says why and points to the two flags', async () => {
  const socket = join(temporaryFolder(), 'nothing');
  const t = attachPlayer({ host: socket }, { columns: 120 });
  await t.shows('MPD cannot be reached');
  expect(t.screen()).toContain(socket);
  expect(t.screen()).toMatch(/no such socket[\s\S]*--local[\s\S]*--demo/);
  await t.press('p');
  expect(t.footer()).toContain('Not connected');
});

test('a password is asked for, hidden while typed, and asked again when wrong', async () => {
  const t = await openPlayer({ config: LOCKED });
  await t.press('nope');
  expect(t.footer()).toBe(' Password: ••••');
  await t.press('<Enter>');
  expect(t.footer()).toContain('Wrong password');
  await t.press('secret<Enter>');
  expect(t.letters()).toBe('ABCDEFGHIJKL');
});

test('after MPD restarts with other ids, the queue is read anew and edits hit the right song', async () => {
  const t = await openPlayer({ config: LOCKED, password: 'secret' });
  await t.press('ddj ');
  await t.mpd.restart();
  await t.shows('Connected to');
  await t.settled();
  expect(t.screen()).toContain('1 selected');
  await t.press('d');
  expect(await t.serverLetters()).toBe('CEFGHIJKL');
  expect(t.letters()).toBe('CEFGHIJKL');
});

test('keys pressed while disconnected are refused, not saved up', async () => {
  const t = await openPlayer();
  await t.other('save before');
  await t.mpd.kill();
  await t.shows('Reconnecting');
  await t.press('d');
  expect(t.footer()).toContain('Not connected');
  await t.mpd.restart();
  await t.shows(/Connected to|unseen/);
  await t.other('clear', 'load before');
  expect(t.letters()).toBe('ABCDEFGHIJKL');
  expect(t.relay.sent()).not.toContain('deleteid');
});

test('without a mixer the volume keys say so', async () => {
  const t = await openPlayer({ mixer: false });
  await t.press('+');
  expect(t.footer()).toContain('no mixer');
  expect(t.screen()).not.toContain('vol ');
});
