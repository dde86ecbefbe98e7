import { expect, test } from 'vitest';
import { playerWith } from './files.ts';

test('vim: counts move, cut, yank and choose a screen', async () => {
  const tacet = await playerWith('preset = "vim"');
  await tacet.press('10j');
  expect(tacet.cursorLine()).toContain(' K ');
  await tacet.press('2G3dd');
  expect(await tacet.serverLetters()).toBe('AEFGHIJKL');
  await tacet.press('.');
  expect(await tacet.serverLetters()).toBe('AHIJKL');
  await tacet.press('ggP99G');
  expect(await tacet.serverLetters()).toBe('EFGAHIJKL');
  await tacet.press('k2yyggp');
  expect(await tacet.serverLetters()).toBe('EKLFGAHIJKL');
  await tacet.press('ggVjd3<Esc>2J');
  expect(await tacet.serverLetters()).toBe('FGLAHIJKL');
  await tacet.press('/"k"<Enter>');
  expect(tacet.footer()).toContain('Match');
  await tacet.press('3gt');
  expect(tacet.context.store.getState().screen).toBe('files');
});

test('ncmpcpp: its keys move, crop and add, and tu undoes', async () => {
  const tacet = await playerWith('preset = "ncmpcpp"');
  await tacet.press('n');
  expect(await tacet.serverLetters()).toBe('BACDEFGHIJKL');
  await tacet.press('C2 ');
  expect(await tacet.serverLetters()).toBe('AA');
  await tacet.press('tutu');
  expect(await tacet.serverLetters()).toBe('BACDEFGHIJKL');
});

test('rmpc: its keys clear, add all and set modes', async () => {
  const tacet = await playerWith('preset = "rmpc"');
  await tacet.press('dD');
  expect(await tacet.serverLetters()).toBe('');
  await tacet.press('2Ax');
  expect(await tacet.serverLetters()).toBe('ABCDEFGHIJKL');
  expect(await tacet.serverStatus('random')).toBe('1');
});

test('a custom sequence shows among all the next keys and in help, and runs', async () => {
  const tacet = await playerWith('[keys]\n"g s" = "sort -title"\n[keys.files]\nx = "next"');
  await tacet.press('g');
  for (const hint of ['s sort -title', 'g top', 'U rescan', 'l locate'])
    expect(tacet.screen()).toContain(hint);
  await tacet.press('s');
  expect(await tacet.serverLetters()).toBe('LKJIHGFEDCBA');
  await tacet.press('?/"-title"<Enter>');
  expect(tacet.screen()).toMatch(/gs +Sort by tags: -title/);
  await tacet.press('<Esc>/on files<Enter>');
  expect(tacet.screen()).toMatch(/x +Play the next song \(on files\)/);
});

test('Cyrillic and Greek keys work by position, but type themselves in a prompt', async () => {
  const tacet = await playerWith('[keys]\n"ы" = "bottom"');
  await tacet.press('оовппξδ');
  expect(await tacet.serverLetters()).toBe('ADEFGHIJKL');
  await tacet.press('ы');
  expect(tacet.cursorLine()).toContain(' L ');
  await tacet.press('.ночь');
  expect(tacet.footer()).toContain('/ночь');
  expect(await tacet.serverLetters()).toBe('ADEFGHIJKL');
});
