// A longer run: TACET_MONKEY_SEEDS=100-150 npx vitest run test/scenarios/monkey
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { fixedConfig } from '../../src/app/settings/live-config.ts';
import { bindingsOn, defaultKeymap, type Keymap } from '../../src/commands/input/keymap.ts';
import { PRESETS } from '../../src/commands/input/presets.ts';
import { rebind } from '../../src/commands/input/rebind.ts';
import { COMMANDS } from '../../src/commands/table.ts';
import { entriesIn } from '../../src/store/model/entry.ts';
import { queueList } from '../../src/store/ui/browsers.ts';
import { SCREENS } from '../../src/store/ui/layout/screens.ts';
import { field, keyBytes, letterSongs, openPlayer, type TestPlayer } from '../support/player.ts';
import { awkwardSongs } from '../support/songs.ts';
import { forbidLeavingTheTest, watchForTrouble } from '../support/trouble.ts';

const [FIRST_SEED = 1, LAST_SEED = FIRST_SEED] = process.env.TACET_MONKEY_SEEDS?.split('-').map(Number) ?? [];
const BURSTS_A_SCREEN = 2;

const pick = fc.constantFrom;
const upTo = (max: number) => fc.nat(max);
const sometimes = <T>(weight: number, arbitrary: fc.Arbitrary<T>) => ({ weight, arbitrary });

const words = pick(
  ...`0 1 2 3 7 -1 +5 1.5 255 99999999999999999999 1e9 0x10 1:30 50% 200% +1:99 30m on off once above albums songs
  artist -title track year recent name path toggle move create switch delete default Silence mix wide hostile
  A.flac ~/list.m3u bjork artist: year:1990- rating:4+ ( (artist " \\ ' .. * % {undo} __proto__ constructor
  夜の 👩‍🎤 e\u0301 \u202e ж`.split(/\s+/),
  "it's late",
  'live/"encore" 1\\2.flac',
  'long '.repeat(70),
);
const typed = fc.array(words, { minLength: 1, maxLength: 2 }).map((parts) => parts.join(' '));
const commandLine = fc
  .tuple(pick(...COMMANDS), fc.array(words, { minLength: 2, maxLength: 2 }), upTo(2), pick('', '\t', '\t\t'))
  .map(([{ name, args = [] }, values, given, tabs]) =>
    [`:${name}`, ...values.slice(0, Math.min(given, args.length))].join(' ').concat(tabs && ` ${tabs}`, '\r'),
  );
const namedKey = pick(
  ...'Enter Enter Enter Tab S-Tab BS Up Down Down Left Right Right PgUp PgDn C-a C-d C-e C-k C-l C-r C-u C-v C-w C-y'
    .split(' ')
    .map((name) => keyBytes(`<${name}>`)),
  ...['[H', '[F', '[3~', '[11~', '[98;3u', '[100;3u', '[27u'].map((rest) => `\x1b${rest}`),
  ' ',
);
const mouse = fc
  .tuple(pick(0, 0, 0, 2, 32, 64, 65), upTo(90), upTo(26), pick(1, 2))
  .map(([button, x, y, times]) =>
    `\x1b[<${button};${x + 1};${y + 1}M\x1b[<${button};${x + 1};${y + 1}m`.repeat(times),
  );
const paste = fc.array(fc.oneof(words, pick('\n', '\r\nclear\n', '\t', '\x1b[2J')), {
  minLength: 1,
  maxLength: 4,
});
const outsideEdit = fc
  .tuple(upTo(12), upTo(12))
  .chain(([a, b]) =>
    pick(
      ...[
        `delete ${a}`,
        `delete ${a}:${a + b}`,
        `move ${a} ${b}`,
        `swap ${a} ${b}`,
        `prio ${b} ${a}`,
        `play ${a}`,
      ],
      ...[
        'clear',
        'add wide',
        'add ""',
        'add ""',
        'stop',
        'next',
        `random ${a % 2}`,
        `consume ${a % 2}`,
        'update',
      ],
      ...['rm mix', 'save mix', 'rename mix other', `playlistdelete mix ${a % 3}`, 'playlistadd mix wide'],
      ...['toggleoutput 0', `sticker set song A.flac rating ${a}`],
    ),
  );

type Step = { bytes: string } | { outside: string } | { size: [number, number] };

