import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lineOf, parseLine } from '../../src/commands/command-line.ts';
import { droppedNames } from '../../src/commands/input/dropped.ts';
import { COMMANDS } from '../../src/commands/table.ts';
import { UsageError } from '../../src/system/usage-error.ts';
import { playerWith, read } from '../config/files.ts';
import { openPlayer } from '../support/player.ts';

const ALL = 'ABCDEFGHIJKL';
const markedOn = (screen: string) => [...screen.matchAll(/▌.* ([A-L]) /g)].map(([, title]) => title).join('');

test('any address is refused as a usage error, or means the same when it is repeated', () => {
  const piece = fc.constantFrom(...'1 20 0 . $ % , + - g/ v/ / \\/ \\ a cut'.split(' '), ' ');
  const holds = (pieces: string[]) => {
    try {
      const invocation = parseLine(COMMANDS, `${pieces.join('')} cut`);
      expect(parseLine(COMMANDS, lineOf(invocation))).toEqual(invocation);
    } catch (error) {
      expect(error).toBeInstanceOf(UsageError);
    }
  };
  fc.assert(fc.property(fc.array(piece, { maxLength: 6 }), holds), { seed: 14, numRuns: 1000 });
  expect(parseLine(COMMANDS, 'g/AC\\/DC/ cut').address?.query?.text).toBe('AC/DC');
});

test('an address gives a command its rows, and each edit is one step', async () => {
  const t = await openPlayer();
  const cases = {
    '2,4 cut': 'AEFGHIJKL',
    '2,4del': 'AEFGHIJKL',
    '.,$ delete': 'ABC',
    '-1,+1 cut': 'ABFGHIJKL',
    '$-1,$ move 1': 'KLABCDEFGHIJ',
    '.,+2 move 2': 'ADEFBCGHIJKL',
    '1,2 move $': 'CDEFGHIJKLAB',
    'move 12': 'ABCEFGHIJKLD',
    '% sort -title': 'LKJIHGFEDCBA',
    '1,3 reverse': 'CBADEFGHIJKL',
    '5,6 crop': 'EF',
    '1,2 move-down': 'CABDEFGHIJKL',
    '1,2 move-here': 'CDABEFGHIJKL',
    '11,12 add': `${ALL}KL`,
    'g/sort:-title limit:2/ move 1': 'LKABCDEFGHIJ',
    'g/sort:-title limit:3/ reverse': 'ABCDEFGHILKJ',
    'g/title:e/ cut': 'ABCDFGHIJKL',
    'v/album:"album 2"/ cut': 'DEF',
    '5,$g/artist:"artist 1"/ cut': 'ABCDGHIJKL',
  };
  for (const [line, expected] of Object.entries(cases)) {
    await t.player.run('4');
    expect(await t.player.run(line), line).toMatchObject({ status: 'done' });
    expect(await t.serverLetters(), line).toBe(expected);
    await t.player.run('undo');
    expect(await t.serverLetters(), line).toBe(ALL);
  }
  await t.press('gg:.,+1 cut<Enter>.');
  expect(await t.serverLetters()).toBe('EFGHIJKL');
  await t.press(':$<Enter>');
  expect(t.cursorLine()).toContain(' L ');
  await t.press(':2,4<Enter>:3 unmark<Enter>');
  expect(markedOn(t.screen())).toBe('FH');
});

test('a bad address points at the mistake, and leaves the rows and the marks', async () => {
  const t = await openPlayer();
  await t.press(' ');
  const cases = {
    '10,20 cut': 'There is no row 20: the list has 12 rows',
    '5,2 cut': '"5,2" runs backwards',
    '0,2 cut': 'rows start at 1',
    '.-5 cut': 'before the first row',
    '3, cut': 'A row is missing after "3,"',
    '1,2,3 cut': 'Unexpected ",3" after "1,2"',
    'g/jazz cut': 'needs a closing /',
    'g// cut': 'is empty',
    'g/year:soon/ cut': 'soon',
    'g/zzz/ cut': 'No row matches "zzz"',
    '1,2 next': '"next" takes no songs',
    '1,2 info': 'takes one row',
    '1,2 cut 3': 'an address or a count',
    '1,2 sort colour': 'Cannot sort by',
    'move 13': 'There is no row 13',
  };
  for (const [line, message] of Object.entries(cases))
    expect(await t.player.run(line)).toMatchObject({
      status: 'refused',
      message: expect.stringContaining(message),
    });
  await t.settled();
  expect([await t.serverLetters(), markedOn(t.screen())]).toEqual([ALL, 'A']);

  await t.press(':3,');
  await t.press('5');
  expect([markedOn(t.screen()), t.footer()]).toEqual(['CDE', expect.stringMatching(/:3,5 +3 rows/)]);
  await t.press(' reve<Tab>');
  expect(t.footer()).toContain(':3,5 reverse');
  await t.press('<C-u>g/genr<Tab>');
  expect(t.footer()).toContain(':g/genre:');
  await t.press('<C-u>v/artist:"artist 1"');
  expect(markedOn(t.screen())).toBe('GHIJKL');
  await t.press('<Esc>');
  expect(markedOn(t.screen())).toBe('A');

  await t.press(`:${'long'.repeat(30)}-end<Enter>`);
  expect(t.footer()).toMatch(/Unknown command.*… :messages/);
  await t.press(':messages<Enter>');
  expect(t.screen()).toContain('-end"');
});

