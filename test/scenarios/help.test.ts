import { expect, test } from 'vitest';
import { helpByTopic } from '../../src/commands/help.ts';
import { defaultKeymap } from '../../src/commands/input/keymap.ts';
import { PRESETS, rebind } from '../../src/commands/input/presets.ts';
import { COMMANDS } from '../../src/commands/table.ts';
import { openPlayer } from '../support/player.ts';

test('at 80 columns the help starts with commands that have keys, and no column runs into the next', async () => {
  const tacet = await openPlayer({ rows: 50 });
  await tacet.press('?');
  expect(tacet.screen()).toMatch(/:redraw\n.*:visualiser\n.*:password/);
  expect(tacet.screen()).toMatch(/or repeat it +:single\n/);
  expect(tacet.screen()).not.toMatch(/\w:[a-z]|…\w/);
});

test('a near miss among many choices is answered with the guess, within 80 columns', async () => {
  const tacet = await openPlayer();
  await tacet.press(':screen serch<Enter>');
  expect(tacet.footer()).toContain('did you mean "search"?');
});

test('a key that starts typing a command is listed under the topic of that command', () => {
  const help = helpByTopic(COMMANDS, rebind(defaultKeymap(COMMANDS), PRESETS.ncmpcpp));
  const topics = [...help].filter(([, rows]) => rows.some(({ line }) => line === 'command-line sort'));
  expect(topics.map(([topic]) => topic)).toEqual(['Editing']);
});

test('at 80 columns the help names every command that has no key', async () => {
  const tacet = await openPlayer({ rows: 200 });
  await tacet.press('?');
  const keyless = tacet
    .screen()
    .split('\n')
    .filter((line) => /^ {20,24}[A-Z]/.test(line));
  expect(keyless.length).toBeGreaterThan(20);
  expect(keyless.filter((line) => !/ :[a-z]/.test(line))).toEqual([]);
});