function bursts(keymap: Keymap): fc.Arbitrary<Step[]> {
  const bound = SCREENS.flatMap((screen) => [...bindingsOn(keymap, screen).keys()])
    .filter((sequence) => /^\S( \S)*$/u.test(sequence))
    .map((sequence) => sequence.replaceAll(' ', ''));
  const bytes = fc.oneof(
    sometimes(22, pick(...bound)),
    sometimes(6, namedKey),
    sometimes(5, commandLine),
    sometimes(2, typed),
    sometimes(2, mouse),
    sometimes(
      1,
      paste.map((parts) => `\x1b[200~${parts.join('')}\x1b[201~`),
    ),
  );
  const size = fc.oneof(
    pick<[number, number]>([80, 24], [110, 14]),
    fc.tuple(pick(2, 9, 20, 41, 63), pick(1, 2, 4, 7, 12)),
  );
  return fc.array(
    fc.oneof(
      sometimes(50, fc.record({ bytes })),
      sometimes(3, fc.record({ outside: outsideEdit })),
      sometimes(1, fc.record({ size })),
    ),
    { minLength: 20, maxLength: 60 },
  );
}

async function take(step: Step, tacet: TestPlayer) {
  if ('bytes' in step) await tacet.send(step.bytes);
  else if ('size' in step) await tacet.resize(...step.size);
  // The other client cannot know what is left, so MPD may refuse it.
  else await tacet.mpd.send(step.outside).catch((error) => expect(error.message).toMatch(/ACK/));
}

async function play(burst: Step[], tacet: TestPlayer) {
  // Neighbouring keys share a packet, as they do when typed ahead, which also saves frames.
  let packet = '';
  for (const [index, step] of burst.entries()) {
    if ('bytes' in step) packet += step.bytes;
    if ('bytes' in step && 'bytes' in (burst[index + 1] ?? {})) continue;
    await take('bytes' in step ? { bytes: packet } : step, tacet);
    packet = '';
  }
  await tacet.settled();
}

/** The test's own time limit would not say which keys hung. */
function inTime(work: Promise<void>, context: string) {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`The player never settles. ${context}`)), 20_000);
    void work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

async function queuesOfBoth({ context, mpd }: TestPlayer) {
  const state = context.store.getState();
  const lines = await mpd.send(
    `partition ${JSON.stringify(state.status?.partition ?? 'default')}`,
    'playlistinfo',
  );
  const ids = field(lines, 'Id');
  return {
    shown: entriesIn(queueList(state)?.items ?? []).map(({ id, track }) => `${id} ${track.file}`),
    server: field(lines, 'file').map((file, index) => `${ids[index]} ${file}`),
  };
}

afterEach(() => void vi.restoreAllMocks());

test('the monkey cannot add a URL, even one that it builds with editing keys', async () => {
  forbidLeavingTheTest();
  const tacet = await openPlayer();
  await tacet.press(':add none:/x<BS>/y<Enter>');
  expect(tacet.footer()).toContain('Not in this test');
});

const runs = Array.from({ length: LAST_SEED - FIRST_SEED + 1 }, (_, index) => FIRST_SEED + index).flatMap(
  (round) =>
    Object.entries(PRESETS).map(([preset, keys], index) => ({ preset, keys, seed: round * 10 + index })),
);

test.each(runs)('no input breaks any screen with the $preset keys, seed $seed', async ({ keys, seed }) => {
  forbidLeavingTheTest();
  const keymap = rebind(defaultKeymap(COMMANDS), keys);
  const tacet = await openPlayer({
    songs: [...awkwardSongs, ...letterSongs(6)],
    audio: true,
    rows: 14,
    playlists: { mix: ['A.flac', 'gone.flac', 'duet.flac', 'A.flac'], "it's late": ['wide/cjk.flac'] },
    liveConfig: { ...fixedConfig({ lean: seed % 3 === 0 }), keymap },
    lag: seed % 2 ? 0 : 4,
  });
  writeFileSync(join(tacet.env.HOME, 'list.m3u'), 'B.flac\nnowhere.flac\n');
  const expectNoTrouble = watchForTrouble(tacet);
  const state = tacet.context.store.getState;
  const script = fc.sample(fc.noBias(bursts(keymap)), { seed, numRuns: SCREENS.length * BURSTS_A_SCREEN });

  for (const [index, burst] of script.entries()) {
    const screen = SCREENS[Math.floor(index / BURSTS_A_SCREEN)];
    const context = `Burst ${index} on ${screen}, after ${JSON.stringify(script.slice(Math.max(0, index - 1), index + 1))}`;
    if (state().screen !== screen) await tacet.press(`:screen ${screen}<Enter>`);
    expect(state().screen, `Keys are blocked. ${context}`).toBe(screen);
    await inTime(play(burst, tacet), context);
    await vi.waitFor(
      async () => {
        const { shown, server } = await queuesOfBoth(tacet);
        expect(shown, context).toEqual(server);
      },
      { timeout: 10_000 },
    );
    // Esc, in the form that needs no wait.
    for (let tries = 0; tries < 3 && (state().prompt || state().prefix.length > 0); tries++)
      await tacet.press('\x1b[27u');
    await tacet.send(':');
    expect(state().prompt?.question.label, `Keys are blocked. ${context}`).toBe(':');
    await tacet.send('<BS>');
    expectNoTrouble(context);
  }
});