test('rows go by the # column under a filter, in a playlist and in an album with gaps', async () => {
  const track = (Title: string, Track: string) => ({
    file: `${Title}.flac`,
    tags: { Title, Track, Artist: 'Solo', Album: Title < 'D' ? 'Gaps' : 'Other' },
  });
  const t = await openPlayer({
    songs: [track('A', '2'), track('B', '5'), track('C', '9'), track('D', '1')],
    playlists: { mix: ['D.flac', 'C.flac', 'B.flac'] },
  });
  await t.press('/gaps<Enter>:3,4 cut<Enter><Esc>');
  expect(await t.serverLetters()).toBe('ABD');
  await t.press('4l:2,3 move 1<Enter>');
  expect(await t.mpd.send('listplaylist mix')).toEqual(['file: C.flac', 'file: B.flac', 'file: D.flac']);
  await t.press('2ll:5,9 add<Enter>');
  expect(await t.serverLetters()).toBe('ABDBC');
});

test('a key bound to a list of lines is one step, and stops at the first failure', async () => {
  const t = await playerWith(
    '[keys]\nx = ["1,4 del", "reverse"]\nX = ["1 cut", "20 cut", "clear"]\nw = ["1,2 mark", "again"]',
    { lag: 10 },
  );
  await t.press('x');
  expect(await t.serverLetters()).toBe('LKJIHGFE');
  expect(t.footer()).toContain('Cut 4 songs, reversed 8 songs · u undo');
  await t.press('.');
  expect(await t.serverLetters()).toBe('EFGH');
  await t.press('uu');
  expect(await t.serverLetters()).toBe(ALL);
  await t.press('U');
  expect(await t.serverLetters()).toBe('LKJIHGFE');
  await t.press('wu');
  expect(await t.serverLetters()).toBe('LKJIHGFE');
  await t.press('X');
  expect(await t.serverLetters()).toBe('KJIHGFE');
  expect(t.footer()).toContain('Stopped at "20 cut": There is no row 20');
  await t.press('?/reverse<Enter>');
  expect(t.screen()).toMatch(/x +Run 1,4 cut; reverse/);
});

test.each([
  ['["cut", "sort colour"]', 'item 2 of the list: Cannot sort by'],
  ['["g/year:soon/ cut"]', 'soon'],
  ['[]', 'a list of them'],
  ['"1,2 next"', 'takes no songs'],
])('the binding %s is refused when the config is read', async (value, cause) => {
  expect((await read(`[keys]\nx = ${value}`)).problems).toEqual([expect.stringContaining(cause)]);
});

test.each([
  ["'/m/it'\\''s late.flac' ", ["/m/it's late.flac"]],
  ['/m/a\\ \\(live\\).flac /m/b.flac', ['/m/a (live).flac', '/m/b.flac']],
  ['"/m/a b"', ['/m/a b']],
  ["/m/it's 5 o'clock.flac", ["/m/it's 5 o'clock.flac"]],
  ['file://host/m/a%20%C3%A9.flac\nfile:///m/100%.flac\n', ['/m/a é.flac', '/m/100%.flac']],
  ['~/a.flac', ['/home/mara/a.flac']],
  ['C:\\Music\\a b.flac', ['C:\\Music\\a b.flac']],
  ['Marsh/01 Tide.flac', ['Marsh/01 Tide.flac']],
  ['http://radio.invalid/a%20b?x=1', ['http://radio.invalid/a%20b?x=1']],
  ['file:///m/a%0Aclear', []],
  ['/m/a.flac\nclear', []],
  ['some words', []],
])('the paste %j names %j', (text, names) => {
  expect(droppedNames(text, { HOME: '/home/mara' })).toEqual(names);
});

test('dropped files wait for Enter, and several are one step', async () => {
  const t = await openPlayer({ setup: [] });
  await t.press("\x1b[200~'/elsewhere/B.flac' \x1b[201~");
  expect([t.footer().trim(), await t.serverLetters()]).toEqual([':add /elsewhere/B.flac', '']);
  await t.press('<Enter>\x1b[200~C.flac\nD.flac\x1b[201~<Enter>');
  expect(await t.serverLetters()).toBe('BCD');
  await t.press('u');
  expect(await t.serverLetters()).toBe('B');
});
