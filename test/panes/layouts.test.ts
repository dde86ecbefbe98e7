import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readConfig } from '../../src/app/settings/read-config.ts';
import { fitPlan } from '../../src/model/layout/fit-plan.ts';
import { kindOf, PANE_NAMES } from '../../src/model/layout/pane-kinds.ts';
import { parsePlan } from '../../src/model/layout/plan.ts';
import { placeLayout } from '../../src/model/layout/tree.ts';
import { letterSongs, openPlayer } from '../support/player.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

const ALL = { hasSong: true, hasCover: true, hasLyrics: true, hasSound: true };

function placed(line: string, columns: number, rows: number, showing = {}) {
  const layout = fitPlan(parsePlan(line), { columns, rows }, { ...ALL, ...showing }, 'queue');
  return layout ? placeLayout(layout, { x: 0, y: 0, columns, rows }) : [];
}

const sizes = (...given: Parameters<typeof placed>) =>
  placed(...given)
    .filter(({ pane }) => pane !== 'divider')
    .map(({ pane, columns, rows }) => `${pane} ${columns}x${rows}`)
    .join(', ');

function configOf(text: string) {
  const path = join(temporaryFolder(), 'config.toml');
  writeFileSync(path, text);
  return readConfig(path, {});
}

test('shares and cells size the panes, and those without room or content drop out', () => {
  const line = 'queue | (cover / lyrics / spectrum:8):30%';
  expect(sizes(line, 141, 50)).toBe('queue 98x50, cover 40x20, lyrics 40x20, spectrum 40x8');
  expect(sizes(line, 141, 50, { hasCover: false, hasSound: false })).toBe('queue 98x50, lyrics 40x50');
  expect(sizes(line, 141, 50, { hasCover: false, hasSound: false, hasLyrics: false })).toBe('queue 141x50');
  expect(sizes('library | queue:40%', 101, 20)).toBe('library 60x20, queue 40x20');
  expect(sizes('library | queue:40%', 50, 20)).toBe('queue 50x20');
  expect(sizes('queue | files / next:2', 81, 20)).toBe('queue 40x20, files 40x17, shelf 40x1, next 38x2');
});

test('in any layout and window the panes lie inside, apart and large enough', () => {
  const extent = fc.constantFrom('', '', ':1', ':12', ':300', ':5%', ':20%');
  const line = fc
    .tuple(
      fc.shuffledSubarray([...PANE_NAMES], { minLength: 1, maxLength: 5 }),
      fc.infiniteStream(extent),
      fc.infiniteStream(fc.constantFrom('|', '/')),
    )
    .map(([panes, extents, signs]) =>
      panes.reduce(
        (left, pane) =>
          `(${left}${extents.next().value} ${signs.next().value} ${pane}${extents.next().value})`,
      ),
    );
  fc.assert(
    fc.property(
      line,
      fc.integer({ min: 1, max: 200 }),
      fc.integer({ min: 1, max: 60 }),
      (text, columns, rows) => {
        const panes = placed(text, columns, rows);
        expect(panes.some(({ pane }) => pane === 'queue')).toBe(text.includes('queue'));
        for (const [index, a] of panes.entries()) {
          expect(a.x + a.columns <= columns && a.y + a.rows <= rows).toBe(true);
          const least = a.pane === 'queue' ? undefined : kindOf(a.pane)?.least;
          expect(a.columns >= (least?.columns ?? 1) && a.rows >= (least?.rows ?? 1)).toBe(true);
          for (const b of panes.slice(0, index))
            expect(
              a.x >= b.x + b.columns || b.x >= a.x + a.columns || a.y >= b.y + b.rows || b.y >= a.y + a.rows,
            ).toBe(true);
        }
      },
    ),
    { seed: 15, numRuns: 400 },
  );
});

test.each([
  ['queue = "queue | covr"', 'layout.queue: "covr" is not a pane; did you mean "cover"?'],
  ['queue = "queue | (cover / lyrics"', '"(" is not closed'],
  ['queue = "queue cover"', '"|" or "/" is missing before "cover"'],
  ['queue = "queue |"', 'a pane is missing after "|"'],
  ['queue = "queue | cover:wide"', '":wide" is not a size'],
  ['queue = "queue:70% | cover:40%"', 'add up to 110%'],
  ['queue = "queue | queue"', '"queue" is there twice'],
  ['library = "files"', 'needs the pane "library"'],
  ['queue = 3', 'must be a line of panes'],
])('%s names its mistake', async (line, problem) => {
  expect((await configOf(`[layout]\n${line}\n`)).problems).toEqual([expect.stringContaining(problem)]);
});

test('a screen of the user gets a tab and a digit, and a key can name it', async () => {
  const { problems, keymap, settings } = await configOf(
    '[layout]\nmine = "files | queue"\n[keys]\nx = "screen mine"\n',
  );
  expect([problems, keymap?.global.get('8')]).toEqual([[], 'screen mine']);
  const t = await openPlayer({ columns: 120, settings });
  await t.press('<S-Tab>');
  expect(t.screen()).toMatch(/Server +Mine[\s\S]*A\.flac.*│.*Artist 1/);
});

test('the split queue shows what is added, and takes the focus, its own keys and a paste', async () => {
  const t = await openPlayer({ songs: letterSongs(24), columns: 120, rows: 16 });
  await t.press('2\\ja');
  expect(t.screen()).toMatch(/│ +› +30 +L /);
  await t.press('kly<C-w>ggP');
  expect(await t.serverLetters()).toMatch(/^AABCBCD/);
  await t.press('D');
  expect(await t.serverLetters()).toBe('');
  await t.press('u');
  await t.send('\x1b[<0;8;4M');
  expect(t.context.store.getState().focus).toBe('library');
  await t.press('<C-w>');
  await t.resize(50, 16);
  expect([t.context.store.getState().focus, t.screen().includes('│')]).toEqual(['library', false]);
});

test('a wide Queue has the side panel while a song plays, and a key hides it', async () => {
  const t = await openPlayer({ songs: letterSongs(2), audio: true, columns: 140, rows: 40 });
  expect(t.screen()).not.toContain('│');
  await t.press('<Enter>');
  expect(t.screen()).toMatch(/┬[\s\S]*│ A\b[\s\S]*│ Artist 1/);
  await t.press('|');
  expect(t.screen()).not.toContain('│');
  await t.resize(100, 40);
  await t.press('|');
  expect(t.screen()).toContain('│ Artist 1');
});

test('a layout with two dividers leaves neither behind', async () => {
  const t = await openPlayer({ columns: 120, settings: { layouts: { queue: 'queue | files | playlists' } } });
  expect(t.emulator.lines()[6]?.match(/│/g)).toHaveLength(2);
  await t.press('6');
  expect(t.screen()).not.toContain('│');
});
